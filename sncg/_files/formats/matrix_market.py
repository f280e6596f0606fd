"""Read Matrix Market. SciPy trusts the banner, so it reads a 0 under "pattern" as an edge."""

import re

from ..labels import number_of
from ..reading import Reading
from ..records import MAX_EDGES, MAX_NODES, Records, check_limit
from ..tables.matrix import ASK_TWO_MODE, add_entries
from ..tables.table import Row
from ..text import filled_lines, shown

_SIZE = re.compile(r"%*\s*([0-9]{1,30})\s+([0-9]{1,30})(?:\s+([0-9]{1,30}))?")


def read_matrix_market(text: str, reading: Reading) -> Records:
    """Return the nodes 1..n and an edge for each entry that is not zero."""
    check_limit(text.count("\n"), 2 * MAX_EDGES, "lines")
    banner: list[str] = []
    commented = None
    rows: list[Row] = []
    for line, content in filled_lines(text):
        if not banner and content.lstrip("% ").lower().startswith("matrixmarket"):
            banner = content.lower().split()
        elif content[0] not in "%#":
            rows.append(Row(line, content.split()))
        elif not rows and (size := _SIZE.fullmatch(content)) and size[3]:
            commented = Row(line, list(size.groups()))
    dense = "array" in banner
    line, n, width, count, rows = _size(rows, commented, dense)
    two_mode = reading.two_mode is not None and not dense
    if n != width and not two_mode:
        raise ValueError(
            f"line {line}: an adjacency matrix is square, not {n} by {width}; {ASK_TWO_MODE}"
        )
    records, sides = Records(), ("left ", "right ") if two_mode else ("", "")
    names = [f"{sides[0]}{i}" for i in range(1, n + 1)]
    seconds = [f"{sides[1]}{i}" for i in range(1, width + 1)] if two_mode else []
    records.second_mode = set(seconds) or None
    for name in names + seconds:
        records.node(name)
    if dense:
        _add_array(records, rows, names, banner, line)
        return records
    for line_of_entry, cells in rows:
        ends = [side + cell.lstrip("0") for side, cell in zip(sides, cells, strict=False)]
        values = [number_of(cell) for cell in cells[2:]]
        if len(ends) < 2 or None in values or not all(end in records.nodes for end in ends):
            raise ValueError(
                f"line {line_of_entry}: an entry is two indices from 1 to {n} and an optional "
                f"number, found {shown(' '.join(cells))}"
            )
        weight = next((value for value in values if value), 0) if values else None
        records.row(ends[0], ends[1], line_of_entry, weight, "general" in banner and not two_mode)
    if len(rows) != count:
        raise ValueError(f"line {line}: {count:,} entries are declared, but {len(rows):,} follow")
    return records


def _size(
    rows: list[Row], commented: Row | None, dense: bool
) -> tuple[int, int, int, int, list[Row]]:
    """Return the size line's number, the counts of rows, columns and entries, and the entries."""
    first = _SIZE.fullmatch(" ".join(rows[0].cells)) if rows else None
    complete = first is not None and (dense or first[3] is not None)
    certain = first and complete and first[1] == first[2] and first[3] == str(len(rows) - 1)
    if commented and not certain and (not complete or int(commented.cells[2]) == len(rows)):
        line, cells = commented
    elif complete:
        (line, cells), rows = rows[0], rows[1:]
    else:
        raise ValueError(
            f"line {rows[0].line if rows else 1}: expected the size line, with the numbers of "
            'rows, columns and entries; if the file only lists edges, pass format="edgelist"'
        )
    n, columns, count = map(int, [*cells, "0"][:3])
    check_limit(max(n, columns), MAX_NODES, "nodes", line)
    check_limit(count, MAX_EDGES, "edges", line)
    return line, n, columns, count, rows


def _add_array(
    records: Records, rows: list[Row], names: list[str], banner: list[str], line: int
) -> None:
    n = len(names)
    values = [(row.line, cell) for row in rows for cell in row.cells]
    general = not {"symmetric", "skew-symmetric", "hermitian"}.intersection(banner)
    skip = "skew-symmetric" in banner
    count = n * n if general else n * (n + 1) // 2 - n * skip
    if len(values) != count:
        raise ValueError(f"line {line}: {count:,} values are declared, but {len(values):,} follow")
    for number, cell in values:
        if number_of(cell) is None:
            raise ValueError(f"line {number}: the matrix entry {shown(cell)} is not a number")
    if general:
        block = (values[i * n : (i + 1) * n] for i in range(n))
        lines = (Row(part[0][0], [cell for _, cell in part]) for part in block)
        add_entries(records, zip(names, lines, strict=True), names)
        return
    pairs = ((names[j], names[i]) for j in range(n) for i in range(j + skip, n))
    for (source, target), (number, cell) in zip(pairs, values, strict=True):
        if weight := number_of(cell):
            records.edge(source, target, number, weight)
