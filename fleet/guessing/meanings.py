"""What the words of a work order say: its sort, its status, and how it was put right."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from fleet.guessing.profiles import words_of
from fleet.tables.errors import TableError
from fleet.tables.values import parse_yes_no


def _patterns(table: Mapping[str, str]) -> dict[str, re.Pattern[str]]:
    return {meaning: re.compile(rf"\b(?:{words})\b") for meaning, words in table.items()}


_DAMAGE = (
    r"accidente?s?|acc dam\w*|(?<!anti )(?:collision|theft)(?! avoid\w*| warn\w*| sensor| alarm)|"
    r"crash\w*(?! bars?| pad| box| sensor)|vandal\w*|disaster|abuse|misuse|"
    r"(?:user|operator|driver) (?:caused|error)|дтп|вандал\w*|unfall\w*|siniestro|после аварии"
)
_INSPECTION = r"inspe[ck]t\w*|insp|mot|survey|осмотр\w*|техосмотр\w*|гто"
_MODIFICATION = (
    r"modif\w*|upgrad\w*|upfit\w*|retrofit\w*|recalls?|campaigns?|capital|conversion|"
    r"improvement|доработ\w*|модерниз\w*|дооборуд\w*|отзывн\w*"
)
_SERVICE = (
    r"preventa?t?iv[eoa]|wartung|ппр|(?:то|to) [1-4]|^то|^ео|^со|техобслуж\w*|обслуживан\w*|"
    r"регламент\w*|entretien"
)
_UNPLANNED = (
    r"un ?(?:planned|scheduled)|non ?(?:scheduled|planned|routine)|correc?tiv[eoa]|reactive|"
    r"emergency(?! services)|(?:pm|inspection) repairs?|repairs? (?:from|after)|"
    r"(?:pm|inspection) (?:defects?|findings?|follow ?up)|service calls?|road ?(?:side|service)|"
    r"break ?downs?|road ?calls?|вне ?план\w*|не ?план\w*|аварийн\w*"
)
# A log of stops also lists those in which nothing was wrong with the vehicle.
_IDLE = re.compile(
    r"^(?:(?:bad )?weather|rain|no (?:operator|driver|work)|(?:operator|driver) (?:sick|ill)\w*|"
    r"lunch|meal break|shift change|stand ?by|diversion|болезнь водителя|обед|пересмен\w*|"
    r"(?:нет|отсутствие) (?:водителя|машиниста|оператора|работы|фронта работ)|"
    r"погод\w*(?: условия)?|метеоусловия)$"
)
# Of a job type or a reason. The first that matches holds.
SORTS = _patterns(
    {
        "ignore": r"cancel\w*|void\w*|duplicate|^fuel$|refuel\w*|^tax$|^insurance$|заправк\w*|"
        r"^(?:tolls?|parking|registration|fines?|топливо|страхов\w+|штрафы?|парковка)$|"
        + _IDLE.pattern,
        # In a mechanic's own words, "авария" is as often a breakdown or an alarm.
        "damage": rf"{_DAMAGE}|damage\w*|поврежд\w*|авария",
        "failure": _UNPLANNED,
        "overhaul": r"overhaul\w*|^кр$|капремонт|капитальн\w*",
        # A row that ends a vehicle's observation gives its meter, and nothing else.
        "inspection": rf"{_INSPECTION}|^checks?$|^tests?$|^cal$|calibrat\w*|провер\w*|диагност\w*|"
        r"^end(?: of \w+)?$|^censored$",
        "modification": rf"{_MODIFICATION}|^cp$|project|management (?:request|decision)",
        "replacement": r"(?:planned|scheduled|preventive) (?:replace\w*|change ?out)|"
        r"планов\w* замен\w*",
        "service": rf"{_SERVICE}|^p?pm ?[a-d]?$|^pm [a-z]{{3,}}|^pdm$|planned|scheduled|routine|"
        r"predictive|^servic\w*$|^[a-d] service|^service [a-d]$|^maintenance$|lubric\w*|oil change|"
        r"wash|washing|cleaning|prep|preparation|планов\w*|мойка|сезонн\w*",
    }
)
_FAILURE = re.compile(
    r"\b(?:repairs?|fail\w*|faults?|defects?|malfunction|mechanical|rework|come ?back|wear|"
    r"warranty|reparatur|instandsetzung|panne|"
    r"текущий|заявочн\w*|"
    r"^cm|^em|^bd|^тр|ремонт\w*|отказ\w*|поломк\w*|неисправ\w*|износ\w*|гарант\w*)\b"
)
# Of a free text, which mentions much in passing.
_FAULT = re.compile(
    rf"\b(?:{_UNPLANNED}|repair\w*|fix\w*|leak\w*|broke\w*|crack\w*|fail\w*|fault\w*|blown|burst|"
    r"worn|loose|missing|nois\w*|u s|not|no(?! \d)|won t|wont|inop\w*|overheat\w*|seized|stuck|"
    r"flat|dead|ремонт\w*|теч\w*|утеч\w*|не|нет|стук\w*|отказ\w*|неиспр\w*|слом\w*|полом\w*|"
    r"обрыв\w*|износ\w*|трещин\w*)\b"
)
_TEXTS = _patterns(
    {
        "inspection": rf"(?:annual|safety|state|dot|daily|routine|periodic) (?:{_INSPECTION})|"
        r"^inspection$|^mot|техосмотр\w*|^осмотр$",
        "service": rf"{_SERVICE.replace('|to', '')}|^p?pm(?! \d+$)|pm service|"
        r"oil (?:\w+ ){0,2}(?:change|replacement)|^oil (?:and )?filters?$|"
        r"(?:full|interim|first|yearly) service|^lof|lube oil (?:and )?filter|"
        r"(?:tire|tyre) rotation|rotate (?:tires|tyres)|^service$|^[a-d] service|car wash|"
        r"(?:scheduled|routine|annual|regular|major|minor|\d+ ?(?:k|km|mi|miles?|h|hrs?|hours?)) "
        r"(?:service|maintenance)|замена масла|планов\w*|сезонн\w*|мойка",
    }
)
_GROUP_TEXTS = _patterns(
    {
        "damage": rf"{_DAMAGE}|damage\w*|поврежд\w*",
        "modification": _MODIFICATION,
        "inspection": _INSPECTION,
        "service": rf"{_TEXTS['service'].pattern}|service|lubric\w*|greas\w*",
        "failure": _FAULT.pattern,
        "replacement": r"change ?out|overhaul",
    }
)
_ACCIDENT = re.compile(rf"\b(?:{_DAMAGE})\b")
STATUSES = _patterns(
    {
        "ignore": r"cancel\w*|^can$|void\w*|reject\w*|denied|delet\w*|dlfl|отмен\w*|аннул\w*|"
        r"отклон\w*",
        "yes": r"^not? (?:\w+ )?(?:complete\w*|closed|done|fixed)|^не (?:выполн|устран|закры|"
        r"заверш)\w*",
        "no": r"clos\w*|comp|complet\w*|finish\w*|done|resolved|fixed|paid|invoiced|teco|clsd|noco|"
        r"закры\w*|выполнен\w?|заверш\w*|устранен\w?|готов\w?",
    }
)
_OPEN = re.compile(
    r"\b(?:open\w*|progress|inprg|wappr|^appr|wmatl|wsch|pending|waiting|awaiting|hold|^new|"
    r"overdue|in repair|in shop|crtd|rel|osno|nopr|откры\w*|в работе|в ремонте|ожида\w*|"
    r"выполняется|нов\w\w)\b"
)
CHOICES = {
    "remedy": _patterns(
        {
            "patched": r"patch\w*|temporar\w*|временн\w*",
            "replaced": r"replac\w*|renew\w*|chang\w*|exchang\w*|замен\w*",
            "repaired": r"repair\w*|rebuil\w*|weld\w*|\w*ремонт\w*|восстанов\w*|сварк\w*",
            "none": r"no fault|nff|adjust\w*|reset|регулир\w*",
        }
    ),
    "cause": _patterns(
        {
            "design": r"design\w*|конструк\w*",
            "manufacturing": r"manufactur\w*|production|производств\w*|заводск\w*",
            "operation": r"operat\w*|эксплуатац\w*",
        }
    ),
}
# The share of a code's texts that must agree for the code to mean that.
_AGREEING = 0.3
_FEWEST_TEXTS = 3


def first_match(patterns: Mapping[str, re.Pattern[str]], text: str) -> str | None:
    words = words_of(text)
    return next((meaning for meaning, found in patterns.items() if found.search(words)), None)


def sort_of(value: str) -> str | None:
    """What a job type or a reason says by itself. A site's own code, as PM02, says nothing."""
    return first_match(SORTS, value) or ("failure" if _FAILURE.search(words_of(value)) else None)


