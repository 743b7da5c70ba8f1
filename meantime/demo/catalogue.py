"""The demo's depots, models and parts. All are invented."""

from django.utils.translation import gettext_noop as _

from meantime.demo.specs import Make, Part, Planted, Site, Supplier

TEMPERATE, ARCTIC = _("temperate"), _("arctic")

SITES = {
    site.code: site
    for site in (
        Site("CEN", _("Central"), "Europe/Moscow", TEMPERATE, 6, 13),
        Site("RIV", _("Riverside"), "Europe/Moscow", TEMPERATE, 7, 13),
        Site("LAK", _("Lakeside"), "Europe/Moscow", TEMPERATE, 5, 12, quality=0.5),
        Site("HAR", _("Harbour"), "Europe/Kaliningrad", TEMPERATE, 8, 10),
        Site("STE", _("Steppe"), "Europe/Samara", TEMPERATE, 7, 17),
        Site("FOR", _("Forest"), "Asia/Yekaterinburg", TEMPERATE, 3, 16),
        Site("HIL", _("Hillside"), "Asia/Yekaterinburg", TEMPERATE, 4, 15),
        Site("JUN", _("Junction"), "Asia/Novosibirsk", TEMPERATE, 2, 18),
        Site("POL", _("Polar mine"), "Asia/Krasnoyarsk", ARCTIC, -10, 21),
        Site("TUN", _("Tundra quarry"), "Asia/Yakutsk", ARCTIC, -9, 25),
    )
}
# Wear on each class of road, relative to the fleet's usual.
ROADS = {_("paved"): 0.85, _("gravel"): 1.0, _("dirt"): 1.35}
# Wear goes as the load factor to this power.
LOAD_EXPONENT = 1.5

CRACK, WELD, WEAR, LEAK = _("crack"), _("broken weld"), _("wear"), _("leak")
SEIZED, BROKEN, NO_SIGNAL = _("seizure"), _("fracture"), _("no signal")
SIDES = ("L", "R")
BUDGET, PREMIUM = _("Budget Parts"), _("Premium Parts")


