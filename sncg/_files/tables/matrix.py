"""Recognise and read an adjacency matrix, with or without names."""

from collections.abc import Iterable
from typing import NamedTuple

from ..labels import number_of
from ..records import MAX_EDGES, Records, check_limit
from ..text import shown
from .headers import likely_ends, named_ends, possible_ends
from .table import Row, Table

_WORDS = {"1": 1.0, "true": 1.0} | dict.fromkeys(["0", "", "-", "na", "n/a", "nan", "false"], 0.0)
ASK_TWO_MODE = (
    "if the rows and the columns are different things, such as people and their clubs, it is a "
    'two-mode network: pass two_mode="both", or two_mode="first" to link rows that share a column'
)


class Matrix(NamedTuple):
    """A block of cells, with names where the file has them."""

    rows: list[Row]
    row_names: list[str] | None
    column_names: list[str] | None


def find_matrix(rows: Table, header: bool | None) -> Matrix | None:
    """Return the table as a matrix if it is one, and None if it is a list of edges."""
    if header is not False and named_ends(rows[0].cells) and len(rows[0].cells) != len(rows):
        return None
    for matrix in _layouts(rows, header):
        if _is_matrix(matrix):
            return matrix
    first, sample = rows[0], rows.part(1, 50)
    named = first.cells[0] == "" and len(first.cells) > 3 and not named_ends(first.cells)
    cells = [cell for row in sample for cell in row.cells[1:]]
    binary = len(first.cells) > 2 + (len(rows) < 3) and set(cells) == {"0", "1"}
    binary = binary and (len(first.cells) > 3 or {row.cells[0] for row in sample} <= {"0", "1"})
    numeric = named and all(_entry(cell) is not None for cell in cells)
    two_mode = _looks_two_mode(rows, header)
    if binary or numeric or two_mode or _names_on_two_sides(rows):
        raise ValueError(
            f"{_misfit(rows)}; {f'{ASK_TWO_MODE}; ' if two_mode or binary or numeric else ''}"
            'if the table lists edges, pass format="edgelist" and columns='
        )
    return None


def _looks_two_mode(rows: Table, header: bool | None) -> bool:
    """Whether each name has one row, of numbers with gaps, under names that are no roles."""
    top, body = rows[0].cells, rows.part(1)
    if header is False or len(top) < 3 or not body or body.is_numeric(0) or likely_ends(top):
        return False
    if len(possible_ends(top[1:])) < len(top) - 1 or len(body.distinct(0)) < len(body):
        return False
    entries = [[_entry(cell) for cell in row.cells[1:]] for row in body.part(0, 50)]
    gaps = {column for row in entries for column, value in enumerate(row) if value == 0}
    named = all(number_of(cell) is None for cell in top[1:]) or not top[0]
    return named and len(gaps) > 1 and not any(None in row for row in entries)


def find_two_mode(rows: Table, header: bool | None, required: bool) -> Matrix | None:
    """Return a block of any shape with its names, or None if the table lists pairs."""
    first, width = rows[0].cells, int(rows.widths.max())
    if header is None:
        header = len(rows) > 1 and (not first[0] or any(_entry(cell) is None for cell in first[1:]))
    body = rows.part(int(header))
    if not body:
        return None
    side = not body.is_numeric(0) or (header and (not first[0] or len(first) < width))
    side = side or (header and len(body.distinct(0)) == len(body) > 2)
    block = [
        Row(line, [*cells, *[""] * (width - len(cells))][side:]) for line, cells in body.part(0, 50)
    ]
    numbers = all(_entry(cell) is not None for row in block for cell in row.cells)
    gaps = {i for row in block for i, cell in enumerate(row.cells) if _entry(cell) == 0}
    unique = not side or len(body.distinct(0)) == len(body)
    binary = all(_entry(cell) in (0, 1) for row in block for cell in row.cells)
    if not required and not (
        numbers
        and unique
        and width > 2
        and len(gaps) > 1
        and (side or binary or width > 3)
        and not named_ends(first)
    ):
        return None
    for line, cells in body.where(body.widths != width):
        raise ValueError(f"line {line}: this matrix row has {len(cells)} cells, not {width}")
    names = [row.cells[0] for row in body] if side else None
    columns = first[-(width - side) :] if header else None
    return Matrix([Row(line, cells[side:]) for line, cells in body], names, columns)


