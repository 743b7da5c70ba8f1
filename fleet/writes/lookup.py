"""Finds what a row's codes name, remembers it, and creates what the origin may create."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from fleet.codes import key_of
from fleet.kinds.base import Row
from fleet.kinds.origin import Origin
from fleet.models.catalogue import Component, Fitment, Unit, VehicleModel, convertible
from fleet.models.depots import Depot
from fleet.models.vehicles import Vehicle
from fleet.queries.prepared import columns_of, fetch, instances_in
from fleet.queries.statements import rows_of
from fleet.writes.inserting import insert_coded
from fleet.writes.outcomes import refuse

FITTING = ("positions", "preventive_cost", "failure_cost", "safety_critical")
OF_ONE_RECORD = {"vehicle": Vehicle, "depot": Depot, "component": Component, "fitment": Fitment}


@cache
def _of_one_record() -> str:
    columns = ", ".join(columns_of(model, alias) for alias, model in OF_ONE_RECORD.items())
    return f"""
    SELECT {columns}, EXISTS (SELECT FROM fleet_transfer WHERE vehicle_id = vehicle.id)
    FROM fleet_vehicle AS vehicle JOIN fleet_depot AS depot ON depot.id = vehicle.first_depot_id
    LEFT JOIN fleet_component AS component ON component.key = %s
    LEFT JOIN fleet_fitment AS fitment
        ON fitment.model_id = vehicle.model_id AND fitment.component_id = component.id
    WHERE vehicle.key = %s"""


class Lookup:
    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        self.allowed = None if origin.actor is None else origin.actor.depot_ids
        self.created: Counter[str] = Counter()
        self.created_ids: list[tuple[str, int]] = []
        self.changed: set[int] = set()
        self._known: dict[tuple[Any, Any], Any] = {}

    def may_use(self, depot_id: int) -> bool:
        return self.allowed is None or depot_id in self.allowed

    @contextmanager
    def undone_on_error(self) -> Iterator[None]:
        """Forget what was created or changed inside a block that the database rolls back."""
        before, count = self.created.copy(), len(self.created_ids)
        try:
            yield
        except Exception:
            self._known.clear()
            self.created = before
            del self.created_ids[count:]
            raise

    def existing(self, model: Any, code: str) -> Any:
        key = (model, key_of(code))
        if key not in self._known:
            self.preload(model, [code])
        return self._known[key]

    def preload(self, model: Any, codes: Iterable[str]) -> None:
        """Find many in one query."""
        keys = {key for key in map(key_of, codes) if (model, key) not in self._known}
        found = {row.key: row for row in fetch(model, key=keys)}
        self._known.update({(model, key): found.get(key) for key in keys})

    def preload_one(self, vehicle_code: str, component_code: str) -> Vehicle | None:
        """Find all that one record names in one query. Return its vehicle if that never moved."""
        keys = key_of(component_code), key_of(vehicle_code)
        for row in rows_of(_of_one_record(), keys):
            vehicle, depot, component, fitment = instances_in(row, *OF_ONE_RECORD.values())
            found: dict[Any, Any] = {(Vehicle, vehicle.key): vehicle, (Depot, depot.id): depot}
            found[Component, keys[0]] = component
            if fitment:
                found[Fitment, (fitment.model_id, fitment.component_id)] = fitment
            self._known = found | self._known
            return None if row[-1] else vehicle
        return None

    def preload_fitments(self, model_ids: Iterable[int], codes: Iterable[str]) -> None:
        """Find these components, and how they are fitted to these models, in two queries."""
        codes, models = list(codes), list(model_ids)
        self.preload(Component, codes)
        components = {found.pk for code in codes if (found := self.existing(Component, code))}
        new = {c for c in components if any((Fitment, (m, c)) not in self._known for m in models)}
        for fitment in fetch(Fitment, model=models, component=new):
            self._known.setdefault((Fitment, (fitment.model_id, fitment.component_id)), fitment)

    def preload_depots(self, ids: Iterable[int]) -> None:
        new = {pk for pk in ids if (Depot, pk) not in self._known}
        self._known.update({(Depot, depot.pk): depot for depot in fetch(Depot, id=new)})

    def depot_by_id(self, pk: int) -> Depot:
        if (Depot, pk) not in self._known:
            self.preload_depots([pk])
        return self._known[Depot, pk]

    def depot(
        self, code: str, column: str = "depot", *, create: bool = False, any_depot: bool = False
    ) -> Depot:
        depot = self.existing(Depot, code)
        if depot is None and create and self.allowed is None:
            return self._create("depots", Depot(code=code))
        if depot is None and self.allowed is None:
            raise refuse(column, _("There is no depot “%(code)s”. Add it first."), code=code)
        if depot is None or not (any_depot or self.may_use(depot.pk)):
            raise refuse(column, _("There is no depot “%(code)s” among yours."), code=code)
        return depot

    def model(self, code: str, column: str = "model", *, create: bool = False) -> VehicleModel:
        model = self.existing(VehicleModel, code)
        if model is None and not create:
            message = _("There is no model “%(code)s”. Add it, or its vehicles, first.")
            raise refuse(column, message, code=code)
        return model or self._create("models", VehicleModel(code=code))

    def model_for(self, code: str, unit: str | None) -> VehicleModel:
        """The model of a vehicle whose meter counts `unit`. Its first vehicle creates it."""
        model = self.existing(VehicleModel, code)
        if model is None:
            return self._create("models", VehicleModel(code=code, unit=unit or Unit.KM))
        if unit and not convertible(model.unit, unit):
            if model.vehicles.exists() or model.normative_life or model.warranty_usage:
                message = _(
                    "Model %(model)s counts in %(its)s, which cannot be pooled with %(unit)s."
                )
                raise refuse("unit", message, model=model.code, its=model.unit, unit=unit)
            model.unit = unit
            model.save()
        return model

    def vehicle(self, code: str) -> Vehicle:
        vehicle = self.existing(Vehicle, code)
        if vehicle is None or not self.may_use(vehicle.depot_id):
            raise self.unknown_vehicle(code)
        return vehicle

    def unknown_vehicle(self, code: str) -> Exception:
        """Another depot's vehicle reads just as one that does not exist."""
        return refuse("vehicle", _("There is no vehicle “%(code)s”."), code=code)

    def new_vehicle(self, row: Row) -> Vehicle:
        """Create a vehicle that only a history names: its parts are of unknown age."""
        for name in ("model", "depot"):
            if not row.get(name):
                message = _("To create vehicle “%(code)s”, its model and depot are needed.")
                raise refuse(name, message, code=row["vehicle"])
        depot = self.depot(row["depot"], create=True)
        model = self.model_for(row["model"], row.get("unit"))
        vehicle = Vehicle(code=row["vehicle"], model=model, unit=row.get("unit") or model.unit)
        vehicle.depot = vehicle.first_depot = depot
        vehicle.batch = self.origin.batch
        return self._create("vehicles", vehicle)

    def component(self, code: str, column: str = "component", *, create: bool = False) -> Component:
        """Find a component by its code, or else by a name or alias that no other has."""
        component = self.existing(Component, code)
        if component is not None:
            return component
        named = self._components_by_name().get(key_of(code), [])
        if len(named) == 1:
            return named[0]
        if named:
            message = _("Several components are called “%(code)s”: %(codes)s. Give the code.")
            raise refuse(column, message, code=code, codes=", ".join(c.code for c in named))
        if not create:
            raise refuse(column, _("There is no component “%(code)s”."), code=code)
        return self._create("components", Component(code=code))

    def fitment(self, model_id: int, component: Component) -> Fitment:
        key = (Fitment, (model_id, component.pk))
        if key not in self._known:
            pair = {"model_id": model_id, "component": component}
            if component.any_model or self.origin.create_missing:
                seed = {name: getattr(component, name) for name in FITTING}
                self._known[key] = Fitment.objects.get_or_create(**pair, defaults=seed)[0]
            else:
                self._known[key] = Fitment.objects.filter(**pair).first()
        if self._known[key] is None:
            message = _("Component “%(code)s” is not fitted to this vehicle's model.")
            raise refuse("component", message, code=component.code)
        return self._known[key]

    def remember(self, instance: Any) -> None:
        self._known[type(instance), instance.key] = instance

    def _components_by_name(self) -> dict[str, list[Component]]:
        if (Component, None) not in self._known:
            names: dict[str, list[Component]] = {}
            for component in Component.objects.all():
                for name in {key_of(name) for name in [component.name, *component.aliases]}:
                    names.setdefault(name, []).append(component)
            self._known[Component, None] = names
        return self._known[Component, None]

    def _create(self, what: str, instance: Any) -> Any:
        if isinstance(instance, Vehicle):  # a file may name thousands
            insert_coded(instance)
        else:
            instance.save()
        self.remember(instance)
        self.created[what] += 1
        self.created_ids.append((what, instance.pk))
        return instance
