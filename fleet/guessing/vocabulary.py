"""What exports call the columns of a history, and what must stand under each.

Beside plain English and Russian, these are the labels and field names of SAP PM, Maximo, Fleetio,
AssetWorks, LubeLogger, Atlas, 1C and waybill form 4. A header is matched as `words_of` gives it.
"""

import re

from fleet.guessing.durations import written_out
from fleet.guessing.meanings import CHOICES, first_match, sort_of, status_of, yes_or_no
from fleet.guessing.names import items_in
from fleet.guessing.profiles import MOSTLY, Profile
from fleet.guessing.roles import Role
from fleet.tables.cells import fold
from fleet.tables.units import UNIT_SPELLINGS

# A column with more different values than this holds no job types, reasons or statuses.
MAX_CODES = 60
MAX_JOB_CODES = 12
_CURRENCY = re.compile("[$€£₽]")
_JOB_CODE = re.compile(r"[^\W\d]{1,4}[- ]?\d{0,3}")

_THING = (
    r"vehicle|veh|asset|equipment|equip|eqp?|eq[mp]t|unit|fleet|bus|truck|machine|car|van|tractor|"
    r"trailer|loco\w*|coach|apparatus|aircraft|excavator|loader|forklift"
)
_THING_RU = (
    r"машин\w*|автомобил\w*|автобус\w*|тс|атс|транспортн\w* средств\w*|техник[аи]|"
    r"оборудовани\w|объект (?:ремонта|эксплуатации|обслуживания)|ео|самосвал\w*|вагон\w*|"
    r"тягач|экскаватор|погрузчик|бульдозер|трактор|троллейбус"
)
_ID = r"id|no|nr|num|number|nbr|code|tag|ref"
_ORDER = r"work ?order|w ?o|ro|repair order|service order|order|job|job card|ticket|claim"
_MONEY = r"costs?|price|amount|amt|charge\w*|usd|eur|gbp|rub|руб|стоимост\w*|сумм\w*|затрат\w*|цена"
_PLANNED = r"est|estim\w*|plan|pla?nn?e?d|budget\w*|targ\w*|sched\w*|due|next|план\w*|норм\w*"
_WHEN = r"date\w*|dt|time\w*|day|month|period|дата|время|день|месяц|период"
_LABOUR = r"labou?r|lab|man|worked(?= )|wrench|трудо\w*|чел|нормо\w*"
_DOWN = r"down ?time|down|out of service|oos|outage|off road|vor|просто\w*"
_PEOPLE = r"by|driver|operator|mechanic|technician|vendor|customer|dealer|user|водител\w*"
START = r"start\w*|begin\w*|open\w*|from|initial|depart\w*|выезд\w*|нач|начал\w*|выход\w*|auztv"
FAILED = (
    r"fail\w*|malf\w*|break ?down|out (?:of )?service|incident|occur\w*|ausvn|отказ\w*|поломк\w*"
)
END = (
    r"end|ended|finish\w*|\w+finish|clos\w*|complet\w*|compl|done|resolved|restored|fixed|"
    r"repaired|return\w*|released?|back|final|in service|to$|ausbs|auztb|gltrp|getri|по$|"
    r"окончан\w*|заверш\w*|закрыт\w*|устранен\w*|восстановлен\w*|возвра\w*|выполнен\w*|кон|конец|"
    r"выход\w* из ремонта|готовност\w*"
)
NO_EVENT = (
    rf"{_PLANNED}|purchas\w*|acqui\w*|bought|built|birth|manufactur\w*|production|deliver\w*|sale|"
    r"sold|registration|modified|updated?|changed?|expir\w*|retire\w*|dispos\w*|commission\w*|"
    r"warranty (?:start|end)|export\w*|выпуск\w*|ввод\w*|покупк\w*|продаж\w*|списани\w*|изменен\w*"
)
PAPERWORK = r"invoice\w*|post\w*|paid|payment|bill\w*|approv\w*|claim\w*|оплат\w*|счет\w*"
HOURS = (
    r"(?:engine)?hours?|hrs?|h|[sh]mr|smu|hour ?meter|(?:operating|running) time|моточас\w*|"
    r"мото час\w*|м ч|м час\w*|мч|час\w*|ч"
)
# These name a meter beyond doubt; the others may as well be one trip's.
SURE_METER = (
    r"odom\w*|odo|meter|hour ?meter|hubo\w*|[sh]mr|smu|reading|одометр\w*|спидометр\w*|счетчик\w*|"
    r"показани\w*|с начала эксплуатации"
)
TRIP = (
    r"trip|distance|dist|driven|travell?ed|daily|run|worked|за (?:день|смену|сутки|рейс|месяц)|"
    r"отработано"
)
FUEL = (
    r"fuel\w*|gallons?|gal|lit(?:er|re)s?|mpg|diesel|pump|station|card|waybill|trip|route|"
    r"топлив\w*|гсм|азс|литр\w*|заправ\w*|путев\w*|выезд\w*|маршрут\w*"
)
WORK = (
    r"repair\w*|fail\w*|faults?|break ?downs?|replace\w+|claims?|work ?orders?|ремонт\w*|отказ\w*|"
    r"broken?|поломк\w*|замен\w*"
)
_USAGE_UNITS = {fold(word) for words in UNIT_SPELLINGS.values() for word in words.split("|")}
_MEASURES = _USAGE_UNITS | {"l", "gal", "ea", "each", "pcs", "kg", "min", "л", "шт", "кг"}


