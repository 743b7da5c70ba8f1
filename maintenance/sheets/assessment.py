"""All of a sheet's figures together, for REST and the command line."""

from typing import Any

from maintenance.models.sheets import Sheet
from maintenance.sheets.indicators import indicators
from maintenance.sheets.overhaul import overhaul
from reliability.engine.store import states


def assessment(sheet: Sheet) -> dict[str, Any]:
    found = overhaul(sheet)
    observed = states("repair_work", [sheet.model_id] if sheet.model_id else [])
    return {
        "sheet": sheet.code,
        "unit": sheet.unit,
        "stale": any(state.stale for state in observed.values()),
        "indicators": list(indicators(sheet).values()),
        "assemblies": found.assemblies,
        "parts": found.parts,
        "unlisted_parts": found.unlisted,
    }
