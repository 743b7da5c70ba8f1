"""Each kind of awkward file, in an input of its own."""

import io
from datetime import date

import pytest
import xlsxwriter
from django.core.management import CommandError

from fleet.models.catalogue import Component
from fleet.models.records import Action, Failure, Reading
from fleet.models.vehicles import Vehicle
from reliability.history import load_history


def history_of(code):
    return load_history(Vehicle.objects.get(code=code).model_id)


def workbook(sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def hours_down():
    spells = Failure.objects.order_by("date").values_list("date", "restored_at")
    return [(end - start).total_seconds() / 3600 for start, end in spells]


@pytest.mark.parametrize(
    ("header", "cells", "hours"),
    [
        ("Downtime (min)", ["90", "30"], [1.5, 0.5]),
        ("Days off road", ["2", "0.5"], [48, 12]),
        ("Downtime", ["1:30", "26:00"], [1.5, 26]),
        ("Простой", ["2 дн 4 ч", "45 мин"], [52, 0.75]),
        ("Breakdown hrs", ["3", "4"], [3, 4]),
        ("Repair time (days)", ["1", "2"], [24, 48]),
        ("Downtime", ["3", "4"], [3, 4]),
    ],
)
def test_downtime_is_read_in_any_unit(load, header, cells, hours):
    load("auto", f"Bus,Date,{header}\n7,2024-03-01,{cells[0]}\n7,2024-03-20,{cells[1]}\n")
    assert hours_down() == hours


def test_a_date_is_joined_from_its_pieces(load):
    load("auto", "Truck,Year,Month,Day,Fault\nT1,2023,March,7,no start\nT1,2023,Dec,24,leak\n")
    days = [
        moment.date() for moment in Failure.objects.order_by("date").values_list("date", flat=True)
    ]
    assert days == [date(2023, 3, 7), date(2023, 12, 24)]


@pytest.mark.parametrize("titled", [False, True])
def test_the_vehicle_is_taken_from_the_name_or_the_title_of_its_sheet(load, titled):
    def sheet(code, *jobs):
        rows = [[f"2024-03-{13 + n}", job, 1000 + 90 * n] for n, job in enumerate(jobs)]
        return [
            *[[f"Service history, unit no. {code}"]] * titled,
            ["Date", "Job", "Odometer"],
            *rows,
        ]

    names = ("Sheet1", "Sheet2") if titled else ("KX-1", "KX-2")
    tables = sheet("KX-1", "Repair", "Service"), sheet("KX-2", "Repair", "Repair")
    load("auto", workbook(dict(zip(names, tables, strict=True))))
    assert sorted(Failure.objects.values_list("vehicle__code", flat=True)) == [
        "KX-1",
        "KX-2",
        "KX-2",
    ]
    assert Action.objects.get().vehicle.code == "KX-1"


def test_a_list_of_components_is_one_stop_that_shares_the_cost(load):
    table = 'Van,Date,Parts,Cost\nV1,2024-03-01,"Belt; Pump",90\nV1,2024-04-01,Pump,50\n'
    load("auto", table)
    assert sorted(Failure.objects.values_list("component__code", "cost")) == [
        ("Belt", 45),
        ("Pump", 45),
        ("Pump", 50),
    ]
    assert history_of("V1").failures == 2
    assert "created 0" in load("auto", table)


def test_components_that_look_alike_are_merged_only_when_asked(load):
    names = ["Water pump", "Water pump", "Waterpump", "Water pumps", "Fuel pump"]
    table = "Bus,Date,Component\n" + "".join(
        f"7,2024-03-{13 + n},{x}\n" for n, x in enumerate(names)
    )
    offer = load("auto", table, "--dry-run")
    assert "“Waterpump” → “Water pump”" in offer
    assert "--merge-alike" in offer
    assert "components 4" in offer
    load("auto", table, "--merge-alike")
    assert sorted(Component.objects.values_list("code", flat=True)) == ["Fuel pump", "Water pump"]


def test_trips_of_a_later_file_go_on_from_the_earlier_ones(load):
    head = "Гаражный номер;Дата;Пробег за смену, км\n"
    load("auto", f"{head}12;13.02.2024;150\n12;14.02.2024;90\n")
    load("auto", f"{head}12;14.03.2024;60\n12;13.03.2024;200\n")
    assert history_of("12").exposure == 500


def test_a_meter_with_no_dates_gives_usage(load):
    said = load(
        "auto",
        "Rig,Engine hours,Component\nR1,100,A\nR1,350,B\nR2,80,A\n",
        "--from-new --map vehicle=Rig",
    )
    assert "The file has no dates" in said
    assert history_of("R1").exposure == 430


def test_the_unit_chooses_between_two_meters(load):
    table = "Loader,Date,Odometer,Hour meter\nL1,2024-01-13,500,10\nL1,2024-02-13,900,70\n"
    load("auto", table, "--set unit=h")
    assert history_of("L1").exposure == 60


def test_a_lone_column_of_hours_is_no_second_meter(load):
    load(
        "failures",
        "vehicle,date,hours\nA,2024-01-13,3\n",
        "--create-missing --set model=M --set depot=D",
    )
    assert Failure.objects.values_list("meter", "hours").get() == (None, None)


def test_an_odometer_among_commas_is_in_thousands(load):
    assert "mark thousands" in load("auto", 'Car,Date,Odometer\nC,2024-01-13,"61,500"\n')
    assert Reading.objects.get().meter == 61_500


def test_a_stored_code_with_another_unit_is_never_joined_in_silence(load):
    load("auto", "Machine,Date,Fault\nA,2010-01-15,leak\n")
    loader = "Machine,Date,Engine hours,Fault\nA,2024-01-15,16,no start\n"
    with pytest.raises(CommandError, match=r"--prefix.*--same-vehicles"):
        load("auto", loader)
    assert Failure.objects.count() == 1
    load("auto", loader, "--prefix L-")
    assert dict(Vehicle.objects.values_list("code", "unit")) == {"A": "d", "L-A": "h"}


def test_a_list_of_vehicles_is_not_taken_for_failures(load):
    table = "Unit #,Description,Make,Model,Category,In Service Date,Last Service\n"
    table += "11,Dump truck,Mack,Granite,Heavy,2019-05-13,2024-01-20\n"
    table += "12,Pickup truck,Ford,F-250,Light,2021-07-19,2024-02-21\n"
    load("auto", table)
    assert sorted(Vehicle.objects.values_list("code", "model__code", "in_service_on")) == [
        ("11", "Granite", date(2019, 5, 13)),
        ("12", "F-250", date(2021, 7, 19)),
    ]


def test_a_log_of_one_vehicle_asks_which_it_is(load):
    table = "Date,Odometer,Description,Notes,Cost\n3/14/2024,51200,Oil change,,$60.00\n"
    table += "4/20/2024,52900,Replace broken coil,,$210.00\n"
    with pytest.raises(CommandError, match="--set vehicle=VALUE"):
        load("auto", table)
    load("auto", table, "--set vehicle=Civic")
    assert (Action.objects.get().cost, Failure.objects.get().cost) == (60, 210)


def test_a_meter_rises_within_each_sheet_and_the_title_names_the_vehicle(load):
    def sheet(plate, start):
        rows = [[f"2024-0{n}-15", start + 1000 * n, "Repair"] for n in range(1, 9)]
        return [[f"{plate} - DYNA"], ["Date", "Mileage", "Cat"], *rows]

    load("auto", workbook({"14 ft (6yrs)": sheet("GB1K", 90_000), "Van 2 t": sheet("YN7P", 500)}))
    assert sorted(Vehicle.objects.values_list("code", flat=True)) == ["GB1K", "YN7P"]
    assert history_of("GB1K").exposure == 14_000


def test_a_meter_may_show_its_unit_in_each_cell_but_not_another(load):
    rows = [f'T1,2024-0{n}-15,"6{n},500 mi",leak' for n in range(1, 5)]
    table = "\n".join(["Truck,Date,Meter,Fault", *rows])
    with pytest.raises(CommandError):
        load("auto", f"{table}\nT2,2024-05-15,120 hr,leak")
    assert "“120 hr” is not a number" in load.errors.getvalue()
    load("auto", table)
    assert (Vehicle.objects.get().unit, history_of("T1").exposure) == ("mi", 3000)


def test_a_stop_with_one_date_and_two_times_may_end_the_next_day(load):
    load("auto", "Truck,Date,From,To\nT1,2024-03-13,08:00,10:30\nT1,2024-03-20,22:00,03:00\n")
    assert hours_down() == [2.5, 5]


def test_downtime_that_agrees_with_the_dates_is_in_days(load):
    table = "Bus,Failed,Restored,Downtime\n7,2024-03-13,2024-03-16,3\n7,2024-04-13,2024-04-22,9\n"
    assert "taken to be in days" in load("auto", table)
    assert hours_down() == [72, 216]


def test_times_between_failures_add_up_to_a_meter(load):
    load("auto", "Machine,TBF (h),TTR (h)\nA,30,1\nB,5,2\nA,12.5,4\nB,70,1\n", "--from-new")
    assert sorted(Failure.objects.values_list("meter", "fix_hours")) == [
        *((5, 2), (30, 1), (42.5, 4), (75, 1))
    ]
    assert (Vehicle.objects.first().unit, history_of("A").exposure) == ("h", 117.5)


@pytest.mark.parametrize("heading", ["", ",,\n"])
def test_a_vehicle_that_is_named_once_holds_for_the_rows_below(load, heading):
    blocks = (
        code + heading + "".join(f",2024-03-{day},leak\n" for day in days)
        for code, days in (("T1", (13, 14, 15)), ("T2", (16, 17)))
    )
    table = "Truck,Date,Fault\n" + "".join(blocks)
    assert "taken for the value above it" in load("auto", table)
    codes = Failure.objects.order_by("date").values_list("vehicle__code", flat=True)
    assert list(codes) == ["T1"] * 3 + ["T2"] * 2
    assert "unchanged 5" in load("failures", table, "--fill-down Truck --map symptom=Fault")


def test_a_waybill_with_a_header_of_two_storeys_and_idle_time(load):
    rows = [
        ["Реестр путевых листов"],
        ["Дата", "Гос. номер", "Показания спидометра", "", "Простой, ч"],
        ["", "", "при выезде", "при возвращении", ""],
        [1, 2, 3, 4, 5],
        *([f"1{n}.03.2024", "К1", 100 * n, 100 * n + 100, 1] for n in range(3, 8)),
    ]
    load("auto", workbook({"Лист1": rows}))
    assert (Failure.objects.count(), history_of("К1").exposure) == (0, 500)


def test_planned_cost_is_not_taken_for_what_was_spent(load):
    load("auto", "Equipment,Bas. start date,TotalPlnndCosts,Total act.costs\nE1,2024-03-13,80,95\n")
    assert Failure.objects.get().cost == 95


def test_a_fuel_card_and_its_holder_are_one_vehicle(load):
    rows = (f"2024-03-1{n};70{v};К{v}МН;ДТ;{v * 5000 + n * 100}" for n in range(5) for v in (1, 2))
    load("auto", "\n".join(["Дата;Карта;Держатель;Топливо;Одометр", *rows]))
    assert history_of("К1МН").exposure == 800


def test_rows_taken_for_readings_for_want_of_a_clue_can_be_called_failures(load):
    table = "Vehicle,Date,Odometer\n7,2024-03-13,100\n7,2024-03-20,900\n"
    assert "[--set kind=failure]" in load("auto", table, "--dry-run")
    load("auto", table, "--set kind=failure")
    assert (Failure.objects.count(), Reading.objects.count()) == (2, 0)


@pytest.mark.parametrize(
    ("header", "cells", "usage"),
    [
        ("Hours Worked,Idle Hours", ["7,1", "9,2", "5,0"], (21, "h")),
        ("Opening HMR,Closing HMR", ["10,17", "17,26", "26,31"], (21, "h")),
        (
            "Одометр (выезд),Одометр (заезд),Вид работ",
            ["10,90,Перевозка", "90,95,Перевозка", "95,160,Перевозка"],
            (150, "km"),
        ),
    ],
)
def test_a_log_of_shifts_holds_no_failures(load, header, cells, usage):
    rows = (f"X1,2024-03-{day},{each}" for day, each in enumerate(cells, 13))
    load("auto", "\n".join([f"Machine,Date,{header}", *rows]))
    assert not Failure.objects.exists()
    assert (history_of("X1").exposure, Vehicle.objects.get().unit) == usage


def test_a_date_and_a_cost_are_known_by_their_values_under_odd_headers(load):
    load("auto", "Trailer,Changed On,Item,Paid\nT,2024-03-13,Tyre,£90\nT,2024-05-13,Lamp,£5.50\n")
    cards = Failure.objects.order_by("date").values_list("date__month", "component__code", "cost")
    assert list(cards) == [(3, "Tyre", 90), (5, "Lamp", 5.5)]


def test_files_of_one_name_share_a_model_only_if_they_share_their_headers(load):
    load("auto", "Bus,Date,Fault\nB1,2024-03-13,leak\n")
    load("auto", "Asset,Opened,Complaint\nX1,2024-03-13,leak\n")
    load("auto", "Bus,Date,Fault\nB2,2024-03-13,leak\n")
    models = dict(Vehicle.objects.values_list("code", "model__code"))
    assert models == {"B1": "table", "X1": "table 2", "B2": "table"}


def two_days(header, cells):
    """A vehicle's two rows, under the given headers."""
    rows = zip(("2024-03-13", "2024-03-20"), cells.split(" // "), strict=True)
    return f"Bus;Date;{header}\n" + "".join(f"7;{day};{row}\n" for day, row in rows)


@pytest.mark.parametrize(
    ("header", "cells", "costs"),
    [
        ("Parts;Labor;Sublet", "10;20;400 // 5;5;0", [430, 10]),
        ("LABOR_COST;PARTS_COST;COMML_COST", "10;20;400 // 5;5;90", [430, 100]),
        ("Parts;Labor;Sublet;Total", "10;20;400;450 // 5;5;0;11", [450, 11]),
        ("Part cost;Service cost", "300;40 // 5;20", [340, 25]),
        ("Part cost;Service cost", "300;340 // 5;25", [340, 25]),
        ("Сумма за запчасти;Сумма за работу", "300;40 // 5;20", [340, 25]),
        ("Downtime cost;Repair cost", "900;40 // 700;20", [40, 20]),
        ("ACTLABCOST;ACTMATCOST;ACTSERVCOST", "10;20;400 // 5;5;0", [430, 10]),
        ("Cost (k$)", "1.5 // 0.2", [1500, 200]),
        ("TotSum (plan);TotSum (actual)", "1;40 // 1;20", [40, 20]),
    ],
)
def test_a_cost_is_the_total_or_the_sum_of_its_shares(load, header, cells, costs):
    load("auto", two_days(header, cells))
    assert list(Failure.objects.order_by("date").values_list("cost", flat=True)) == costs


@pytest.mark.parametrize(
    ("header", "cells", "hours"),
    [
        ("Start time;End time", "0600;1800 // 2200;400", [12, 6]),
        ("Время отказа;Время устранения", "08.15;10.45 // 13.00;13.30", [2.5, 0.5]),
        ("Down time (min)", "120 // 30", [2, 0.5]),
    ],
)
def test_times_of_day_need_no_colon(load, header, cells, hours):
    load("auto", two_days(header, cells))
    assert hours_down() == hours


def test_times_that_stand_apart_from_their_dates_are_joined_to_them(load):
    load("auto", "Bus,Down Date,Up Date,Down Time,Up Time\n7,2025-06-17,2025-06-18,22:00,04:00\n")
    assert hours_down() == [6]


@pytest.mark.parametrize(
    ("header", "cells", "kinds"),
    [
        ("Job type;Accident?", "Repair;X // Repair;", ["damage", "failure"]),
        ("Job type;At fault accident", "Repair;N // Repair;Y", ["failure", "damage"]),
        ("Job type", "Defect // Service", ["failure"]),
        ("Job type", "Defect // Breakdown", ["defect", "failure"]),
        ("Odometer;Failure", "5000;0 // 6000;1", ["failure"]),
        ("Причина схода", "Болезнь водителя // Течь масла", ["failure"]),
        ("Work", "Full service // New clutch", ["failure"]),
        ("Work type", "Service call // Inspection defect", ["failure", "failure"]),
        ("Вид ремонта", "Текущий // После аварии", ["failure", "damage"]),
        ("Odometer;Route;Problem", "5000;7;no start // 6000;9;door", ["failure", "failure"]),
        ("Odometer;Gallons;Description", "5000;70;ULSD // 6000;90;Diesel No. 2", []),
        ("Category", "Tolls // Repairs", ["failure"]),
        ("Job type", "PMB // Repair", ["failure"]),
        ("Auftragsart", "Unfallschaden // Instandsetzung", ["damage", "failure"]),
        ("Пробег;Поломка", "5000;Стартер // 6000;Рессора", ["failure", "failure"]),
    ],
)
def test_what_is_a_failure_is_told_in_many_ways(load, header, cells, kinds):
    load("auto", two_days(header, cells))
    assert list(Failure.objects.order_by("date").values_list("kind", flat=True)) == kinds


@pytest.mark.parametrize("header", ["Parts replaced", "Defects", "Type of failure", "Запчасть"])
def test_short_names_of_what_failed_are_components(load, header):
    rows = enumerate(["Belt", "Pump", "Pump/Belt"], 1)
    text = "".join(f"7,2024-0{n}-13,{n}0000,{cell}\n" for n, cell in rows)
    load("auto", f"Bus,Date,Miles,{header}\n{text}")
    assert (Component.objects.count(), Failure.objects.count()) == (2, 4)


@pytest.mark.parametrize(
    ("header", "cells", "usage"),
    [
        ("Пробег, км", "100 150 200 210 90", 750),
        ("Litres;Km since last fill", "50;410 40;300 45;380 30;250", 1340),
        ("Odo1;Odo2", "5000;5100 5100;5250 5250;5300", 300),
        ("Одометр нач.;Одометр кон.", "5000;5100 5100;5250", 250),
        ("Opening HMR;Closing HMR;Breakdown hrs", "500;508;0 508;513;3", 13),
        ("Отработано, ч;Простой, ч", "8;0 5;3 8;0 7;1", 28),
    ],
)
def test_the_usage_of_each_day_is_added_up(load, header, cells, usage):
    rows = "".join(f"7;2024-03-{day};{row}\n" for day, row in enumerate(cells.split(), 13))
    load("auto", f"Bus;Date;{header}\n{rows}")
    assert history_of("7").exposure == usage


def test_a_new_vehicles_meter_with_a_slip_is_not_taken_for_trips(load):
    meters = enumerate([999, 200, 420, 610, 800, 1000, 1210, 1400], 1)
    load("auto", "Van,Date,Mileage\n" + "".join(f"7,2023-0{n}-20,{m}\n" for n, m in meters))
    assert history_of("7").exposure == 1200


def test_a_numbered_list_on_one_line_is_split(load):
    load("auto", two_days("Fault codes", "1) Door 2) Lamp // 1. Lamp 2. Oil/air filter"))
    assert (Component.objects.count(), Failure.objects.count()) == (3, 4)
