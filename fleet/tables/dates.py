"""Dates as people type them: a month, a day, or a day and a time."""

import re
import unicodedata
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import Literal, NamedTuple

from fleet.tables.cells import is_blank
from fleet.tables.errors import TableError, quoted
from fleet.tables.errors import gettext as _
from fleet.tables.numbers import EITHER


class Moment(NamedTuple):
    """A point in time and how closely it is known. Naive unless its text named a zone."""

    value: datetime
    precision: Literal["month", "day", "time"]

    def __str__(self) -> str:
        if self.precision == "time":
            return self.value.isoformat()
        return self.value.date().isoformat()[: 7 if self.precision == "month" else 10]


_MONTH_NAMES = (
    "january январь января",
    "february февраль февраля",
    "march март марта",
    "april апрель апреля",
    "may май мая",
    "june июнь июня",
    "july июль июля",
    "august август августа",
    "september сентябрь сентября",
    "october октябрь октября",
    "november ноябрь ноября нояб",
    "december декабрь декабря",
)
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3], name[:4])
}
_CLOCK = re.compile(
    r"(?:t|,? )(\d{1,2}):(\d{2})(?::(\d{2})(?:[.,](\d{1,9}))?)? ?([ap]\.?m\.?)?"
    r" ?(z|utc|gmt|(?:utc|gmt)?[+-]\d{2}(?::?\d{2})?)?$"
)
_YEAR_WORD = re.compile(r" ?(?:г\.?|года)$")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d{1,2})(?:\2(\d{1,2}))?")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{2})")
_MONTH_YEAR = re.compile(r"(\d{1,2})[-/.](\d{4})")
_PACKED = re.compile(r"((?:19|20)\d{2})(\d{2})(\d{2})?(?:\.0+)?")
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_EXCEL_EPOCH = datetime(1899, 12, 30)
_FIRST_YEAR, _LAST_YEAR = 1900, 2200


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    text = " ".join(unicodedata.normalize("NFKC", text[:80]).lower().split())
    clock = _CLOCK.search(text)
    return _YEAR_WORD.sub("", text[: clock.start()] if clock else text), clock


def shown_order(text: str) -> str | None:
    """ "dmy" or "mdy" if this text proves it, EITHER for one like 01/02/2024, else None."""
    match = _YEAR_LAST.fullmatch(_split(text)[0])
    if match is None:
        return None
    first, second = int(match[1]), int(match[3])
    if first == second or min(first, second) > 12:
        return None
    if second > 12:
        return "mdy"
    # No country writes the month first with dots.
    return "dmy" if first > 12 or match[2] == "." else EITHER


def parse_date(cell: object, order: str | None = None, *, strict: bool = False) -> Moment | None:
    """A moment, or None for a blank.

    `order` ("dmy" or "mdy") settles the likes of 01/02/2024. With `strict`, as in a column whose
    order is known, a date in the other order is an error rather than a date.
    """
    if isinstance(cell, Moment):
        return cell
    if is_blank(cell):
        return None
    try:
        if isinstance(cell, datetime):
            moment = Moment(cell, "time")
        elif isinstance(cell, date):
            moment = Moment(datetime.combine(cell, time()), "day")
        else:
            moment = _from_text(str(cell), order, strict)
        if _FIRST_YEAR <= moment.value.year < _LAST_YEAR:
            return moment
    except TableError:
        raise
    except (ValueError, KeyError, OverflowError):
        pass
    raise TableError(
        _("“%(value)s” is not a date. Write it like 2024-12-31.") % {"value": quoted(cell)}
    )


def _from_text(text: str, order: str | None, strict: bool) -> Moment:
    if len(text) in (10, 16, 19, 25) and text[4] == text[7] == "-" and text[10:11] in " T":
        try:
            return Moment(datetime.fromisoformat(text), "day" if len(text) == 10 else "time")
        except ValueError:
            pass
    day_text, clock = _split(text)
    if clock is None and _SERIAL.fullmatch(day_text):
        seconds = round(float(day_text.replace(",", ".")) * 86400)
        moment = _EXCEL_EPOCH + timedelta(seconds=seconds)
        return Moment(moment, "time" if seconds % 86400 else "day")
    if match := _YEAR_LAST.fullmatch(day_text):
        shown = order if strict and order else shown_order(text)
        if shown == EITHER and order is None:
            raise TableError(
                _("In “%(value)s” either the day or the month could come first.")
                % {"value": quoted(text)}
            )
        month_first = (order if shown == EITHER else shown) == "mdy"
        year, month, day = match.group(4, 1, 3) if month_first else match.group(4, 3, 1)
    else:
        year, month, day = _unambiguous_parts(day_text)
    full_year = int(year) if len(year) > 2 else datetime.strptime(year, "%y").year
    value = datetime(full_year, int(month), int(day or 1))
    if clock is None:
        return Moment(value, "day" if day else "month")
    if not day:
        raise ValueError(text)
    return Moment(datetime.combine(value, _time(clock)), "time")


def _unambiguous_parts(text: str) -> tuple[str, str, str | None]:
    if match := _YEAR_FIRST.fullmatch(text):
        return match[1], match[3], match[4]
    if match := _PACKED.fullmatch(text):
        return match[1], match[2], match[3]
    if match := _MONTH_YEAR.fullmatch(text):
        return match[2], match[1], None
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b| of\b", "", _WEEKDAY.sub("", text))
    parts = re.findall(r"\d+|[^\W\d]+", text)
    (name,) = (part for part in parts if not part.isdigit())
    numbers = [part for part in parts if part.isdigit()]
    month = str(_MONTHS[name])
    # A spreadsheet shows March 2024 as Mar-24 or мар.24, and the 24th of March as 24-Mar.
    if len(numbers) == 1 and (len(numbers[0]) == 4 or re.fullmatch(r"\D+[-.]\d\d", text)):
        return numbers[0], month, None
    first, second = numbers
    return (first, month, second) if len(first) == 4 else (second, month, first)


def _time(clock: re.Match[str]) -> time:
    hours, minutes, seconds, fraction, half, zone = clock.groups()
    hour = int(hours)
    if half:
        if not 1 <= hour <= 12:
            raise ValueError(hours)
        hour = hour % 12 + (12 if half.startswith("p") else 0)
    tzinfo = UTC if zone else None
    if zone and (offset := re.search(r"([+-])(\d{2}):?(\d{2})?", zone)):
        shift = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        tzinfo = timezone(-shift if offset[1] == "-" else shift)
    microsecond = int((fraction or "")[:6].ljust(6, "0"))
    return time(hour, int(minutes), int(seconds or 0), microsecond, tzinfo)
