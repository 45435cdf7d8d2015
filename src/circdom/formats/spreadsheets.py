"""An .xlsx workbook as the text of its one sheet."""

import csv
import io
import warnings
import zipfile
from typing import IO, Any

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.extras import require
from circdom.base.text import quoted

_MOST_UNPACKED = 2**28


def sheet_text(file: IO[bytes], name: str) -> str:
    """Cells are separated by tabs, and quoted where they must be."""
    try:
        with zipfile.ZipFile(file) as archive:
            archive.getinfo("xl/workbook.xml")
            unpacked = sum(entry.file_size for entry in archive.infolist())
    except (zipfile.BadZipFile, KeyError):
        raise InputError(
            f"{name} is a spreadsheet or zip archive, but not .xlsx; save it as .xlsx or CSV"
        ) from None
    limits.refuse_above(unpacked, _MOST_UNPACKED, f"the unpacked size of {name}")
    openpyxl = require("openpyxl", "excel")
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheets = {
                sheet.title: text for sheet in book.worksheets if (text := _text(sheet)).strip()
            }
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail in the zip, XML or cell layer
        raise InputError(f"cannot read the workbook {name}: {quoted(error)}") from None
    if len(sheets) > 1:
        raise InputError(
            f"{name} has data on the sheets {', '.join(map(quoted, sheets))}; keep one"
        )
    return "".join(sheets.values())


def _text(sheet: Any) -> str:
    sheet.reset_dimensions()  # some programs store wrong ones
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in sheet.iter_rows(values_only=True):
        writer.writerow(map(_cell, row))
        limits.refuse_above(text.tell(), _MOST_UNPACKED, "the size of the sheet")
    return text.getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) >= 10**15:
        return (
            f"{value:.14E}"  # a spreadsheet keeps no more digits, so readers must see the rounding
        )
    return "" if value is None else str(value)
