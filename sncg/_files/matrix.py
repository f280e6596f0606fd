"""Recognise and read an adjacency matrix, with or without names."""

from collections.abc import Iterable
from typing import NamedTuple

from .headers import named_ends
from .labels import number_of
from .records import Records
from .table import Row
from .text import shown

_WORDS = {"1": 1.0, "true": 1.0} | dict.fromkeys(["0", "", "-", "na", "n/a", "nan", "false"], 0.0)


class Matrix(NamedTuple):
    """A square block of cells, with names where the file has them."""

    rows: list[Row]
    row_names: list[str] | None
    column_names: list[str] | None


def find_matrix(rows: list[Row], header: bool | None) -> Matrix | None:
    """Return the table as a matrix if it is one, and None if it is a list of edges."""
    if header is not False and named_ends(rows[0].cells) and len(rows[0].cells) != len(rows):
        return None
    for matrix in _layouts(rows, header):
        if _is_matrix(matrix):
            return matrix
    first, sample = rows[0], rows[1:50]
    named = first.cells[0] == "" and len(first.cells) > 3 and not named_ends(first.cells)
    cells = [cell for row in sample for cell in row.cells[1:]]
    binary = len(first.cells) > 2 + (len(rows) < 3) and set(cells) == {"0", "1"}
    binary = binary and (len(first.cells) > 3 or {row.cells[0] for row in sample} <= {"0", "1"})
    numeric = named and all(_entry(cell) is not None for cell in cells)
    if binary or numeric or _names_on_two_sides(rows):
        raise ValueError(
            f'{_misfit(rows)}; if the table lists edges, pass format="edgelist" and columns='
        )
    return None


def require_matrix(rows: list[Row], header: bool | None) -> Matrix:
    """Return the table as a matrix, or say why it is none."""
    layouts = list(_layouts(rows, header))
    numeric = (m for m in layouts if all(_entry(c) is not None for c in m.rows[0].cells))
    if not layouts:
        raise ValueError(_misfit(rows))
    return next(numeric, layouts[0])


def read_matrix(matrix: Matrix) -> Records:
    """Return an edge for each entry that is not zero. Unnamed nodes count from 0."""
    columns = matrix.column_names or matrix.row_names or list(map(str, range(len(matrix.rows))))
    records = Records()
    for name, row in zip(matrix.row_names or columns, matrix.rows, strict=True):
        records.declare(name, {}, row.line)
    add_entries(records, zip(matrix.row_names or columns, matrix.rows, strict=True), columns)
    return records


def add_entries(records: Records, rows: Iterable[tuple[str, Row]], columns: list[str]) -> None:
    """Add a matrix's entries. Two equal entries across the diagonal are one undirected edge."""
    entries = {}
    for source, (line, cells) in rows:
        for target, cell in zip(columns, cells, strict=True):
            if cell == "0":
                continue
            value = _entry(cell)
            if value is None:
                raise ValueError(f"line {line}: the matrix entry {shown(cell)} is not a number")
            if value:
                entries[source, target] = value, line
    for (source, target), (value, line) in entries.items():
        mirrored = entries.get((target, source), (0, 0))
        if mirrored[0] != value or (line, source) <= (mirrored[1], target):
            records.edge(source, target, line, value, directed=mirrored[0] != value)


def _entry(cell: str) -> float | None:
    value = _WORDS.get(cell.lower())
    return number_of(cell) if value is None else value


def _layouts(rows: list[Row], header: bool | None) -> Iterable[Matrix]:
    """Yield each way to cut the table into names and a square block."""
    for top in (1, 0) if header is None else (int(header),):
        body, n = rows[top:], len(rows) - top
        for side in (1, 0):
            if not body or any(not _fits(row.cells, n + side) for row in body):
                continue
            names = [row.cells[0] for row in body] if side else None
            columns = _trimmed(rows[0].cells) if top else None
            if columns and side and len(columns) == n + 1:
                if number_of(columns[0]) is not None and not header:
                    continue
                columns = columns[1:]
            if columns and names and columns != names and sorted(columns) != sorted(names):
                # R rewrites column names: "7" as "X7" or "V7", and "a b" as "a.b".
                if not all(map(_same_name, names, columns)) or len(columns) != n:
                    continue
                columns = names
            if columns is None or len(columns) == n:
                block = [Row(line, cells[side : n + side]) for line, cells in body]
                yield Matrix(block, names, columns)


def _fits(cells: list[str], width: int) -> bool:
    return len(cells) >= width and not any(cells[width:])


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max(i for i, cell in enumerate(cells) if cell) + 1]


def _same_name(name: str, column: str) -> bool:
    dotted = "".join(letter if letter.isalnum() or letter == "_" else "." for letter in name)
    return column.lower() in (form.lower() for form in (name, dotted, f"X{dotted}", f"V{dotted}"))


def _is_matrix(matrix: Matrix) -> bool:
    rows, row_names, column_names = matrix
    n = len(rows)
    if n > 2 and row_names and column_names:
        return True
    if n < 2 or any(_entry(cell) is None for cell in rows[0].cells):
        return False
    if row_names and column_names:
        return True
    names = row_names or column_names or []
    if len(set(names)) < len(names) or (column_names and named_ends(column_names)):
        return False
    if n > 5:
        return True
    values = [[_entry(cell) for cell in row.cells] for row in rows]
    flat = {value for row in values for value in row}
    if None in flat:
        return False
    hollow = not any(values[i][i] for i in range(n))
    symmetric = all(values[i][j] == values[j][i] for i in range(n) for j in range(i))
    numbered = bool(names) and all(number_of(name) is not None for name in names)
    if n == 2:
        return hollow and symmetric and not numbered and (bool(names) or flat == {0, 1})
    if (hollow and symmetric) or flat <= {0, 1}:
        return True
    if hollow or symmetric or (n > 3 and not names):
        raise ValueError(
            f"line {rows[0].line}: this table of {n} rows could be an adjacency matrix or a list "
            'of edges; pass format="matrix" or format="edgelist"'
        )
    return False


def _names_on_two_sides(rows: list[Row]) -> bool:
    """Tell whether a top row's names come again down a side, as in a matrix with extra parts."""
    for top, (_, cells) in enumerate(rows[:3]):
        names = {cell for cell in cells if _entry(cell) is None}
        for side in (0, -1) if len(names) > 2 else ():
            again = names.intersection(row.cells[side] for row in rows[top + 1 :])
            below = [cell for row in rows[top + 1 : top + 4] for cell in row.cells]
            numbers = sum(_entry(cell) is not None for cell in below)
            if len(again) > max(2, len(names) / 2) and 2 * numbers > len(below):
                return True
    return False


def _misfit(rows: list[Row]) -> str:
    width = len(rows[min(1, len(rows) - 1)].cells)
    for line, cells in rows[1:]:
        if len(cells) != width:
            return f"line {line}: this matrix row has {len(cells)} cells, not {width}"
    return (
        f"line {rows[-1].line}: the table ends with {len(rows)} rows of {width} cells, but an "
        "adjacency matrix is square, with the same names on its rows and columns"
    )
