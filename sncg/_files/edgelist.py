"""Read a table that lists edges: find its header and its columns."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import islice

from .headers import likely_ends, named_ends, possible_ends, weight_column
from .labels import EXACT, number_of
from .records import Records
from .table import Row, usual_width
from .text import shown

Columns = Sequence[int | str]

_KONECT = re.compile(r"\s*% *(sym|asym|bip) +\w+")
_DIRECTED = re.compile(r"\s*(?:% *asym|# *Directed graph)")
_ASK_COLUMNS = "pass columns= with the two that hold an edge's ends, such as columns=(0, 1)"


def drop_titles(rows: list[Row], notes: list[str]) -> list[Row]:
    """Return the rows from the table's first on."""
    width = usual_width(rows)
    start = 0
    for line, cells in rows[: min(20, len(rows) - 1)]:
        filled = [cell for cell in cells if cell]
        below = [cell for row in rows[start + 1 : start + 200] for cell in row.cells[:2]]
        names = abs(len(cells) - width) <= 1 and named_ends(cells)
        if names or number_of(filled[0]) is not None or filled[0] in below:
            break
        above_header = any(named_ends(row.cells) for row in rows[start + 1 : start + 5])
        prose = len(cells) > width and all(number_of(cell) is not None for cell in below[-4:])
        prose = prose and not any(number_of(cell) for cell in cells[1:2]) and bool(cells[0])
        if not (above_header or prose or (len(filled) == 1 and width > 1)):
            break
        if not above_header:
            notes.append(f"skipped line {line}, {shown(' '.join(filled))}, as a title")
        start += 1
    return rows[start:]


def read_edges(
    rows: list[Row], text: str, spaced: bool, header: bool | None, columns: Columns | None
) -> Records:
    """Return the edge of each row. The first comment in `text` may say what kind they are."""
    records = Records()
    if header is None:
        by_name = any(isinstance(column, str) for column in columns or ())
        header = by_name or _has_header(rows, records.notes)
    names = rows[0].cells if header else []
    top, body = rows[0], rows[1:] if header else rows
    if names and body and all(len(row.cells) == len(names) + 1 for row in body):
        row_numbers = all(row.cells[0] == str(i) for i, row in enumerate(body, 1))
        names = ["", *names] if row_numbers and all(row.cells[-1] for row in body) else names
    konect = _KONECT.match(text)
    weight: int | None
    if columns:
        source, target, *rest = (_position(column, names, top.line) for column in columns)
        weight = rest[0] if rest else None
    else:
        if not konect:
            _check_widths(body, names, spaced)
        source, target = _ends(names, body, top.line, spaced)
        weight = weight_column(names) if names else 2
        if weight in (source, target):
            weight = None
    used = {source, target, weight}
    if not names and not columns and (extra := _unused(body)):
        records.notes.append(f"ignored column {extra + 1} and any after it (columns= picks others)")
    keys = [name.casefold() for name in names]
    if names and not columns and not named_ends(names) and len(names) > len(used - {None}):
        records.notes.append(f"took {names[source]!r} and {names[target]!r} as the edges' ends")
    kind, *exact = (
        keys.index(key) if key in keys else None for key in ("type", "sncg_source", "sncg_target")
    )
    sides = ("left ", "right ") if konect and konect[1] == "bip" else ("", "")
    if sides[0]:
        records.notes.append("the two sides of this bipartite network are named left and right")
    directed = _DIRECTED.match(text) is not None
    alone = []
    for line, cells in body:
        if len(cells) <= max(source, target):
            raise ValueError(
                f"line {line}: an edge needs two ends, found {shown(cells)}; "
                "if the cells are split wrongly, pass delimiter="
            )
        ends = [cells[source], cells[target]]
        if names and ends == [names[source], names[target]] and cells == names and len(names) > 1:
            continue  # Files that were joined repeat their header.
        edge_type = _cell(cells, kind).casefold()
        if all(ends):
            u, v = sides[0] + ends[0], sides[1] + ends[1]
            cell = _cell(cells, weight)
            value = number_of(cell) if cell else None
            records.row(u, v, line, value, directed or edge_type == "directed")
        elif edge_type == "isolated" and ends[0]:
            records.node(ends[0])
        elif any(ends):
            records.node(ends[0] or ends[1])
            alone.append(line)
        else:
            raise ValueError(f"line {line}: both ends of the edge are empty")
        for end, column in zip(ends, exact, strict=True):
            if end and (label := _cell(cells, column)):
                records.node(end, {EXACT: label})
    _report_lookalikes(records)
    if alone and len(alone) == len(body):
        raise ValueError(f"line {alone[0]}: no row has both ends of an edge; {_ASK_COLUMNS}")
    if alone:
        records.notes.append(
            f"read {len(alone):,} row(s) with an empty end, first on line {alone[0]}, as a node "
            "without an edge"
        )
    return records


