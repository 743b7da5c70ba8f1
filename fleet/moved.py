"""Lets programs import the module paths and names of earlier releases."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# An old path, and the modules that hold its names now. If the path is still in use, these are
# searched for the names that it no longer has.
MOVED = {
    "fleet.catalogues": "fleet.writes.starter_trees",
    "fleet.columns": "fleet.queries.arrays",
    "fleet.completeness": "fleet.queries.completeness",
    "fleet.fetching": "fleet.queries.prepared",
    "fleet.history": "fleet.writes.authorship",
    "fleet.search": "fleet.queries.search",
    "fleet.snapshot": "fleet.queries.snapshot",
    "fleet.writes.outcomes": "fleet.kinds.origin",
    "fleet.writes.tokens": "fleet.kinds.origin",
    "maintenance.api": "",
    "maintenance.api.budget": "maintenance.budget.api",
    "maintenance.api.condition": "maintenance.wear.api",
    "maintenance.api.intervals": "maintenance.intervals.api maintenance.forecast.api",
    "maintenance.api.plan": "maintenance.plan.api maintenance.spares.api",
    "maintenance.api.sheets": "maintenance.sheets.api",
    "maintenance.budget": "maintenance.budget.allowances",
    "maintenance.condition": "maintenance.wear.parts",
    "maintenance.condition.measurements": "maintenance.wear.measurements",
    "maintenance.condition.status": "maintenance.wear.status",
    "maintenance.condition.wear": "maintenance.wear.parts",
    "maintenance.forms": "",
    "maintenance.forms.budget": "maintenance.budget.forms",
    "maintenance.forms.condition": "maintenance.wear.forms",
    "maintenance.forms.grids": (
        "fleet.forms.grids "
        "maintenance.intervals.forms "
        "maintenance.plan.forms "
        "maintenance.spares.forms"
    ),
    "maintenance.forms.life_sets": "maintenance.analyse.forms",
    "maintenance.forms.plan": "maintenance.plan.forms maintenance.spares.forms",
    "maintenance.forms.sheets": "maintenance.sheets.forms",
    "maintenance.forms.strategies": "maintenance.intervals.forms",
    "maintenance.jobs": "",
    "maintenance.jobs.condition": "maintenance.wear.job",
    "maintenance.jobs.planning": (
        "maintenance.plan.job "
        "maintenance.intervals.job "
        "maintenance.spares.job "
        "maintenance.forecast.backtest_job"
    ),
    "maintenance.jobs.repair_work": "maintenance.sheets.job",
    "maintenance.kinds": "",
    "maintenance.kinds.condition": "maintenance.wear.kinds",
    "maintenance.kinds.decisions": "maintenance.intervals.history_kinds",
    "maintenance.kinds.planning": "maintenance.intervals.kinds",
    "maintenance.kinds.sheets": "maintenance.sheets.kinds",
    "maintenance.planning": "",
    "maintenance.planning.advice": "maintenance.intervals.advice",
    "maintenance.planning.backtest": "maintenance.forecast.backtest",
    "maintenance.planning.basis": "maintenance.forecast.basis",
    "maintenance.planning.charts": "maintenance.intervals.charts",
    "maintenance.planning.consumption": "maintenance.forecast.consumption",
    "maintenance.planning.due": "maintenance.plan.due",
    "maintenance.planning.forecast": "maintenance.forecast.demand",
    "maintenance.planning.outlook": "maintenance.plan.outlook",
    "maintenance.planning.reading": "maintenance.intervals.reading",
    "maintenance.planning.services": "maintenance.plan.services",
    "maintenance.planning.spares": "maintenance.spares.demand",
    "maintenance.planning.suppliers": "maintenance.intervals.suppliers",
    "maintenance.planning.supply": "maintenance.spares.supply",
    "maintenance.planning.terms": "maintenance.intervals.terms",
    "maintenance.planning.wording": "maintenance.plan.wording",
    "maintenance.planning.work": "maintenance.plan.work",
    "maintenance.views": "",
    "maintenance.views.analyse": "maintenance.analyse.views",
    "maintenance.views.backtest": "maintenance.forecast.backtest_views",
    "maintenance.views.budget": "maintenance.budget.views",
    "maintenance.views.capacity": "maintenance.spares.capacity_views",
    "maintenance.views.condition": "maintenance.wear.views",
    "maintenance.views.interval": "maintenance.intervals.component_views",
    "maintenance.views.intervals": "maintenance.intervals.views",
    "maintenance.views.measurements": "maintenance.wear.measurement_views",
    "maintenance.views.plan": "maintenance.plan.views",
    "maintenance.views.plan_calendar": "maintenance.plan.calendar_views",
    "maintenance.views.repairability": "maintenance.sheets.repairability_views",
    "maintenance.views.sheet_comparison": "maintenance.sheets.comparison_views",
    "maintenance.views.sheet_editing": "maintenance.sheets.editing_views",
    "maintenance.views.sheets": "maintenance.sheets.views",
    "maintenance.views.spares": "maintenance.spares.views",
    "maintenance.views.strategies": "maintenance.intervals.strategy_views",
    "maintenance.writes": "",
    "maintenance.writes.condition": "maintenance.wear.writes",
    "maintenance.writes.decisions": "maintenance.intervals.history_writes",
    "maintenance.writes.life_sets": "maintenance.analyse.writes",
    "maintenance.writes.plan": "maintenance.plan.writes",
    "maintenance.writes.settings": "fleet.writes.settings",
    "maintenance.writes.sheets": "maintenance.sheets.writes",
    "maintenance.writes.strategies": "maintenance.intervals.writes",
    "maintenance.writes.supply": "maintenance.spares.writes maintenance.plan.writes",
    "reliability.api": "",
    "reliability.api.access": "fleet.api.fleet_wide",
    "reliability.api.comparisons": (
        "reliability.conditions.api "
        "reliability.repair_quality.api "
        "reliability.measures.api "
        "reliability.warranty.api"
    ),
    "reliability.api.overview": "reliability.overview.api",
    "reliability.api.report": "reliability.report.api",
    "reliability.api.stored": "reliability.engine.api",
    "reliability.api.studies": "reliability.studies.api",
    "reliability.api.warnings": "reliability.warnings.api",
    "reliability.api.whole_vehicle": "reliability.whole_vehicle.api",
    "reliability.diagram": "reliability.whole_vehicle.diagram",
    "reliability.digest": "reliability.warnings.digest",
    "reliability.early_warning": "reliability.warnings.reading",
    "reliability.failure_modes": "reliability.whole_vehicle.failure_modes",
    "reliability.figures": "reliability.history.figures",
    "reliability.forms": "",
    "reliability.forms.blocks": "reliability.whole_vehicle.forms",
    "reliability.forms.conditions": "reliability.conditions.forms",
    "reliability.forms.laws": "reliability.report.forms",
    "reliability.forms.measures": "reliability.measures.forms",
    "reliability.forms.norms": "reliability.overview.norm_forms",
    "reliability.forms.overview": "reliability.overview.forms",
    "reliability.forms.selections": (
        "reliability.conditions.selections reliability.studies.selections"
    ),
    "reliability.forms.studies": "reliability.studies.forms",
    "reliability.forms.warnings": "reliability.warnings.forms",
    "reliability.jobs": "",
    "reliability.jobs.conditions": "reliability.conditions.job",
    "reliability.jobs.details": "reliability.report.details_job",
    "reliability.jobs.measures": "reliability.measures.job",
    "reliability.jobs.overview": "reliability.overview.job",
    "reliability.jobs.repair_quality": "reliability.repair_quality.job",
    "reliability.jobs.report": "reliability.report.job",
    "reliability.jobs.review": "reliability.vehicles.review_job",
    "reliability.jobs.studies": "reliability.studies.job",
    "reliability.jobs.vehicle": "reliability.whole_vehicle.job",
    "reliability.jobs.warnings": "reliability.warnings.job reliability.warnings.ageing",
    "reliability.jobs.warranty": "reliability.warranty.job",
    "reliability.kinds": "",
    "reliability.kinds.comparisons": "reliability.conditions.kinds",
    "reliability.kinds.laws": "reliability.report.kinds",
    "reliability.kinds.requirements": "reliability.overview.kinds",
    "reliability.kinds.studies": "reliability.studies.kinds",
    "reliability.kinds.warnings": "reliability.warnings.kinds",
    "reliability.life_tables": "maintenance.analyse.life_tables maintenance.analyse.outcomes",
    "reliability.months": "reliability.engine.months",
    "reliability.operating": "reliability.engine.operating",
    "reliability.renewals": "reliability.engine.renewals",
    "reliability.report": "reliability.report.reading reliability.engine.store",
    "reliability.studies": "reliability.studies.reading",
    "reliability.views": "",
    "reliability.views.component": "reliability.report.component_views",
    "reliability.views.conditions": "reliability.conditions.views",
    "reliability.views.freshness": "reliability.engine.views",
    "reliability.views.measures": "reliability.measures.views",
    "reliability.views.model": "reliability.report.views",
    "reliability.views.norms": "reliability.overview.norm_views",
    "reliability.views.overview": "reliability.overview.views",
    "reliability.views.printed_report": "reliability.overview.print_views",
    "reliability.views.record_hints": "reliability.vehicles.hint_views",
    "reliability.views.repair_quality": "reliability.repair_quality.views",
    "reliability.views.studies": "reliability.studies.views",
    "reliability.views.study_planner": "reliability.studies.planner_views",
    "reliability.views.temperatures": "reliability.conditions.temperature_views",
    "reliability.views.vehicle_history": "reliability.vehicles.views",
    "reliability.views.warnings": "reliability.warnings.views",
    "reliability.views.warranty": "reliability.warranty.views",
    "reliability.views.whole_vehicle": "reliability.whole_vehicle.views",
    "reliability.warranty": "reliability.warranty.reading",
    "reliability.writes": "",
    "reliability.writes.blocks": "reliability.whole_vehicle.writes",
    "reliability.writes.conditions": "reliability.conditions.writes",
    "reliability.writes.laws": "reliability.report.writes",
    "reliability.writes.measures": "reliability.measures.writes",
    "reliability.writes.norms": "reliability.overview.writes",
    "reliability.writes.studies": "reliability.studies.writes",
    "reliability.writes.warnings": "reliability.warnings.writes",
}


def _forward(module: ModuleType) -> None:
    """Have `module` find the names that it lacks in their new homes."""
    homes = MOVED[module.__name__].split()

    def find(name: str) -> Any:
        if name == "__all__" and module.__dict__.get("__file__") is None:
            return [n for home in homes for n in vars(import_module(home)) if n[0] != "_"]
        if not name.startswith("_") and f"{module.__name__}.{name}" not in MOVED:
            for home in map(import_module, homes):
                if hasattr(home, name):
                    return getattr(home, name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    module.__dict__["__getattr__"] = find


class _StillThere(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _forward(module)


class _Gone:
    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        homes = MOVED[module.__name__].split()
        if len(homes) == 1 and not hasattr(module, "__path__"):
            # The very module, so that setting a name under the old path still has its effect.
            sys.modules[module.__name__] = import_module(homes[0])
        else:
            _forward(module)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in MOVED:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder that holds only stale bytecode has no origin.
        if spec is not None and spec.origin is not None:
            spec.loader = _StillThere(name, spec.origin)
            return spec
        is_package = any(old.startswith(f"{name}.") for old in MOVED)
        return ModuleSpec(name, _Gone(), is_package=is_package)  # type: ignore[arg-type]


def install() -> None:
    sys.meta_path.insert(0, _Finder())