# By 350,000 km the frame's elements fail 1.441 times, and the eight assemblies have
# L₀ = 135, 243, 340, 260, 130, 105, 380 and 395 thousand km, as published for the KZAP-9370.
TRAILER = (
    Part("PLATFORM", _("Platform")),
    Part(
        "FLOOR",
        _("Floor boards"),
        "PLATFORM",
        2.4,
        (260, 420),
        renewals=1.093,
        hours=6,
        modes=(WEAR, BROKEN),
    ),
    Part(
        "SIDEBOARD",
        _("Side board"),
        "PLATFORM",
        1.3,
        (120, 180),
        renewals=1.5,
        positions=SIDES,
        modes=(CRACK, BROKEN),
    ),
    Part("FRAME", _("Frame")),
    Part(
        "SIDE-MEMBER",
        _("Side member"),
        "FRAME",
        2.8,
        (900, 2600),
        renewals=0.229,
        hours=16,
        modes=(CRACK, WELD),
        safety_critical=True,
    ),
    Part(
        "CROSS-MEMBER",
        _("Cross member"),
        "FRAME",
        2.5,
        (400, 900),
        renewals=0.257,
        hours=9,
        modes=(CRACK, WELD),
    ),
    Part(
        "KINGPIN-PLATE",
        _("Kingpin plate"),
        "FRAME",
        3.0,
        (450, 2200),
        renewals=0.262,
        hours=10,
        modes=(WEAR, CRACK),
        safety_critical=True,
    ),
    Part(
        "SPRING-HANGER",
        _("Spring hanger"),
        "FRAME",
        2.2,
        (200, 700),
        renewals=0.323,
        hours=6,
        modes=(WELD, CRACK),
    ),
    Part(
        "OUTRIGGER",
        _("Outrigger"),
        "FRAME",
        1.8,
        (140, 260),
        renewals=0.370,
        hours=4,
        modes=(WELD,),
    ),
    Part(
        "LANDING-GEAR",
        _("Landing gear"),
        "",
        1.6,
        (300, 520),
        renewals=1.029,
        hours=4,
        modes=(SEIZED, BROKEN),
    ),
    Part("AXLES", _("Axles")),
    Part(
        "HUB-BEARING",
        _("Hub bearing"),
        "AXLES",
        2.9,
        (140, 1100),
        renewals=1.346,
        positions=SIDES,
        hours=5,
        modes=(WEAR, SEIZED),
        safety_critical=True,
    ),
    Part("SUSPENSION", _("Spring suspension")),
    Part(
        "LEAF-SPRING",
        _("Leaf spring"),
        "SUSPENSION",
        3.1,
        (210, 950),
        renewals=1.7,
        positions=SIDES,
        hours=5,
        modes=(BROKEN, CRACK),
        suppliers=(Supplier(BUDGET, 0.8, 0.8), Supplier(PREMIUM, 1.25, 1.1)),
    ),
    Part(
        "TORQUE-ROD", _("Torque rod"), "SUSPENSION", 2.0, (90, 330), renewals=0.992, modes=(WEAR,)
    ),
    Part("BRAKES", _("Brakes")),
    Part(
        "BRAKE-LINING",
        _("Brake lining"),
        "BRAKES",
        4.0,
        (110, 480),
        renewals=2.1,
        positions=SIDES,
        modes=(WEAR,),
        safety_critical=True,
    ),
    Part(
        "BRAKE-VALVE",
        _("Brake valve"),
        "BRAKES",
        1.5,
        (130, 420),
        renewals=1.233,
        hours=2,
        modes=(LEAK, SEIZED),
        safety_critical=True,
    ),
    Part(
        "WIRING",
        _("Wiring and lamps"),
        "",
        1.0,
        (40, 60),
        renewals=0.921,
        hours=1.5,
        modes=(NO_SIGNAL,),
    ),
    Part("COUPLING", _("Air coupling"), "", 0.85, (30, 70), renewals=0.886, hours=1, modes=(LEAK,)),
)
DUMP_TRUCK = (
    Part("ENGINE", _("Engine")),
    Part(
        "INJECTOR",
        _("Fuel injector"),
        "ENGINE",
        2.2,
        (150, 420),
        scale=120_000,
        positions=("1", "2", "3", "4"),
        hours=2.5,
        modes=(SEIZED, LEAK),
    ),
    Part(
        "WATER-PUMP",
        _("Water pump"),
        "ENGINE",
        2.6,
        (200, 1300),
        scale=55_000,
        hours=5,
        modes=(LEAK, SEIZED),
    ),
    Part(
        "FAN-BELT",
        _("Fan belt"),
        "ENGINE",
        3.5,
        (25, 380),
        scale=52_000,
        hours=1,
        modes=(BROKEN,),
        interval=32_000,
    ),
    Part(
        "TURBO",
        _("Turbocharger"),
        "ENGINE",
        1.9,
        (1100, 2600),
        scale=260_000,
        hours=8,
        modes=(WEAR, SEIZED),
    ),
    Part(
        "STEERING-JOINT",
        _("Steering joint"),
        "",
        4.5,
        (120, 900),
        scale=45_300,
        hours=4,
        modes=(WEAR, BROKEN),
        safety_critical=True,
    ),
    Part(
        "TIPPER-HOSE",
        _("Tipper hose"),
        "",
        1.4,
        (60, 300),
        scale=85_000,
        hours=2,
        modes=(LEAK, CRACK),
        cold=0.045,
    ),
    Part(
        "BATTERY",
        _("Battery"),
        "",
        1.8,
        (220, 340),
        scale=140_000,
        hours=1,
        modes=(NO_SIGNAL,),
        cold=0.04,
    ),
)
EXCAVATOR = (
    Part("BUCKET", _("Bucket")),
    Part(
        "TEETH",
        _("Bucket teeth"),
        "BUCKET",
        6.0,
        (500, 800),
        scale=590,
        hours=2,
        modes=(WEAR, BROKEN),
        suppliers=(Supplier(PREMIUM, 1.0, 1.0), Supplier(BUDGET, 0.8, 0.8)),
    ),
    Part(
        "BUCKET-PIN", _("Bucket pin"), "BUCKET", 3.0, (260, 900), scale=4200, hours=4, modes=(WEAR,)
    ),
    Part("HYDRAULICS", _("Hydraulics")),
    Part(
        "MAIN-PUMP",
        _("Main pump"),
        "HYDRAULICS",
        2.3,
        (4200, 11_000),
        scale=9500,
        positions=("1", "2"),
        hours=18,
        modes=(WEAR, LEAK),
    ),
    Part(
        "BOOM-HOSE",
        _("Boom hose"),
        "HYDRAULICS",
        1.1,
        (90, 350),
        scale=3200,
        hours=2,
        modes=(LEAK,),
        cold=0.04,
    ),
    Part(
        "TRACK-ROLLER",
        _("Track roller"),
        "",
        3.4,
        (380, 1000),
        scale=7000,
        positions=SIDES,
        hours=6,
        modes=(WEAR, SEIZED),
    ),
)
BUS = (
    Part(
        "ECU",
        _("Engine control unit"),
        "",
        0.9,
        (900, 1400),
        scale=330_000,
        hours=4,
        modes=(NO_SIGNAL,),
    ),
    Part(
        "DOOR-DRIVE",
        _("Door drive"),
        "",
        1.7,
        (240, 520),
        scale=190_000,
        positions=("1", "2"),
        hours=2.5,
        modes=(SEIZED, NO_SIGNAL),
    ),
    Part(
        "COMPRESSOR",
        _("Air compressor"),
        "",
        2.5,
        (520, 1700),
        scale=240_000,
        hours=6,
        modes=(WEAR, LEAK),
        safety_critical=True,
    ),
)
AIR_SPRING = Part(
    "AIR-SPRING",
    _("Air spring"),
    "",
    2.8,
    (160, 600),
    scale=210_000,
    positions=SIDES,
    modes=(LEAK,),
)

