"""Built-in component trees to start from. They are a usual breakdown, not any maker's parts list.

An assembly is made once and shared, so that two models that start from here pool their parts.
"""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

Words = tuple[StrOrPromise, ...]


@dataclass(frozen=True)
class Part:
    code: str
    name: StrOrPromise
    modes: Words = ()
    positions: Words = ()
    aliases: Words = ()
    safety_critical: bool = False


@dataclass(frozen=True)
class Assembly:
    code: str
    name: StrOrPromise
    parts: tuple[Part, ...]


@dataclass(frozen=True)
class Catalogue:
    name: StrOrPromise
    assemblies: tuple[Assembly, ...]


WEAR = pgettext_lazy("failure mode", "wear")
LEAK = pgettext_lazy("failure mode", "leak")
CRACK = pgettext_lazy("failure mode", "crack")
BREAK = pgettext_lazy("failure mode", "fracture")
SEIZE = pgettext_lazy("failure mode", "seizure")
CLOG = pgettext_lazy("failure mode", "clogging")
RUST = pgettext_lazy("failure mode", "corrosion")
BURST = pgettext_lazy("failure mode", "rupture")
WIRE = pgettext_lazy("failure mode", "electrical fault")
PLAY = pgettext_lazy("failure mode", "excess play")

SIDES = (pgettext_lazy("position", "left"), pgettext_lazy("position", "right"))
CORNERS = (
    pgettext_lazy("position", "front left"),
    pgettext_lazy("position", "front right"),
    pgettext_lazy("position", "rear left"),
    pgettext_lazy("position", "rear right"),
)

