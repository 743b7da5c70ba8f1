import calendar
from argparse import ArgumentParser, BooleanOptionalAction
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from fleet.guessing.notes import Note
from fleet.imports.plan import ALL, AUTO, NO_SPLIT, Plan
from fleet.imports.refusals import Refusals
from fleet.imports.span import span_sentences
from fleet.imports.tally import Report
from fleet.imports.unattended import import_file, saved_plan
from fleet.kinds.base import file_kinds
from fleet.tables.errors import TableError
from fleet.tables.flags import pair, replacement
from fleet.tables.simple import add_format_options, add_hidden_options, format_options
from fleet.tables.values import parse_date

REPEATS_NAMED = 5
# Flags that are fields of the plan under the same names.
PASSED_ON = (
    *("create_missing", "from_new", "skip_invalid", "hidden_sheets", "skip_hidden_rows"),
    *("prefix", "same_vehicles", "vehicle_in", "split", "merge_alike", "fill_down"),
)


class Command(BaseCommand):
    help = "Load a table from a CSV, xlsx, xls or ods file: all of it, or nothing."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("kind", choices=[AUTO, *(kind.name for kind in file_kinds()), ALL], metavar="KIND",
            help="%(choices)s; auto works out the kind, the columns and the values")  # fmt: skip
        add("file", type=Path, metavar="FILE")
        for flag, metavar, kind, text in (
            ("--map", "field=Column", pair, "read a field from this column; with none, not at all"),
            ("--set", "field=value", pair, "give every row this value"),
            ("--only", "Column=value", pair, "keep only the rows with this value"),
            ("--exclude", "Column=value", pair, "leave out the rows with this value"),
            (
                "--value",
                "field:theirs=ours",
                replacement,
                "read their word as ours; * is any other",
            ),
            ("--sheet", "NAME", str, "read only this sheet"),
        ):
            add(flag, metavar=metavar, type=kind, action="append", default=[], help=text)
        for flag, text in (
            ("--create-missing", "create the vehicles and components that a history names"),
            ("--from-new", "the records start when the vehicles were new"),
            ("--same-vehicles", "codes stored with another model or unit are these vehicles"),
            ("--merge-alike", "with auto: merge components whose names nearly agree"),
            ("--dry-run", "check every row and print the counts, but store nothing"),
            ("--skip-invalid", "store the valid rows even if others are refused"),
        ):
            add(flag, action="store_true", help=text)
        add("--records-from", metavar="DATE", help="the records are complete from this date")
        add("--complete-to", metavar="DATE", help="the records are complete to this date")
        add("--prefix", metavar="TEXT", help="put this before every vehicle's code")
        add("--vehicle-in", choices=("sheet", "title"), help="where a sheet names its vehicle")
        add("--split", choices=("lists", "commas", NO_SPLIT),
            help="split lists of components at line breaks, | and ;, or at commas too")  # fmt: skip
        add("--fill-down", metavar="COLUMN", help="a blank in this column is the value above it")
        add("--sort-by-text", action=BooleanOptionalAction,
            help="tell accidents, and with no job type planned work, by their text")  # fmt: skip
        add("--mapping", metavar="NAME", help="start from a mapping saved in the browser")
        add("--refused", metavar="FILE", type=Path, help="write refused rows here, with reasons")
        add_format_options(parser)
        add_hidden_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path, target = Path(options["file"]), options["refused"]
        if target and Path(target).resolve() == path.resolve():
            raise CommandError("--refused would overwrite the file that is being imported.")
        try:
            plan = plan_from(options)
            with Refusals(self.stderr.write) as refusals:
                auto, dry_run = options["kind"] == AUTO, options["dry_run"]
                with transaction.atomic():
                    report = import_file(
                        path, plan, refusals, auto=auto, dry_run=dry_run, tell=self._tell
                    )
                    if refusals and target:
                        workbook = str(target).lower().endswith(".xlsx")
                        refusals.write(Path(target), "xlsx" if workbook else "csv")
        except (TableError, OSError) as error:
            raise CommandError(str(error)) from None
        stopped = report.counts["refused"] and not plan.skip_invalid
        valid = report.counts
        if stopped:
            counts = report.counts | {"created": 0, "updated": 0}
            report = replace(report, counts=counts, groups=[], added={}, span={}, repeat_count=0)
        self.stdout.write("\n".join(summary(report)))
        if stopped:
            raise CommandError(
                "Nothing was stored. Put the rows above right, or load the others with "
                f"--skip-invalid, which would add {valid['created']} and change {valid['updated']}."
            )
        if options["dry_run"]:
            self.stdout.write("Dry run: nothing was stored.")

    def _tell(self, plan: Plan) -> None:
        self.stdout.write(f"Read as a table of {plan.kind}.")
        if plan.notes:
            self.stdout.write("Assumed (the flag in brackets changes it):")
        for note in plan.notes:
            self.stdout.write(f"  {Note(**note)}")  # type: ignore[arg-type]