def is_code(column: Profile) -> bool:
    """Could name a vehicle: no measure, no date, and not mostly empty."""
    if column.filled < len(column.cells) / 2 or column.is_time:
        return False
    if column.is_number:
        return all(number is None or number.is_integer() for number in column.numbers)
    return not column.is_date and column.share(lambda text: fold(text) in _MEASURES) < MOSTLY


def is_date(column: Profile) -> bool:
    """Numbers such as 45123 are dates only under a header that says so; 20240131 is one anyway."""
    if not column.is_date or not column.is_number:
        return column.is_date
    if column.says(rf"{_WHEN}|opened|closed|reported|completed"):
        return True
    return (
        not column.says(rf"{_ID}|{_ORDER}|номер") and column.share(lambda t: len(t) == 8) > MOSTLY
    )


def _number(column: Profile) -> bool:
    return column.is_number and any(column.numbers)


def is_duration(column: Profile) -> bool:
    shown = (written_out(cell) is not None for cell in column.cells)
    return _number(column) or 0 < sum(shown) >= column.filled / 2


def _few(column: Profile) -> bool:
    return 0 < len(column.counts) <= MAX_CODES and not is_date(column)


def _sorts(column: Profile) -> bool:
    return _few(column) and column.share(sort_of) >= 0.5


def _reasons(column: Profile) -> bool:
    """Codes repeat or are short, and some of these mean no failure."""
    coded = _few(column) and (len(column.counts) <= column.filled / 2 or column.mean_words <= 2)
    return coded and column.share(lambda text: sort_of(text) not in (None, "failure")) > 0


def _components(column: Profile) -> bool:
    names = [name for text in column.texts if text for name in items_in(text, commas=True)]
    short = sum(len(name.split()) <= 6 and len(name) <= 100 for name in names)
    coded = _text(column) or (column.says("component|system|code|узел") and not is_date(column))
    return coded and 0 < short >= MOSTLY * len(names)


def _text(column: Profile) -> bool:
    return column.is_text and not _is_tick(column)


def _is_tick(column: Profile) -> bool:
    return column.share(yes_or_no) == 1


def _choice(name: str) -> Role:
    headers = {
        "remedy": r"remedy|action(?: taken)?|resolution|способ\w*|устранение",
        "cause": r"cause|причин\w*",
    }
    return Role(
        name,
        [headers[name]],
        fits=lambda c: _few(c) and c.share(lambda text: first_match(CHOICES[name], text)) >= MOSTLY,
    )


