"""Everything that the user says about a file. Stored with each import, and as a saved mapping."""

from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Self

# In place of a kind: a workbook whose sheets are named after kinds, as the export of all records.
ALL = "all"
# In place of a kind, until the file has been looked at.
AUTO = "auto"
# In place of a way to split cells: they are not to be split, whatever they look like.
NO_SPLIT = "no"


@dataclass(frozen=True)
class Plan:
    kind: str
    # The saved mapping that it started from.
    mapping: str = ""

    # How the file is saved, where detection is wrong or cannot tell.
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    sheets: list[str] = field(default_factory=list)

    # Field to the headers it may stand under; with none, it is not read.
    columns: dict[str, list[str]] = field(default_factory=dict)
    # Field to header for one exact header row, which settles it where sheets would conflict.
    layouts: dict[str, dict[str, str]] = field(default_factory=dict)
    # Field to the value of every row, or of blank cells where the field is also mapped.
    constants: dict[str, str] = field(default_factory=dict)
    # Field to {the file's word: ours}; "*" stands for every other word.
    values: dict[str, dict[str, str]] = field(default_factory=dict)
    only: dict[str, list[str]] = field(default_factory=dict)
    exclude: dict[str, list[str]] = field(default_factory=dict)

    # The user has answered what follows, so a form must not suggest otherwise.
    asked: bool = False
    create_missing: bool = False
    from_new: bool = False
    records_from: str | None = None
    complete_to: str | None = None
    # Whether vehicles that never failed are absent from the file, and those the user can name.
    survivors_missing: bool = False
    survivors: list[str] = field(default_factory=list)

    skip_invalid: bool = False

    hidden_sheets: bool = False
    skip_hidden_rows: bool = False

    # "sheet" or "title", where no column names the vehicle.
    vehicle_in: str = ""
    # The header of a column that names each vehicle only in the first of its rows.
    fill_down: str = ""
    # A cell may list components: "lists" splits at line breaks, bars and semicolons; "commas" too.
    split: str = ""
    # Components whose names differ only by a slip or an ending are one.
    merge_alike: bool = False
    # Descriptions tell accidents and, with no job type, planned work. None leaves it to the guess.
    sort_by_text: bool | None = None
    # With no job type, the name of a sheet can give its rows' sort.
    sheet_sorts: dict[str, str] = field(default_factory=dict)
    # Codes that are stored with another model or unit: put this before them, or join them.
    prefix: str = ""
    same_vehicles: bool = False

    # The kind was left to be worked out.
    auto: bool = False
    # Fields whose column or value is only a guess, which must neither refuse a row nor raise doubt.
    assumed: list[str] = field(default_factory=list)
    # What was guessed and why, as `Note`s.
    notes: list[dict[str, str]] = field(default_factory=list)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(**{each.name: stored[each.name] for each in fields(cls) if each.name in stored})

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def notes_on(self, *steps: str) -> list[str]:
        return [note["text"] for note in self.notes if note["step"] in steps]

    def revised(self, step: str, **changes: Any) -> Self:
        """With a user's answers. What they changed is no longer assumed, or explained."""
        new = replace(self, **changes)
        altered = {
            name
            for part in ("columns", "constants", "values")
            for name in {*getattr(self, part), *getattr(new, part)}
            if (getattr(self, part).get(name) or None) != (getattr(new, part).get(name) or None)
        }
        outdated = {step, "values" if step == "columns" else step} if altered else set()
        outdated |= {"questions"} if "unit" in altered else set()
        notes = [note for note in self.notes if note["step"] not in outdated]
        kept = [name for name in self.assumed if name not in altered or step == "values"]
        return replace(new, notes=notes, assumed=kept)

    def how_saved(self) -> dict[str, Any]:
        """What settles how the file is opened, whatever its columns mean."""
        names = ("encoding", "delimiter", "hidden_sheets", "skip_hidden_rows")
        return {name: getattr(self, name) for name in names}

    def reusable(self) -> Self:
        """Without what holds for one file only."""
        return replace(
            self,
            encoding=None,
            delimiter=None,
            sheets=[],
            complete_to=None,
            survivors=[],
            notes=[],
            skip_invalid=False,
        )