def plan_from(options: dict[str, Any]) -> Plan:
    kind, mapping = options["kind"], options["mapping"]
    plan = saved_plan(mapping, kind) if mapping else Plan(kind)
    columns = _grouped((name.lower(), header) for name, header in options["map"])
    constants = {name.lower(): value for name, value in options["set"]}
    values = {name: dict(words) for name, words in plan.values.items()}
    for name, theirs, ours in options["value"]:
        values.setdefault(name, {})[theirs] = ours
    by_text = options["sort_by_text"]
    given = {
        **format_options(options),
        "sheets": options["sheet"],
        "records_from": _day(options, "records_from"),
        "complete_to": _day(options, "complete_to"),
        **{name: options[name] for name in PASSED_ON},
    }
    return replace(
        plan,
        columns=plan.columns
        | dict.fromkeys(constants, [])  # noqa: RUF024 - the lists are never changed
        | {name: list(filter(None, headers)) for name, headers in columns.items()},
        layouts={} if columns or constants else plan.layouts,
        constants=plan.constants | constants,
        values=values,
        sort_by_text=plan.sort_by_text if by_text is None else by_text,
        assumed=[name for name in plan.assumed if name not in {*columns, *constants}],
        only=plan.only | _grouped(options["only"]),
        exclude=plan.exclude | _grouped(options["exclude"]),
        **{name: value for name, value in given.items() if value},
    )


def _grouped(pairs: Any) -> dict[str, list[str]]:
    grouped: dict[str, list[str]] = {}
    for name, value in pairs:
        grouped.setdefault(name, []).append(value)
    return grouped


def _day(options: dict[str, Any], name: str) -> str | None:
    try:
        moment = parse_date(options[name], options["date_order"])
    except TableError as error:
        raise CommandError(f"--{name.replace('_', '-')}: {error}") from None
    if moment is None:
        return None
    day = moment.value.date()
    if moment.precision == "month" and name == "complete_to":
        day = day.replace(day=calendar.monthrange(day.year, day.month)[1])
    return day.isoformat()


def summary(report: Report) -> list[str]:
    lines = [", ".join(f"{status} {count}" for status, count in report.counts.items())]
    if len(report.groups) > 1:
        lines += [
            f"  {group.kind} {group.sort}".rstrip() + f": {sum(group.counts.values())}"
            for group in report.groups
        ]
    if report.added:
        added = ", ".join(f"{name} {count}" for name, count in report.added.items())
        lines.append(f"New on the way: {added}.")
    if report.left_out:
        lines.append(f"Rows left out as asked: {report.left_out}.")
    if report.totals_skipped:
        lines.append(f"Rows of totals passed over: {report.totals_skipped}.")
    if report.encoding and not report.encoding.startswith("utf"):
        lines.append(f"Read as {report.encoding}; if that is wrong, give --encoding.")
    read = (pair for sheet in report.sheets for pair in sheet["read"].items())
    if renamed := dict.fromkeys(f"{name}={header}" for name, header in read if name != header):
        lines.append(f"Columns read as: {', '.join(renamed)}.")
    if unread := dict.fromkeys(name for sheet in report.sheets for name in sheet["unread"]):
        lines.append(f"Columns not read: {', '.join(unread)}.")
    if report.unread_sheets:
        lines.append(f"Sheets not read: {', '.join(report.unread_sheets)}.")
    lines += span_sentences(report.span)
    lines += report.warnings
    if report.repeat_count:
        lines.append(f"Identical rows, kept as repeats and worth a review: {report.repeat_count}.")
        named = report.repeats[:REPEATS_NAMED]
        lines += [f"  {row} repeats an earlier row." for row in named]
        if more := report.repeat_count - len(named):
            lines.append(f"  And {more} more.")
    return lines