VEHICLE = Role(
    "vehicle",
    [
        rf"^(?:(?:{_THING}) )+(?:{_ID})$|^(?:assetnum|equnr|eqnum|unitno|unitid|vehicleid)$|"
        r"гаражн\w*|(?:гар|хоз\w*) (?:no|номер)|борт\w* (?:no|номер)",
        rf"^(?:(?:{_THING})s?|{_THING_RU}|а м)$|инв\w* (?:no|номер)|"
        rf"(?:no|номер|код) (?:{_THING_RU})",
        rf"(?:{_THING}) ?(?:{_ID})",
        rf"(?:{_THING}) ?name",
        r"plate|registration|reg|rego|regno|vrm|vrn|licen[sc]e|госномер|грз|"
        r"(?:гос|рег)\w* (?:рег\w* )?(?:no|номер|знак)",
        r"vin|chassis|зав\w* (?:no|номер)|шасси",
        rf"{_THING}|{_THING_RU}",
        r"^serial(?: no| number)?$|functional loc\w*|func loc\w*|tplnr|техническое место",
    ],
    never=rf"{_MONEY}|{_WHEN}|{_PEOPLE}|{HOURS}|{SURE_METER}|type|class|model|make|year|status|"
    r"group|parent|category|dept|department|measure|business|miles|mileage|km|age|count|state|"
    r"location name|card|марка|модель|тип|вид|год|пробег|наработка|состояние",
    fits=is_code,
)
DATE = Role(
    "date",
    [
        FAILED,
        r"^(?:date|дата|date ?time|дата и время|timestamp)$",
        r"report\w*|open\w*|notif\w*|qmdat|date in|in date|заявк\w*|обнаружен\w*|постановк\w*",
        rf"{START}|\w+start|gstrp|repair|service|trans\w*|ремонт\w*",
        r"creat\w*|erdat|entered|issued?|создан\w*",
        r"\w+",
    ],
    never=rf"{NO_EVENT}|{END}",
    fits=is_date,
)
RESTORED = Role(
    "restored_at",
    [
        r"in service|back|return\w*|restored|malf\w*|ausbs|восстановлен\w*|устранен\w*|date out",
        r"finish\w*|\w+finish|complet\w*|done|end|resolved|fixed|окончан\w*|выполнен\w*",
        END,
    ],
    never=rf"{NO_EVENT}|{PAPERWORK}",
    fits=is_date,
)
METER = Role(
    "meter",
    [
        SURE_METER,
        r"mileage|milage|miles|mi|kms?|kilomet\w*|пробег\w*|км|наработк\w*",
        r"(?:engine|eng|machine|operating|run\w*) ?(?:hours|hrs)|(?:operating|running) time|"
        r"моточас\w*|мото час\w*|м ч|мч",
        rf"{TRIP}|hours|hrs|usage|часы",
    ],
    never=rf"{_MONEY}|{_PLANNED}|{_LABOUR}|{_DOWN}|prev\w*|between|per|mpg|interval|"
    r"since(?! last (?:re)?f[iu])|(?<!since )last|"
    r"t[bt]f|ttr|fix|find|wait\w*|spent|dur\w*|(?:repair|job|shop) (?:hours|hrs|time)|"
    r"delay|idle|speed|id|type|void|new|limit|warranty|расход\w*|предыдущ\w*|после|между|с грузом",
    fits=is_duration,
)
# In a list with no dates, the usage from each failure to the next.
SINCE_LAST = Role(
    "since_last",
    [r"t[bt]f|between|since (?:last|prev\w*)|между|на отказ|от предыдущ\w*"],
    fits=_number,
)
NO_METER = rf"{METER.never}|{_ID}|{_ORDER}|{_WHEN}|invoice|year|age|week|номер|год"
PIECES_OF_A_DATE = [
    Role(
        "year",
        [r"^(?:yr|yyyy|год)$", r"year|yr|год"],
        never=r"model|make|built|manufactur\w*|vehicle|fiscal|выпуска",
        fits=lambda c: c.share(lambda text: text.isdigit() and len(text) in (2, 4)) >= MOSTLY,
    ),
    Role(
        "month", [r"^(?:mo|mon|mm|месяц|мес)$", r"month|месяц"], fits=lambda c: len(c.counts) < 40
    ),
    Role(
        "day",
        [r"^(?:dd|день|число|date|дата)$", r"day|день"],
        never=r"week\w*|недели",
        fits=lambda column: column.share(lambda text: not text.isalpha()) >= MOSTLY,
    ),
]
_PAID_FOR = rf"(?:{_MONEY}) (?:of |for |за |на )?"
PARTS_COST = Role(
    "parts_cost",
    [
        rf"(?:parts?|materials?|mat) (?:\w+ )?(?:{_MONEY}|total|subtotal)|^parts$|actmatcost",
        rf"{_PAID_FOR}(?:parts|запчаст\w*|запасных|запасные|материал\w*|з ч)|^запчасти(?: руб)?$",
    ],
    never=_PLANNED,
    fits=_number,
)
LABOUR_COST = Role(
    "labour_cost",
    [
        rf"(?:labou?r|lab) (?:\w+ )?(?:{_MONEY}|total|subtotal)|^labou?r$|actlabcost",
        rf"{_PAID_FOR}(?:labou?r|работ\w*)|^работ[аы] руб$",
    ],
    never=rf"{_PLANNED}|{HOURS}|rate",
    fits=_number,
)
_OUTSIDE = r"sublet|outside|external|commercial|comml|contractor|other|misc|прочие"
OTHER_COST = Role(
    "other_cost",
    [rf"^(?:{_OUTSIDE})(?: \w+)? (?:{_MONEY})$|^(?:sublet|outside|commercial)$", "actservcost"],
    never=_PLANNED,
    fits=_number,
)
TOTAL = r"\w*total\w*|tot|grand|общ\w*|итого\w*|всего"
ORDER_NUMBER = Role(
    "external_id",
    [
        rf"unique (?:{_ORDER})|^(?:wonum|aufnr|qmnum)$",
        rf"^(?:{_ORDER}|notification|notifctn|report|issue|request|заказ|заказ наряд|наряд)"
        rf"(?: (?:{_ID}))?$|(?:no|номер) (?:заявки|наряда|заказа|заказ наряда|акта|документа)",
        rf"(?:{_ORDER}|entry|record) (?:{_ID})|^(?:id|number|номер|reference|документ|сообщение)$",
    ],
    never=r"type|parent|purchase|status",
    fits=lambda column: (
        column.share(lambda text: not text.isalpha()) >= MOSTLY
        and len(column.counts) > column.filled / 10
        and column.share(lambda text: any(map(str.isdigit, text))) >= MOSTLY
    ),
)
_NO_COST = (
    rf"{_PLANNED}|{_ID}|{HOURS}|cent(?:er|re)|ctr|unit|per|fuel|damage|cum\w*|purchase|discount|"
    rf"{_DOWN}|lost|loss|penalty|ущерб\w*|потер\w*|штраф\w*|"
    r"статья|(?<!incl )(?<!inc )(?<!excl )(?<!ex )(?:tax|vat|gst)|(?<!с )(?<!без )ндс"
)
_NO_SORT = rf"{_THING}|{_ID}|fuel|meter|тс|топлив\w*"
# In the order in which they take their columns. A role may come twice, the less sure way last.
WORK_ROLES = [
    _choice("remedy"),
    _choice("cause"),
    Role(
        "sort",
        [
            rf"(?:{_ORDER}|work|pm|maint\w*|service|repair|activity|notif\w*|event|incident) ?type|"
            r"type of (?:work|repair|service|job|maintenance)|repair priority class|^incident$|"
            r"(?:planned|scheduled) (?:or )?un(?:planned|scheduled)|auftragsart|"
            r"auart|qmart|(?:вид|тип) (?:работ\w*|ремонта|обслуживания|заказа|заявки|воздейств\w*)"
        ],
        never=r"id",
        fits=lambda column: _few(column) and not column.is_number,
    ),
    Role("sort", [r"type|kind|cat|category|class|job|work|вид|тип|категория"], _NO_SORT, _sorts),
    Role(
        "then_sort",
        [r"reason|reas|причин\w*|cause"],
        fits=_reasons,
    ),
    Role(
        "open",
        [r"status|state|stat|статус|состояние"],
        never=rf"{_THING}|{_THING_RU}|meter|component|warranty|claim|payment",
        fits=lambda column: _few(column) and column.share(status_of) >= 0.5,
    ),
    Role(
        "downtime",
        [
            rf"{_DOWN}|break ?down (?:dur\w*|{HOURS}|min\w*)|auszt|eauszt",
            r"(?:days|hours|time) in (?:shop|repair)|repair (?:time )?days|"
            r"(?:дней|часов) в ремонте",
        ],
        never=rf"{_MONEY}|{_PLANNED}|date|дата",
        fits=is_duration,
    ),
    Role(
        "labour_hours",
        [rf"(?:{_LABOUR}) ?(?:{HOURS}|time)|actlabhrs|трудоемкост\w*|трудозатрат\w*|actual work"],
        never=rf"{_MONEY}|est\w*|plan\w*|rate",
        fits=is_duration,
    ),
    Role(
        "fix_hours",
        [r"ttr|time to repair|repair (?:time|hours|hrs)|время (?:ремонта|восстановления)"],
        never=rf"{_PLANNED}|days?|d|дн\w*|сут\w*",
        fits=is_duration,
    ),
    PARTS_COST,
    LABOUR_COST,
    OTHER_COST,
    Role(
        "cost",
        [
            rf"(?:total|tot|grand|общ\w*|итого\w*) ?(?:\w+ )?(?:{_MONEY})|acttotalcost|"
            rf"(?:{_MONEY}) (?:total|всего)|^(?:grand )?total$|^итого\w*|^всего|^tot sum",
            r"costs?|стоимост\w*|затрат\w*|kosten|costos?|custos?|co[uû]ts?",
            r"amount|amt|сумм\w*",
            rf"(?:{_ORDER}|invoice|line|repair|net) total|"
            r"^(?:net|gross|price|spend|bill|paid|цена)$|"
            rf"(?:{_ORDER}|invoice) value|^total do$",
        ],
        never=_NO_COST,
        fits=_number,
    ),
    Role(
        "component",
        [
            r"components?|^comp$|узел|узлы|агрегат\w*",
            r"systems?|^sys$|узлов|assembl(?:y|ies)|(?:obj|object) part(?: \w+)? text|систем[аы]|"
            r"сборочная единица|baugruppe|sistema|organe",
            r"(?:obj|object) part|sub ?systems?|подсистем[аы]",
            r"parts? name|failed parts?|causal part|^parts?$|детал\w*|элемент",
            r"(?:fault|failure|defect) ?(?:codes?|class|area|group|category)|repair group|vmrs",
            r"^(?:repair )?category$|^item$",
            r"parts? (?:replaced|changed)|replaced parts?|замененн\w* (?:запчаст|детал)\w*|"
            r"^part desc\w*|^(?:наименование )?запчаст[ьи]$",
        ],
        never=rf"{_MONEY}|{_WHEN}|serial|qty|quantity|status|source|серийн\w*",
        fits=_components,
    ),
    Role(
        "component",
        [r"^(?:failures?|faults|defects|(?:failure|fault) type|type of (?:failure|fault))$"],
        fits=lambda column: _few(column) and column.mean_words <= 2 and _components(column),
    ),
    Role(
        "position", [r"^(?:side|позиция|положение|сторона)$|(?:wheel|tyre|tire) position"], "", _few
    ),
    Role(
        "mode",
        [
            r"failure mode|prob code text|вид (?:отказа|неисправности)|характер отказа",
            r"problem ?code|damage code",
        ],
        fits=lambda column: column.is_text and max(map(len, column.counts)) <= 200,
    ),
    Role(
        "symptom",
        [
            r"complaint|symptoms?|short ?text|\w+shorttext|ktext|qmtxt|неисправност\w*|жалоб\w*",
            r"^description$|(?:problem|fault|failure|defect|job|work|repair) desc\w*|описание",
            r"title|summary|problem|fault|defect|issues?|service tasks?|work (?:done|performed)|"
            r"work carried out|(?:repairs?|services?) (?:done|performed|made)|"
            r"содержание|работы|наименование работ",
            r"desc\w*|details|text|tasks?|^(?:service|repair|work)(?: type)?$|причин\w*",
        ],
        never=rf"{_THING}|{_PEOPLE}|dept|department|loc\w*|reason|reas|status|priority|model",
        fits=_text,
    ),
    # A driver's daily check has such a column too, but mostly empty.
    Role(
        "symptom",
        [
            r"defects|faults|problems|failures?|поломк[аи]|дефект\w*|что сделано|beschreibung",
            "nature of",
        ],
        never=rf"{_PEOPLE}|{_ID}|type|class|severity",
        fits=lambda column: _text(column) and column.is_full,
    ),
    Role("notes", [r"notes?|comments?|remarks?|correction|примечани\w*|комментари\w*"], "", _text),
    Role(
        "part_off",
        [
            r"(?:serial|s n|sn)(?: no| number)? (?:off|removed)|removed serial|"
            r"снят\w* (?:сер|зав)\w*|номер снят\w*"
        ],
    ),
    Role(
        "part_on",
        [
            r"(?:serial|s n|sn)(?: no| number)? (?:on|installed|fitted)|installed serial|"
            r"установлен\w* (?:сер|зав)\w*|номер установлен\w*"
        ],
    ),
]
SORT_BY_VALUES = Role(
    "sort",
    [r"\w+"],
    never=rf"{_NO_SORT}|loc\w*|shop|status|dept|department",
    fits=lambda c: _few(c) and c.mean_words <= 3 and c.share(sort_of) >= MOSTLY,
)
PLANNED_OR_NOT = Role(
    "sort",
    [r"^(?:is )?(?:planned|scheduled|preventive|pm|плановый|плановая)$"],
    fits=lambda column: 0 < len(column.counts) <= 2,
)
FAILED_OR_NOT = Role(
    "sort",
    [
        r"^(?:is |machine )?(?:failure|failed|breakdown|unplanned|unscheduled|отказ)"
        r"(?: flag| occurred| y n)?$"
    ],
    fits=lambda column: column.is_full and len(column.counts) == 2 and _is_tick(column),
)
# A site's own codes, which only its people can explain. They are asked about, never passed over.
CODED_SORT = Role(
    "sort",
    [
        rf"(?:{_ORDER}|ord|work|maint\w*|activity|act) ?(?:code|class|cat\w*|kind|typ\w*)|"
        r"^(?:type|kind|cat|category|вид|тип)$|код (?:работ\w*|заказа|ремонта)"
    ],
    fits=lambda column: (
        1 < len(column.counts) <= min(MAX_JOB_CODES, column.filled / 3)
        and column.share(_JOB_CODE.fullmatch) >= MOSTLY
    ),
)
ACCIDENT_OR_NOT = Role(
    "then_sort",
    [r"accident|collision|дтп"],
    never=r"non|not|free|без",
    fits=_is_tick,
)
# Only in a list of repairs: a trip has a reason and a duration too.
REASON = Role("symptom", [r"^(?:reason|cause)$"], fits=_text)
DURATION = Role(
    "downtime",
    [r"duration|длительност\w*|продолжительност\w*"],
    never=rf"{_PLANNED}|{_LABOUR}|warranty",
    fits=is_duration,
)


