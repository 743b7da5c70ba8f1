"""The formats and hidden rows of an old xls workbook, which calamine drops."""

import io
from pathlib import Path

import xlrd

from fleet.tables.looks import Looks, look_of


def xls_looks(path: Path) -> dict[str, Looks]:
    """Nothing for a workbook that only calamine can open: its values are still worth having."""
    try:
        with xlrd.open_workbook(
            file_contents=path.read_bytes(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
            logfile=io.StringIO(),
        ) as book:
            styles = [
                look_of(book.format_map[xf.format_key].format_str or "") for xf in book.xf_list
            ]
            return {name: _looks(book, name, styles) for name in book.sheet_names()}
    except Exception:  # xlrd raises whatever its parsing runs into
        return {}


def _looks(book: xlrd.Book, name: str, styles: list[int]) -> Looks:
    sheet = book.sheet_by_name(name)
    looks = Looks(hidden_rows={row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden})
    for row in range(sheet.nrows if any(styles) else 0):
        for column, type_ in enumerate(sheet.row_types(row)):
            if type_ in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                looks.format(row + 1, column, styles[sheet.cell_xf_index(row, column)])
    book.unload_sheet(name)
    return looks