def read_neighbours(rows: list[Row]) -> Records:
    """Read rows that each hold a node and then its neighbours."""
    records = Records()
    for line, cells in rows:
        node, *neighbours = filter(None, cells)
        records.node(node)
        for neighbour in neighbours:
            records.row(node, neighbour, line)
    return records


def _report_lookalikes(records: Records) -> None:
    """Report one name in two spellings: 2 and 2.0, or é as one character and as two."""
    for name in records.nodes:
        whole = name.endswith(".0") and name[:-2].isdecimal()
        other = name[:-2] if whole else unicodedata.normalize("NFKC", name)
        if other != name and other in records.nodes:
            records.notes.append(f"kept {name!a} and {other!a} as different nodes")
            return


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def _numeric(rows: list[Row], column: int) -> bool:
    cells = list(islice(filter(None, (_cell(row.cells, column) for row in rows)), 1000))
    return bool(cells) and all(number_of(cell) is not None for cell in cells)


def _unused(body: list[Row]) -> int:
    """Return the first filled column that is neither an end nor a weight, or 0."""
    first = 3 if _numeric(body, 2) else 2
    return first if any(any(row.cells[first:]) for row in body) else 0


def _has_header(rows: list[Row], notes: list[str]) -> bool:
    (line, first), body = rows[0], rows[1:]
    if named_ends(first) or (not first[0] and len(first) > 2):
        return True
    below = {cell for row in body for cell in row.cells[:2]}
    if not body or below.intersection(first[:2]):
        return False
    words = [i for i, cell in enumerate(first[:50]) if cell and number_of(cell) is None]
    over_numbers = [i for i in words if _numeric(body, i) and first[i].upper() not in ("NA", "NAN")]
    if words[:2] != [0, 1]:
        return False
    if weight_column(first) is not None and (over_numbers or len(first) > 2):
        return True
    # "user1,user2" is an edge if "user3" follows.
    stem = first[0].rstrip("0123456789")
    kin = any(cell.rstrip("0123456789") == stem for cell in below)
    if likely_ends(first) and over_numbers:
        return True
    if over_numbers or (likely_ends(first) and not kin and len(stem) > 1):
        notes.append(f"read line {line}, {shown(first)}, as a header (if not, pass header=False)")
        return True
    if len(below) <= len(body) or (likely_ends(first) and not kin):
        notes.append(
            f"read line {line}, {shown(first)}, as an edge, though its names never come again "
            "(if it is a header, pass header=True)"
        )
    return False


def _position(column: int | str, names: list[str], line: int) -> int:
    if isinstance(column, int):
        return column
    if column not in names:
        raise ValueError(f"line {line}: no column is named {column!r}, only {shown(names)}")
    return names.index(column)


def _check_widths(body: list[Row], names: list[str], spaced: bool) -> None:
    """Refuse rows of uneven length, where a name was split or neighbours are listed."""
    width = len(names) if names and not spaced else len(body[0].cells) if body else 0
    for line, cells in body:
        if len(cells) == width or len(cells) < 2 or (names and len(cells) <= len(names)):
            continue
        extra = [cell for cell in (cells if len(cells) > width else body[0].cells)[2:] if cell]
        optional_weight = len(extra) == 1 and "." in extra[0] and number_of(extra[0]) is not None
        if len(cells) > width and not any(cells[width:]):
            continue
        if extra and not (optional_weight and not names):
            raise ValueError(
                f"line {line}: {len(cells)} cells where the table began with {width}; quote names "
                'that hold the delimiter, pass format="adjlist" if a row is a node and its '
                f"neighbours, or {_ASK_COLUMNS}"
            )


def _ends(names: list[str], body: list[Row], line: int, spaced: bool) -> tuple[int, int]:
    if names:
        if found := named_ends(names) or likely_ends(names):
            return found
        options = possible_ends(names)
        if len(options) < 2 and weight_column(names[:2]) is not None:
            raise ValueError(f"line {line}: {shown(names)} lacks an end's column; {_ASK_COLUMNS}")
        if len(options) < 2 or len(names) == 2:
            return 0, 1
        left, right = ({_cell(row.cells, i) for row in body} for i in options[:2])
        if len(options) == 2 or left & right:
            return options[0], options[1]
        raise ValueError(f"line {line}: cannot tell the ends among {shown(names)}; {_ASK_COLUMNS}")
    if len(body[0].cells) > 2 and body[0].cells[2] and number_of(body[0].cells[2]) is None:
        first, second, third = ({_cell(row.cells, i) for row in body} for i in range(3))
        split_names = spaced and not _numeric(body, 0) and not first & second
        if split_names or (third & (first | second) - {""} and not first & second):
            raise ValueError(
                f"line {line}: cannot tell the ends among {shown(body[0].cells)}; quote names "
                f"that hold spaces, or {_ASK_COLUMNS}"
            )
    return 0, 1