def is_money(column: Profile) -> bool:
    """By the sign of a currency alone, in its header or its cells."""
    signed = _CURRENCY.search(column.header) or column.share(_CURRENCY.search) >= MOSTLY
    return bool(signed) and _number(column) and not column.says(_NO_COST)


# The date of a list of vehicles, which is no event's.
OF_A_ROSTER = r"first|last|latest|prior|current|as of|records|последн\w*"
DOWNTIME_UNIT = Role("downtime_unit", [r"unit|uom|maueh|ед|единица"], fits=_few)
# What describes a vehicle, and so is the same in all its rows.
OF_THE_VEHICLE = [
    Role(
        "model",
        [r"make (?:and )?model|марка (?:и )?модель", r"model|модель", r"марка"],
        never=rf"year|yr|год|{FUEL}",
        fits=lambda column: column.filled and max(map(len, column.counts)) <= 100,
    ),
    Role(
        "depot",
        [
            r"depot|garage|депо|гараж|автобаза|автоколонна|колонна|автопарк|парк",
            r"(?:department|dept|site|branch|division) name",
            r"department|dept|site ?(?:id)?|branch|division|подразделение|филиал|предприятие",
        ],
        fits=lambda column: column.filled and max(map(len, column.counts)) <= 100,
    ),
    Role(
        "unit",
        [r"units?|uom|meter (?:\d )?(?:type|name)|единица|ед изм"],
        fits=lambda column: column.share(lambda text: fold(text) in _USAGE_UNITS) == 1,
    ),
]
ROSTER_ROLES = [
    Role(
        "in_service_on",
        [r"in service|commission\w*|ввод\w*", r"purchas\w*|acqui\w*|deliver\w*|покупк\w*"],
        fits=is_date,
    ),
    Role("retired_on", [r"retire\w*|dispos\w*|sold|списани\w*|выбыти\w*"], fits=is_date),
    Role("plate", [r"plate|registration|reg|госномер|гос (?:no|номер)"], _WHEN),
    Role("vin", [r"vin"]),
]
NO_VEHICLE = (
    rf"{VEHICLE.never}|{_ORDER}|route|line|priority|qty|quantity|fault|"
    rf"{_DOWN}|dur\w*|loc\w*|shop|site|маршрут|смена"
)
NO_TIME_OF_DAY = rf"{_DOWN}|{_LABOUR}|{HOURS}|dur\w*|delay|длительн\w*|продолжит\w*|в наряде"
NO_PROSE = rf"{_PEOPLE}|name|address|loc\w*|shop|station|reason|reas|адрес|фио|исполнител\w*"