def read_two_mode(matrix: Matrix) -> Records:
    """Return a node for each row and each column. If their names clash, each gets its side."""
    rows, records = matrix.rows, Records()
    firsts = matrix.row_names or list(map(str, range(len(rows))))
    seconds = matrix.column_names or list(map(str, range(len(rows[0].cells))))
    if set(firsts) & set(seconds):
        firsts, seconds = [f"left {n}" for n in firsts], [f"right {n}" for n in seconds]
    for name, row in (*zip(firsts, rows, strict=True), *((name, rows[0]) for name in seconds)):
        records.declare(name, {}, row.line)
    records.second_mode = set(seconds)
    add_entries(records, zip(firsts, rows, strict=True), seconds, square=False)
    return records


def require_matrix(rows: Table, header: bool | None) -> Matrix:
    """Return the table as a matrix, or say why it is none."""
    layouts = list(_layouts(rows, header))
    numeric = (m for m in layouts if all(_entry(c) is not None for c in m.rows[0].cells))
    if not layouts:
        raise ValueError(f"{_misfit(rows)}; {ASK_TWO_MODE}")
    return next(numeric, layouts[0])


def read_matrix(matrix: Matrix) -> Records:
    """Return an edge for each entry that is not zero. Unnamed nodes count from 0."""
    columns = matrix.column_names or matrix.row_names or list(map(str, range(len(matrix.rows))))
    records = Records()
    for name, row in zip(matrix.row_names or columns, matrix.rows, strict=True):
        records.declare(name, {}, row.line)
    add_entries(records, zip(matrix.row_names or columns, matrix.rows, strict=True), columns)
    return records


def add_entries(
    records: Records, rows: Iterable[tuple[str, Row]], columns: list[str], square: bool = True
) -> None:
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
        check_limit(len(entries), 2 * MAX_EDGES, "edges", line)
    for (source, target), (value, line) in entries.items():
        mirrored = entries.get((target, source), (0, 0))
        if mirrored[0] != value or (line, source) <= (mirrored[1], target):
            records.edge(source, target, line, value, square and mirrored[0] != value)


def _entry(cell: str) -> float | None:
    value = _WORDS.get(cell.lower())
    return number_of(cell) if value is None else value


def _layouts(rows: Table, header: bool | None) -> Iterable[Matrix]:
    """Yield each way to cut the table into names and a square block."""
    for top in (1, 0) if header is None else (int(header),):
        body, n = rows.part(top), len(rows) - top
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


def _names_on_two_sides(rows: Table) -> bool:
    """Tell whether a top row's names come again down a side, as in a matrix with extra parts."""
    for top, (_, cells) in enumerate(rows.part(0, 3)):
        names = {cell for cell in cells if _entry(cell) is None}
        for side in (0, -1) if len(names) > 2 else ():
            again = names.intersection(rows.part(top + 1).texts(side))
            below = [cell for row in rows.part(top + 1, top + 4) for cell in row.cells]
            numbers = sum(_entry(cell) is not None for cell in below)
            if len(again) > max(2, len(names) / 2) and 2 * numbers > len(below):
                return True
    return False


def _misfit(rows: Table) -> str:
    width = len(rows[min(1, len(rows) - 1)].cells)
    for line, cells in rows.part(1):
        if len(cells) != width:
            return f"line {line}: this matrix row has {len(cells)} cells, not {width}"
    return (
        f"line {rows[-1].line}: the table ends with {len(rows)} rows of {width} cells, but an "
        "adjacency matrix is square, with the same names on its rows and columns"
    )