def sort_of_text(text: str) -> str | None:
    """Damage or planned work, where a description plainly is that; a fault named overrules."""
    if _ACCIDENT.search(words_of(text)):
        return "damage"
    return None if names_a_fault(text) else first_match(_TEXTS, text)


def names_a_fault(text: str) -> bool:
    return _FAULT.search(words_of(text)) is not None


def sort_of_cause(cause: str) -> str | None:
    """A cause such as "damaged seal" or "poor lubrication" only tells how a part failed."""
    return "ignore" if _IDLE.search(words_of(cause)) else sort_of_text(cause)


def sort_of_texts(texts: Sequence[str]) -> str | None:
    """What a code means, by the descriptions of the orders that carry it."""
    said = Counter(filter(None, (first_match(_GROUP_TEXTS, text) for text in texts)))
    for meaning, count in said.most_common(1):
        if count >= max(_FEWEST_TEXTS, _AGREEING * len(texts)):
            return meaning
    return None


def yes_or_no(word: str) -> str | None:
    """A cross, in either alphabet, is a tick."""
    try:
        return "yes" if word.lower() in ("x", "х") or parse_yes_no(word) else "no"
    except TableError:
        return None


def status_of(value: str) -> str | None:
    """Whether an order is still open: "yes", "no", or "ignore" for one that was cancelled."""
    return first_match(STATUSES, value) or ("yes" if _OPEN.search(words_of(value)) else None)