ROAD_SERVICES = (("S1", 20_000, 3.0), ("S2", 60_000, 9.0))
BUS_SERVICES = (("S1", 15_000, 4.0), ("S2", 60_000, 14.0))


def bus(code: str, name: str, vehicles: dict[str, int], ages: tuple[float, float]) -> Make:
    parts = BUS if code == "CB-9" else (*BUS, AIR_SPRING)
    prefix = f"B{code[3:]}"
    return Make(
        code, name, "km", 600_000, 190, vehicles, ages, parts, BUS_SERVICES, prefix, 22, 150_000, 24
    )


MAKES = (
    Make(
        "ST-20",
        _("Semi-trailer ST-20"),
        "km",
        normative_life=350_000,
        daily_usage=215,
        vehicles=dict.fromkeys(list(SITES)[:8], 20),
        ages=(2.5, 5.5),
        parts=TRAILER,
        services=ROAD_SERVICES,
        prefix="T20",
        mean_speed=45,
        roads=True,
    ),
    Make(
        "ST-24",
        _("Semi-trailer ST-24"),
        "km",
        normative_life=350_000,
        daily_usage=230,
        vehicles={"CEN": 16, "RIV": 12, "HAR": 12},
        ages=(1.5, 4),
        parts=TRAILER,
        services=ROAD_SERVICES,
        prefix="T24",
        mean_speed=48,
        durability=1.2,
    ),
    Make(
        "DT-30",
        _("Arctic dump truck DT-30"),
        "km",
        normative_life=300_000,
        daily_usage=150,
        vehicles={"POL": 28, "TUN": 22},
        ages=(3, 5),
        parts=DUMP_TRUCK,
        services=(("S1", 8000, 5.0), ("S2", 32_000, 16.0)),
        prefix="D",
        mean_speed=20,
    ),
    Make(
        "EX-45",
        _("Excavator EX-45"),
        "h",
        normative_life=24_000,
        daily_usage=11,
        vehicles={"POL": 7, "TUN": 7},
        ages=(2, 4),
        parts=EXCAVATOR,
        services=(("S1", 250, 3.0), ("S2", 1000, 10.0)),
        prefix="E",
    ),
    bus("CB-9", _("City bus CB-9"), {"CEN": 18, "HAR": 12}, (1.5, 4.5)),
    bus("CB-12", _("City bus CB-12"), {"CEN": 20, "RIV": 16}, (1, 4)),
    bus("CB-18", _("Articulated bus CB-18"), {"CEN": 12}, (0.2, 0.7)),
)

POOR_DEPOT = "LAK"
MODIFICATION = Planted("DT-30", "WATER-PUMP", days=730, factor=2.0)
BAD_BATCH = Planted("DT-30", "INJECTOR", days=110, factor=0.03, depot="POL")
# These vehicles wear everything this many times as fast.
LEMONS = {"T20-007": 2.3, "D-011": 2.0}
