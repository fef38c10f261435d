"""One invented climate, for writing out in each layout."""

import csv
import io
from contextlib import suppress

import numpy as np
import openpyxl

from bedfast.studies.metocean.climate.reader import read_metocean_table

YEARS = (1, 10, 100)
POINTS = ("N", "E", "S", "W")
HS = np.array([[4.0, 5.1, 6.2], [2.0, 2.6, 3.1], [3.0, 3.7, 4.4], [5.0, 6.3, 7.6]])
TP = (4.5 * HS**0.5).round(1)


def long(header="Direction,Return period [years],Hs [m],Tp [s]", sectors=POINTS, row="{s},{r},{h},{t}"):
    rows = [
        row.format(s=sector, r=years, h=HS[i, j], t=TP[i, j], u=round(HS[i, j] / 10, 2))
        for i, sector in enumerate(sectors)
        for j, years in enumerate(YEARS)
    ]
    return "\n".join([header, *rows][not header :]) + "\n"


def joined(*cells):
    return ",".join(str(cell) for each in cells for cell in np.ravel(each))


def wide(header, *arrays, sectors=POINTS):
    rows = [joined(sector, *(each[i] for each in arrays or [HS])) for i, sector in enumerate(sectors)]
    return "\n".join([header, *rows]) + "\n"


def read(folder, *texts, kind="waves"):
    paths = [folder / f"t{index}.csv" for index in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    return read_metocean_table(paths, kind)


def workbook(path, sheets, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in csv.reader(io.StringIO(text)):
            sheet.append([_typed(cell) for cell in row])
        for cells in merges:
            sheet.merge_cells(cells)
    book.save(path)
    return path


def _typed(cell):
    with suppress(ValueError):
        return float(cell)
    return cell or None
