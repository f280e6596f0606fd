"""Decide what kind of table a table is, and read it as that."""

from ..reading import Reading
from ..records import Records
from .edgelist import read_edges, read_neighbours
from .layout import drop_titles
from .matrix import find_matrix, find_two_mode, read_matrix, read_two_mode, require_matrix
from .table import Table


def read_table(rows: Table, reading: Reading, text: str = "") -> Records:
    """`text` is the file's, whose first comment may say more."""
    format, columns = reading.format, reading.columns
    if format != "adjlist" and reading.header is not False:
        rows = drop_titles(rows, reading.notes)
    reading.top = [row.cells for row in rows.part(0, reading.SHOWN)]
    if format == "adjlist":
        return read_neighbours(rows, reading)
    # Positions given by the user count every column, and in a bare matrix an empty one is a node.
    first, places = rows[0].cells, list(range(max(rows.widths.max(), 3) + 1))
    if columns is None and len(first) != len(rows) and not all(first):
        empty = {i for i, cell in enumerate(first) if not cell} - set(rows.filled_columns())
        rows, places = rows.without(empty), [place for place in places if place not in empty]
        places += [places[-1] + 1, places[-1] + 2]
    if format == "matrix" or (format is None and columns is None):
        if reading.two_mode and (block := find_two_mode(rows, reading.header, format == "matrix")):
            reading.header = block.column_names is not None
            reading.found("matrix")
            return read_two_mode(block)
        if matrix := (require_matrix if format else find_matrix)(rows, reading.header):
            reading.header = matrix.column_names is not None
            reading.found("matrix")
            return read_matrix(matrix)
    return read_edges(rows, text, places, reading)
