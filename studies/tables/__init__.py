"""The one reader of users' tables: delimited text (also gzipped) and xlsx, as people save them.

    table = read_table("cases.csv")
    table.lines                       # each row's line in the file (its row number in a workbook)
    table.notes                       # what was skipped or chosen, for the caller to pass on
    for line, cells in table.rows():  # the cells' own text, one for each of table.columns
        ...
    column = table.find("pipe.layers.concrete.thickness")   # any letter case; None when absent
    column.header                     # "pipe.layers.concrete.thickness [mm]", as it was written
    column.name, column.unit          # "pipe.layers.concrete.thickness", "mm" (None when it has none)
    column.cells                      # the cells' own text
    column.numbers()                  # as written; a bad or empty cell is an InputError that names its line
    column.numbers("m")               # in metres, from the header's unit or a cell's own ("80 mm")
    column.numbers("m", blanks=True)  # an empty or "n/a" cell gives NaN
    column.where(3)                   # "cases.csv, line 7, column 'depth'", to begin your own message
    read_times(column)                # dates in any usual spelling

A table with no header row has `has_header` false, and columns named "column 1", "column 2" and so on.
`read_sheets` gives every row in that way, for layouts with several headers or with numbers in them.
Any input gives a table with at least one row, or an InputError.
"""

from .reader import read_sheets, read_table
from .table import Column, Table, plain_name
from .times import DateOrder, read_times, times_from_parts

__all__ = [
    "Column",
    "DateOrder",
    "Table",
    "plain_name",
    "read_sheets",
    "read_table",
    "read_times",
    "times_from_parts",
]
