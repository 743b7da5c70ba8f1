"""One simulated history, written as different systems would export it."""

import csv
import io
import random
from dataclasses import dataclass
from datetime import datetime, timedelta

FAULTS = {
    "Brakes": ("brake pads worn out", "не работает тормоз"),
    "Engine": ("engine oil leak at the sump", "течь масла двигателя"),
    "Doors": ("front door will not close", "не закрывается дверь"),
}


@dataclass(frozen=True)
class Job:
    number: int
    vehicle: str
    start: datetime
    end: datetime
    km: int
    trip: int
    hours: int
    sort: str
    system: str
    parts: int
    labour: int

    def by_sort(self, failure, service, damage=None):
        return {"failure": failure, "service": service, "damage": damage or failure}[self.sort]

    def text(self, russian=False):
        other = (
            ("ТО-2", "ДТП, разбита фара") if russian else ("Oil change", "Accident, lamp smashed")
        )
        return self.by_sort(FAULTS[self.system][russian], *other)

    @property
    def cost(self):
        return self.parts + self.labour

    @property
    def down(self):
        return (self.end - self.start) / timedelta(hours=1)


def history(seed=1):
    """Four vehicles, each with 8 failures, 3 services and an accident."""
    chance, jobs = random.Random(seed), []
    for vehicle in ("0412", "0587", "1033", "2210"):
        start, km = datetime(2023, 1, 13), chance.randrange(20_000, 300_000)
        sorts = chance.sample(["failure"] * 8 + ["service"] * 3 + ["damage"], 12)
        for sort in sorts:
            day = start.replace(hour=0) + timedelta(days=chance.randrange(15, 45))
            start, trip = (
                day + timedelta(hours=chance.randrange(6, 18)),
                chance.randrange(900, 6000),
            )
            km += trip
            end = start + timedelta(hours=chance.randrange(2, 60))
            costs = chance.randrange(10, 900), chance.randrange(40, 400)
            system = chance.choice(list(FAULTS))
            jobs.append((vehicle, start, end, km, trip, km // 37, sort, system, *costs))
    jobs.sort(key=lambda job: job[1])
    return [Job(70_100 + 3 * n, *job) for n, job in enumerate(jobs)]


def written(columns, jobs, delimiter=","):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerow(columns)
    writer.writerows([value(job) for _role, value in columns.values()] for job in jobs)
    return text.getvalue()


def at(name, form):
    return lambda job: getattr(job, name).strftime(form)


def of(name):
    return lambda job: getattr(job, name)


def same(value):
    return lambda job: value


def sorted_as(*words):
    return lambda job: job.by_sort(*words)


def later(days, form):
    return lambda job: (job.end + timedelta(days=days)).strftime(form)


def russian(job):
    return job.text(russian=True)


ISO, US, RU = "%Y-%m-%d %H:%M", "%m/%d/%Y", "%d.%m.%Y"
# For each export, each header with the field that it should feed, and its cell.
WORK = {
    "sap notifications": {
        "Notifictn type": ("sort", sorted_as("M2", "M1")),
        "Notification": ("external_id", of("number")),
        "Notif.date": (None, at("end", RU)),
        "Functional Loc.": (None, same("PLANT-10-MOB")),
        "Equipment": ("vehicle", of("vehicle")),
        "Description": ("symptom", Job.text),
        "Malfunct. start": ("date", at("start", RU)),
        "Start Malfn (T)": ("time", at("start", "%H:%M:%S")),
        "Malfunct.end": ("restored_at", at("end", RU)),
        "Malfunction end": ("restored_time", at("end", "%H:%M:%S")),
        "Breakdown dur.": (None, of("down")),
        "System status": ("open", same("NOCO ORAS")),
    },
    "sap orders by field names": {
        "AUFNR": ("external_id", of("number")),
        "AUART": ("sort", sorted_as("PM01", "PM02", "PM06")),
        "EQUNR": ("vehicle", of("vehicle")),
        "KTEXT": ("symptom", Job.text),
        "GSTRP": ("date", at("start", "%Y%m%d")),
        "GLTRP": ("restored_at", at("end", "%Y%m%d")),
        "Total plan costs": (None, same(500)),
        "Total act.costs": ("cost", of("cost")),
        "Cost Center": (None, same(4100)),
    },
    "maximo": {
        "WONUM": ("external_id", of("number")),
        "DESCRIPTION": ("symptom", Job.text),
        "ASSETNUM": ("vehicle", of("vehicle")),
        "LOCATION": (None, same("YARD1")),
        "WORKTYPE": ("sort", sorted_as("CM", "PM", "ACCIDENT")),
        "STATUS": ("open", same("COMP")),
        "STATUSDATE": (None, later(9, ISO)),
        "REPORTDATE": ("date", at("start", ISO)),
        "TARGSTARTDATE": (None, later(2, ISO)),
        "ACTFINISH": ("restored_at", at("end", ISO)),
        "FAILURECODE": ("component", of("system")),
        "ACTLABHRS": ("labour_hours", lambda job: job.labour / 40),
        "ACTLABCOST": ("labour_cost", of("labour")),
        "ACTMATCOST": ("parts_cost", of("parts")),
        "SITEID": ("depot", same("BEDFORD")),
    },
    "fleetio": {
        "vehicle_name": ("vehicle", of("vehicle")),
        "started_at": ("date", at("start", US)),
        "completed_at": ("restored_at", at("end", US)),
        "meter_value": ("meter", of("km")),
        "secondary_meter_value": (None, same("")),
        "repair_priority_class": ("sort", sorted_as("Non-Scheduled", "Scheduled", "Emergency")),
        "service_tasks": ("symptom", Job.text),
        "vendor_name": (None, same("Joe's Truck and Trailer")),
        "parts": (None, of("parts")),
        "labor": (None, of("labour")),
        "amount": ("cost", of("cost")),
    },
    "assetworks": {
        "UNIQUE_WORK_ORDER_NO": ("external_id", lambda job: f"4101-2023-{job.number}"),
        "CREATE_DATE": (None, at("start", US)),
        "LOC_WORK_ORDER_LOC": (None, same(4101)),
        "WORK_ORDER_YR": (None, at("start", "%Y")),
        "JOB_TYPE": ("sort", sorted_as("REPAIR", "PM")),
        "EQ_EQUIP_NO": ("vehicle", of("vehicle")),
        "WORK_ORDER_STATUS": ("open", same("CLOSED")),
        "METER_1_READING": ("meter", of("km")),
        "DATETIME_OUT_SERVICE": ("date", at("start", ISO)),
        "DATETIME_IN_SERVICE": ("restored_at", at("end", ISO)),
        "DATETIME_CLOSED": (None, later(12, ISO)),
        "QTY_EST_HOURS": (None, same(2)),
        "REAS_FOR_REPAIR_DESC": ("then_sort", sorted_as("NORMAL WEAR", "NORMAL WEAR", "ACCIDENT")),
        "LABOR_COST": (None, of("labour")),
        "PARTS_COST": (None, of("parts")),
        "TOTAL_COST": ("cost", of("cost")),
    },
    "atlas": {
        "ID": ("external_id", of("number")),
        "Title": ("symptom", Job.text),
        "Status": ("open", same("Complete")),
        "Priority": (None, same("High")),
        "Due Date": (None, later(5, ISO)),
        "Estimated Duration": (None, same(2)),
        "Category": ("sort", sorted_as("Corrective", "Preventive", "Damage")),
        "Location Name": (None, same("North yard")),
        "Asset Name": ("vehicle", lambda job: f"Truck {job.vehicle}"),
        "Completed On": ("restored_at", at("end", ISO)),
        "Created At": ("date", at("start", ISO)),
    },
    "1c": {
        "Номер": ("external_id", lambda job: f"0000-{job.number}"),
        "Дата": ("date", at("start", f"{RU} %H:%M:%S")),
        "Организация": (None, same("ООО Автотранс")),
        "Транспортное средство": ("vehicle", lambda job: f"КАМАЗ А{job.vehicle}АА"),
        "Вид обслуживания": ("sort", sorted_as("Текущий ремонт", "ТО-2", "Ремонт после ДТП")),
        "Показания одометра": ("meter", of("km")),
        "Дата окончания": ("restored_at", at("end", f"{RU} %H:%M:%S")),
        "Причина обращения": ("symptom", lambda job: f"{russian(job)}, заявка {job.number}"),
        "Сумма документа": ("cost", lambda job: f"{job.cost},00"),
        "Ответственный": (None, same("Иванов Иван Иванович")),
    },
    "a russian journal": {
        "№ п/п": (None, lambda job: (job.number - 70_097) // 3),
        "Марка": ("model", same("ПАЗ-3205")),
        "Гос. номер": ("vehicle", lambda job: f"В{job.vehicle}ОР"),
        "Число": ("day", at("start", "%d")),
        "Месяц": ("month", at("start", "%m")),
        "Год": ("year", at("start", "%Y")),
        "Пробег, тыс. км": ("meter", lambda job: f"{job.km / 1000}".replace(".", ",")),
        "Характер неисправности": ("symptom", russian),
        "Простой, мин": ("downtime", lambda job: int(job.down * 60)),
        "Сумма, руб.": ("cost", of("cost")),
    },
    "headers that say nothing": {
        "F1": (None, of("number")),
        "F2": ("vehicle", lambda job: f"T-{job.vehicle}"),
        "F3": ("restored_at", at("end", "%Y-%m-%d")),
        "F4": ("date", at("start", "%Y-%m-%d")),
        "F5": ("meter", of("km")),
        "F6": ("sort", sorted_as("Breakdown", "Service", "Accident")),
        "F7": ("symptom", lambda job: f"{job.text()} ({job.number})"),
    },
    "a workshop's own sheet": {
        "Reg": ("vehicle", lambda job: f"AB{job.vehicle}"),
        "Make/Model": ("model", same("DAF LF")),
        "Driver": (None, lambda job: f"Driver {job.number % 7}"),
        "Date In": ("date", at("start", "%d-%b-%y")),
        "Date Out": ("restored_at", at("end", "%d-%b-%y")),
        "Odo": ("meter", lambda job: f"{job.km:,}"),
        "Eng Hrs": ("hours", of("hours")),
        "Work Carried Out": ("symptom", Job.text),
        "S/N off": ("part_off", lambda job: f"S{job.number}" * (job.sort == "failure")),
        "S/N on": ("part_on", lambda job: f"N{job.number}" * (job.sort == "failure")),
        "System": ("component", of("system")),
        "Parts £": ("parts_cost", lambda job: f"£{job.parts}.00"),
        "Labour £": ("labour_cost", lambda job: f"£{job.labour}.00"),
    },
    "a mine's downtime log": {
        "Machine": ("vehicle", lambda job: f"DT{job.vehicle}"),
        "Shift": (None, lambda job: "DN"[job.number % 2]),
        "Down Date": ("date", at("start", "%Y-%m-%d")),
        "Down Time": ("time", at("start", "%H:%M")),
        "Duration (hrs)": ("downtime", of("down")),
        "SMU": ("meter", of("hours")),
        "Planned?": ("sort", sorted_as("N", "Y")),
        "Comp.": ("component", of("system")),
        "Comments": ("notes", Job.text),
    },
    "a transit delay log": {
        "Report Date": ("date", at("start", "%d-%b-%Y")),
        "Route": (None, lambda job: job.number % 11 + 20),
        "Time": ("time", at("start", "%H:%M")),
        "Day": (None, at("start", "%A")),
        "Location": (None, same("King and Bay")),
        "Incident": ("sort", sorted_as("Mechanical", "Cleaning", "Collision")),
        "Min Delay": (None, lambda job: job.number % 30),
        "Direction": (None, same("N")),
        "Vehicle": ("vehicle", of("vehicle")),
    },
}
READINGS = {
    "fuel cards": {
        "Transaction Date": ("date", at("start", US)),
        "Transaction Time": ("time", at("start", "%I:%M %p")),
        "Post Date": (None, later(2, US)),
        "Card Number": (None, lambda job: f"7071{job.vehicle}"),
        "Custom Vehicle/Asset ID": ("vehicle", of("vehicle")),
        "Product Description": (None, same("Diesel #2")),
        "Units": (None, lambda job: job.labour / 7),
        "Total Fuel Cost": (None, of("cost")),
        "Previous Odometer": (None, lambda job: job.km - job.trip),
        "Current Odometer": ("meter", of("km")),
        "Distance Driven": (None, of("trip")),
    },
    "waybills": {
        "Номер путевого листа": (None, of("number")),
        "Дата выезда": ("date", at("start", RU)),
        "Водитель": (None, same("Петров П. П.")),
        "Гар. №": ("vehicle", of("vehicle")),
        "Показания одометра при выезде": ("meter_start", lambda job: job.km - job.trip),
        "Показания одометра при возвращении": ("meter", of("km")),
        "Общий пробег": (None, of("trip")),
        "Расход топлива, л": (None, of("labour")),
    },
    "trips": {
        "Unit": ("vehicle", of("vehicle")),
        "Day": ("date", at("start", "%Y-%m-%d")),
        "Miles": ("trip", of("trip")),
    },
    "telematics": {
        "deviceName": ("vehicle", of("vehicle")),
        "timestampUtc": ("date", at("start", "%Y-%m-%dT%H:%M:%SZ")),
        "odometerKm": ("meter", of("km")),
        "engineHours": ("hours", of("hours")),
        "speedKmh": (None, lambda job: job.number % 90),
    },
}
