"""Built-in component trees to start from. They are a usual breakdown, not any maker's parts list.

An assembly is made once and shared, so that two models that start from here pool their parts.
"""

from dataclasses import dataclass, replace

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
        Part("cooling-fan", _("Cooling fan"), (BREAK, SEIZE)),
        Part("air-intake", _("Air intake"), (CLOG, LEAK)),
        Part("exhaust", _("Exhaust system"), (CRACK, LEAK, CLOG)),
        Part("fuel-supply", _("Fuel tank and lines"), (LEAK, CLOG)),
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
CONTROLS = Assembly(
    "electronics",
    _("Instruments and electronics"),
    (
        Part("instruments", _("Gauges and alarms"), (WIRE,)),
        Part("sensors", _("Sensors and switches"), (WIRE,)),
        Part("control-unit", _("Control unit"), (WIRE,)),
        Part("radio", _("Radio and cameras"), (WIRE,)),
    ),
)
CLIMATE = Assembly(
    "air-conditioning",
    _("Air conditioning"),
    (
        Part("refrigerant-compressor", _("Refrigerant compressor"), (LEAK, SEIZE)),
        Part("condenser", _("Condenser and evaporator"), (LEAK, CLOG)),
    ),
)
GREASING = Assembly(
    "greasing",
    _("Greasing system"),
    (
        Part("grease-pump", _("Grease pump"), (WEAR, SEIZE)),
        Part("grease-lines", _("Grease lines and injectors"), (BREAK, CLOG, LEAK)),
    ),
)
FIRE = Assembly("fire-suppression", _("Fire suppression"), ())
CAB = Assembly(
    "cab",
    _("Cab"),
    (
        Part("heater", _("Heater"), (LEAK, WIRE)),
        Part("wipers", _("Wipers"), (WEAR, WIRE)),
        Part("seat", _("Seat and belt"), (WEAR, BREAK)),
        Part("glazing", _("Glass and mirrors"), (CRACK,)),
        Part("doors", _("Doors and locks"), (BREAK, SEIZE)),
    ),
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
        Part("oil-cooler", _("Hydraulic oil cooler"), (LEAK, CLOG)),
        Part("hydraulic-tank", _("Hydraulic tank and filters"), (LEAK, CLOG)),
        Part("pilot-controls", _("Pilot controls"), (LEAK, SEIZE)),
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
        Part("idler", _("Idler and track adjuster"), (WEAR, LEAK), SIDES),
        Part("rollers", _("Track rollers"), (WEAR, LEAK), SIDES),
        Part("sprocket", _("Sprocket"), (WEAR, BREAK), SIDES),
        Part("slewing-drive", _("Slewing drive"), (WEAR, LEAK)),
        Part("slewing-ring", _("Slewing ring"), (PLAY, CRACK), safety_critical=True),
    ),
)
PUMP_DRIVE = Assembly("pump-drive", _("Pump drive"), ())
ACCESS = Assembly("access", _("Ladders, rails and guards"), ())
BODY = Assembly("bodywork", _("Bodywork"), ())

# A light vehicle shares these assemblies with a heavy one, and has parts of its own in them.
LIGHT_ENGINE = replace(
    ENGINE,
    parts=(
        *ENGINE.parts,
        Part("ignition", _("Spark plugs and coils"), (WEAR, WIRE)),
        Part("timing-drive", _("Timing belt or chain"), (WEAR, BURST)),
    ),
)
LIGHT_TRANSMISSION = replace(
    TRANSMISSION,
    parts=(*TRANSMISSION.parts, Part("cv-joint", _("CV joint"), (WEAR, PLAY), SIDES)),
)
LIGHT_BRAKES = replace(
    BRAKES,
    parts=(
        BRAKES.parts[0],
        Part("brake-disc", _("Brake disc or drum"), (WEAR, CRACK), CORNERS, safety_critical=True),
        Part("brake-caliper", _("Brake caliper"), (SEIZE, LEAK), CORNERS, safety_critical=True),
        Part("master-cylinder", _("Brake master cylinder"), (LEAK,), safety_critical=True),
        Part("parking-brake", _("Parking brake"), (SEIZE, WEAR), safety_critical=True),
    ),
)
LIGHT_RUNNING_GEAR = replace(
    RUNNING_GEAR,
    parts=(
        *RUNNING_GEAR.parts,
        Part("suspension-arm", _("Suspension arm"), (PLAY,), CORNERS, safety_critical=True),
        Part("anti-roll-bar", _("Anti-roll bar"), (PLAY, BREAK)),
    ),
)

COMMON = (POWER, WIRING, CONTROLS, CAB)
HEAVY = (ENGINE, TRANSMISSION, STEERING, BRAKES, AIR_SUPPLY, RUNNING_GEAR)
LIGHT = (LIGHT_ENGINE, LIGHT_TRANSMISSION, STEERING, LIGHT_BRAKES, LIGHT_RUNNING_GEAR)
ON_THE_ROAD = (*HEAVY, *COMMON, BODY)
DIGGING = (ENGINE, PUMP_DRIVE, HYDRAULICS, ATTACHMENT, UNDERCARRIAGE, FRAME, ACCESS)
CATALOGUES = {
    "truck": Catalogue(_("Truck"), (*ON_THE_ROAD, FRAME, CLIMATE, GREASING)),
    "trailer": Catalogue(
        _("Trailer"), (FRAME, COUPLING, PLATFORM, BRAKES, RUNNING_GEAR, WIRING, BODY)
    ),
    "bus": Catalogue(_("Bus"), (*ON_THE_ROAD, SALOON, FIRE)),
    "excavator": Catalogue(_("Excavator"), (*DIGGING, *COMMON, CLIMATE, GREASING, FIRE)),
    "car": Catalogue(_("Car"), (*LIGHT, *COMMON, CLIMATE, BODY)),
    "van": Catalogue(_("Van"), (*LIGHT, *COMMON, CLIMATE, BODY, PLATFORM)),
}