ENGINE = Assembly(
    "engine",
    _("Engine"),
    (
        Part("cylinder-head", _("Cylinder head"), (CRACK, LEAK)),
        Part("turbocharger", _("Turbocharger"), (WEAR, LEAK, SEIZE), aliases=(_("turbo"),)),
        Part("injection-pump", _("Injection pump"), (WEAR, LEAK), aliases=(_("fuel pump"),)),
        Part("injectors", _("Set of injectors"), (CLOG, LEAK)),
        Part("water-pump", _("Water pump"), (LEAK, WEAR), aliases=(_("coolant pump"),)),
        Part("radiator", _("Radiator"), (LEAK, CLOG)),
        Part("drive-belt", _("Drive belt"), (WEAR, BURST)),
    ),
)
TRANSMISSION = Assembly(
    "transmission",
    _("Transmission"),
    (
        Part("clutch", _("Clutch"), (WEAR, BREAK)),
        Part("gearbox", _("Gearbox"), (WEAR, LEAK, BREAK)),
        Part("propeller-shaft", _("Propeller shaft"), (PLAY, BREAK), aliases=(_("drive shaft"),)),
        Part("final-drive", _("Final drive"), (WEAR, LEAK), aliases=(_("differential"),)),
    ),
)
STEERING = Assembly(
    "steering",
    _("Steering"),
    (
        Part("steering-gear", _("Steering gear"), (PLAY, LEAK), safety_critical=True),
        Part("steering-pump", _("Power steering pump"), (LEAK, WEAR), safety_critical=True),
        Part("tie-rod-end", _("Tie rod end"), (PLAY,), SIDES, safety_critical=True),
    ),
)
BRAKES = Assembly(
    "brakes",
    _("Brakes"),
    (
        Part("brake-linings", _("Brake linings"), (WEAR,), CORNERS, (_("brake pads"),), True),
        Part("brake-chamber", _("Brake chamber"), (LEAK, SEIZE), CORNERS, safety_critical=True),
        Part("brake-valve", _("Brake valve"), (LEAK, SEIZE), safety_critical=True),
        Part("air-lines", _("Air lines"), (LEAK, BURST), safety_critical=True),
    ),
)
AIR_SUPPLY = Assembly(
    "air-supply",
    _("Air supply"),
    (
        Part("compressor", _("Compressor"), (WEAR, LEAK)),
        Part("air-dryer", _("Air dryer"), (CLOG, LEAK)),
    ),
)
RUNNING_GEAR = Assembly(
    "running-gear",
    _("Running gear"),
    (
        Part("spring", _("Suspension spring"), (BREAK, LEAK), CORNERS),
        Part("shock-absorber", _("Shock absorber"), (LEAK, WEAR), CORNERS),
        Part("hub-bearing", _("Hub bearing"), (PLAY, SEIZE), CORNERS, safety_critical=True),
        Part("tyre", _("Tyre"), (WEAR, BURST), CORNERS, safety_critical=True),
    ),
)
POWER = Assembly(
    "power-supply",
    _("Starting and charging"),
    (
        Part("alternator", _("Alternator"), (WIRE, WEAR)),
        Part("starter", _("Starter"), (WIRE, WEAR)),
        Part("battery", _("Battery"), (WIRE, LEAK)),
    ),
)
WIRING = Assembly(
    "wiring-and-lights",
    _("Wiring and lights"),
    (Part("wiring", _("Wiring"), (WIRE, RUST)), Part("lights", _("Lights"), (WIRE,))),
)
CAB = Assembly(
    "cab",
    _("Cab"),
    (Part("heater", _("Heater"), (LEAK, WIRE)), Part("wipers", _("Wipers"), (WEAR, WIRE))),
)
FRAME = Assembly(
    "frame",
    _("Frame"),
    (
        Part("side-member", _("Side member"), (CRACK, RUST), SIDES, safety_critical=True),
        Part("cross-members", _("Cross members"), (CRACK, RUST)),
    ),
)
COUPLING = Assembly(
    "coupling",
    _("Coupling and supports"),
    (
        Part("kingpin", _("Kingpin"), (WEAR, CRACK), safety_critical=True),
        Part("landing-leg", _("Landing leg"), (SEIZE, BREAK), SIDES),
    ),
)
PLATFORM = Assembly(
    "platform",
    _("Load platform"),
    (Part("floor", _("Floor"), (WEAR, BREAK)), Part("sides", _("Sides and locks"), (BREAK, RUST))),
)
SALOON = Assembly(
    "passenger-body",
    _("Passenger body"),
    (
        Part("door-drive", _("Door drive"), (SEIZE, LEAK, WIRE), ("1", "2", "3"), (), True),
        Part("air-conditioner", _("Air conditioner"), (LEAK, WIRE)),
        Part("ramp", _("Wheelchair ramp"), (SEIZE, BREAK)),
    ),
)
HYDRAULICS = Assembly(
    "hydraulics",
    _("Hydraulics"),
    (
        Part("main-pump", _("Main hydraulic pump"), (WEAR, LEAK)),
        Part("control-valve", _("Control valve"), (SEIZE, LEAK)),
        Part("boom-cylinder", _("Boom cylinder"), (LEAK,), SIDES, safety_critical=True),
        Part("arm-cylinder", _("Arm cylinder"), (LEAK,)),
        Part("bucket-cylinder", _("Bucket cylinder"), (LEAK,)),
        Part("hoses", _("Pressure hoses"), (BURST, LEAK)),
    ),
)
ATTACHMENT = Assembly(
    "attachment",
    _("Working attachment"),
    (
        Part("boom", _("Boom"), (CRACK,), safety_critical=True),
        Part("arm", _("Dipper arm"), (CRACK, PLAY)),
        Part("bucket", _("Bucket"), (WEAR, CRACK)),
        Part("bucket-teeth", _("Bucket teeth"), (WEAR, BREAK)),
    ),
)
UNDERCARRIAGE = Assembly(
    "undercarriage",
    _("Undercarriage and slewing"),
    (
        Part("track", _("Track chain"), (WEAR, BREAK), SIDES),
        Part("travel-motor", _("Travel motor"), (LEAK, WEAR), SIDES),
        Part("slewing-drive", _("Slewing drive"), (WEAR, LEAK)),
        Part("slewing-ring", _("Slewing ring"), (PLAY, CRACK), safety_critical=True),
    ),
)

ON_THE_ROAD = (ENGINE, TRANSMISSION, STEERING, BRAKES, AIR_SUPPLY, RUNNING_GEAR, POWER, WIRING, CAB)
CATALOGUES = {
    "truck": Catalogue(_("Truck"), (*ON_THE_ROAD, FRAME)),
    "trailer": Catalogue(_("Trailer"), (FRAME, COUPLING, PLATFORM, BRAKES, RUNNING_GEAR, WIRING)),
    "bus": Catalogue(_("Bus"), (*ON_THE_ROAD, SALOON)),
    "excavator": Catalogue(
        _("Excavator"), (ENGINE, HYDRAULICS, ATTACHMENT, UNDERCARRIAGE, POWER, WIRING, CAB)
    ),
}
