"""What people call our fields and choices, besides their names and translated labels."""

from fleet.tables.units import UNIT_SPELLINGS

# Headers that can hardly mean anything else: they are read without asking.
HEADERS = {
    "vehicle": "asset|asset id|vehicle id|vehicle no|vehicle number|fleet number|fleet no|"
    "unit number|unit no|bus|truck|equipment|equipment id|машина|автомобиль|автобус|тс|"
    "транспортное средство|гаражный номер|гаражный №|гар №|бортовой номер|инвентарный номер|"
    "инв №|номер машины|номер тс",
    "date": "failure date|date of failure|reading date|дата|дата отказа|дата ремонта|дата работ|"
    "дата и время|дата показания",
    "meter": "odometer|odometer km|odometer mi|meter reading|hour meter|одометр|спидометр|"
    "счётчик|показание|показания|показание счётчика|показания счётчика|показания одометра|"
    "показания спидометра|пробег|пробег с начала эксплуатации|моточасы",
    "component": "узел|агрегат|деталь|компонент|элемент|сборочная единица",
    "depot": "garage|депо|автобаза|автоколонна|гараж|автопарк|парк",
    "model": "vehicle model|модель|марка|марка и модель",
    "name": "название|наименование",
    "unit": "единица|единица измерения|ед изм",
    "cost": "стоимость|затраты|стоимость ремонта",
    "labour_hours": "labor hours|трудоёмкость|трудозатраты",
    "notes": "note|remarks|примечание|примечания|комментарий",
    "mode": "вид отказа|характер отказа",
    "symptom": "признак|проявление|внешнее проявление",
    "position": "позиция|положение",
    "remedy": "способ устранения|устранение",
    "restored_at": "дата восстановления",
    "in_service_on": "in service date|дата ввода|дата ввода в эксплуатацию|ввод в эксплуатацию",
    "retired_on": "retired|дата списания",
    "plate": "licence plate|license plate|госномер|гос номер",
    "type": "вид работ|вид воздействия|тип работ",
    "parameter": "параметр",
    "value": "значение",
}

# Good guesses. The browser offers them, since the user sees the choice before it counts.
LIKELY_HEADERS = {
    "vehicle": "unit|machine|plate|registration|техника|оборудование|госномер|гос номер|номер",
    "date": "month|day|opened|reported|месяц|день",
    "meter": "mileage|km|miles|engine hours|наработка|км",
    "component": "major system|system|assembly|subsystem|part|система",
    "depot": "department name|department|site|branch|подразделение|филиал|предприятие",
    "cost": "total cost|amount|сумма",
    "external_id": "work order id|work order|work order number|order number|wo|номер заявки|"
    "№ заявки|номер наряда|заказ-наряд",
    "symptom": "description|short text|original short text|problem|описание|неисправность",
    "notes": "comment|comments",
    "warranty": "under warranty|гарантия|по гарантии",
    "in_service_on": "purchased|commissioned|дата покупки",
    "type": "job type|work type|order type|action",
    "sort": "job type|work type|order type|pm type|type|job|вид работ|тип работ|вид ремонта|тип",
}

CHOICES = {
    **UNIT_SPELLINGS,
    "failure": "corrective|breakdown|repair|отказ|ремонт|тр|текущий ремонт",
    "breakage": "поломка",
    "defect": "дефект|неисправность",
    "damage": "accident|повреждение|дтп|авария",
    "design": "конструктивный|конструктивная|конструкционный|конструкционная",
    "manufacturing": "production|производственный|производственная",
    "operation": "operational|эксплуатационный|эксплуатационная",
    "replaced": "replace|replacement|замена|заменён|заменена|заменено",
    "repaired": "repair|ремонт|отремонтирован|отремонтирована|отремонтировано",
    "patched": "patch|временный ремонт",
    "none": "no|нет",
    "service": "pm|preventive|maintenance|то|то-1|то-2|ео|со|обслуживание",
    "inspection": "осмотр|проверка|диагностика",
    "replacement": "замена|плановая замена",
    "overhaul": "кр|капремонт|капитальный ремонт",
    "modification": "доработка|модернизация",
}
