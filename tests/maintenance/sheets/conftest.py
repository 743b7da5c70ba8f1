from pathlib import Path

import pytest

from maintenance.models.sheets import Sheet
from maintenance.sheets.files import read_sheet
from maintenance.sheets.writes import import_sheet


@pytest.fixture
def base_file():
    return Path(__file__).parents[2] / "data" / "sheets" / "base.csv"


@pytest.fixture
def make_sheet(db, base_file):
    def make_sheet(code, **fields):
        sheet = Sheet(code=code)
        import_sheet(sheet=sheet, contents=read_sheet(base_file))
        Sheet.objects.filter(pk=sheet.pk).update(**fields)
        return Sheet.objects.get(pk=sheet.pk)

    return make_sheet


@pytest.fixture
def base(make_sheet):
    return make_sheet("BASE")
