"""Put the questions about a table to the rules, and read it as they answer."""

from collections.abc import Iterator
from dataclasses import replace

from ..draft import Draft
from ..reading import SHOWN, Findings, Options
from .clues import Clues
from .edgelist import read_edges, read_neighbours, whole_rows
from .matrix import read_matrix
from .rules import answers
from .table import Table


def read_table(rows: Table, text: str, options: Options, found: Findings) -> Iterator[Draft]:
    """Yield the likeliest reading, and others for as long as those before them are doubted."""
    clues = Clues(rows, text, options, found)
    if options.header is not None:
        found.header = options.header
    clues.body = rows.part(next(answers("start", clues), 0))
    clues.line = clues.body[0].line
    found.top = [row.cells for row in clues.body.part(0, SHOWN)]
    _drop_empty_columns(clues)
    may_be_matrix = found.format == "matrix" or not (found.format or options.columns)
    if may_be_matrix and (matrix := next(answers("matrix", clues), None)):
        found.format, found.header = "matrix", matrix.column_names is not None
        yield read_matrix(matrix, options)
        return
    _take_header(clues)
    for columns in answers("columns", clues):
        used = columns.chosen
        if columns.format == "adjlist":
            found.format = "adjlist"
            draft = read_neighbours(clues, used)
        else:
            listed = replace(clues, body=whole_rows(clues, used[:2]), ends=used[:2])
            weight, weights = next(answers("ties", listed), (None, listed.body.numbers(None)))
            used = [*listed.ends] if weight is None else [*listed.ends, weight]
            draft = read_edges(listed, used, weights, columns.sure)
        draft.split_by_guess = bool(text and draft.rows and not options.delimiter)
        if columns.note:
            draft.notes.insert(0, columns.note)
        found.used = list(used) if options.columns else [clues.places[each] for each in used]
        yield draft
        if columns.sure:
            return


def _drop_empty_columns(clues: Clues) -> None:
    """Positions given by the user count every column, and in a bare matrix each is a node."""
    rows, first, empty = clues.body, clues.body[0].cells, set()
    positional = clues.options.columns or clues.found.format == "adjlist"
    if not positional and len(first) != len(rows) and not all(first):
        empty = {i for i, cell in enumerate(first) if not cell} - set(rows.filled_columns())
        clues.body = rows.without(empty)
    clues.places = [place for place in range(rows.widths.max() + 3) if place not in empty]


def _take_header(clues: Clues) -> None:
    found, rows = clues.found, clues.body
    if found.header is None:
        by_name = any(isinstance(column, str) for column in clues.options.columns or ())
        found.header = by_name or (found.format != "adjlist" and next(answers("header", clues)))
    if not found.header:
        return
    clues.names, clues.body = rows[0].cells, rows.part(1)
    if found.format != "adjlist" and next(answers("names", clues), False):
        clues.names = ["", *clues.names]
