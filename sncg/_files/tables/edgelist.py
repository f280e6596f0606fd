"""Read the rows of a table as edges, or as people and those that they name."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from ..._engine.state import Array
from ..labels import EXACT
from ..reading import Reading
from ..records import Records
from ..text import shown
from .headers import named_ends, weight_column
from .layout import ASK_COLUMNS, Layout, absent, check_widths, has_header
from .people import likeness
from .table import Table

_KONECT = re.compile(r"\s*% *(sym|asym|bip) +\w+")
_DIRECTED = re.compile(r"\s*(?:% *asym|# *Directed graph)")
_ERRORS = {"#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!"}


def read_edges(rows: Table, text: str, places: Sequence[int], reading: Reading) -> Records:
    """Return the edge of each row. The first comment in `text` may say what kind they are."""
    records, columns, line = Records(), reading.columns, rows[0].line
    names, body = _header_and_body(rows, reading, records.notes)
    keys = [name.casefold() for name in names]
    kind, *exact = (
        keys.index(key) if key in keys else None for key in ("type", "sncg_source", "sncg_target")
    )
    konect, spaced = _KONECT.match(text), reading.delimiter == " "
    layout = Layout(body, names, line, places, records.notes)
    if columns:
        source, target, *rest = _positions(columns, names, line)
        weight = rest[0] if rest else None
    else:
        if not konect and reading.format != "ncol":
            check_widths(body, names, spaced)
        if not konect and (survey := layout.survey()):
            reading.found("adjlist", [places[each] for each in survey])
            return _neighbours(records, body, survey)
        source, target = (0, 1) if konect and not names else layout.ends(spaced)
        weight = weight_column(names) if names else 2
        # The column after the ends is only known to be a weight if they come first.
        if weight in (source, target) or not (names or target == 1):
            weight = None
    body = _whole_rows(body, names, (source, target))
    weights, layout.body = body.numbers(weight), body
    if not columns:
        # A table in Gephi's form, as we write it, says of each row that it is an edge.
        declared = _has(body, kind, "directed", "undirected").any()
        if np.isnan(weights).all() and not declared:
            weight = layout.tie((source, target))
            if weight is not None:
                weights = np.where(absent(body, weight), 0, body.numbers(weight))
        _report_columns(layout, source, target, weight)
    used = [places[each] for each in (source, target, weight) if each is not None]
    reading.found(reading.format or "edgelist", used)

    ends, words = np.column_stack([body.column(source), body.column(target)]), body.words
    if (konect and konect[1] == "bip") or reading.two_mode:
        words, ends = _two_sides(records, words, ends, always=bool(konect))
    elif not (columns or named_ends(names)):
        _report_two_mode(records, body, source, target)
    directed = _has(body, kind, "directed") | (_DIRECTED.match(text) is not None)
    records.rows(words, ends, weights, directed)
    for side, column in enumerate(exact):
        labels = body.column(column)
        for row in np.flatnonzero(labels * ends[:, side]):
            records.node(words[ends[row, side]], {EXACT: body.words[labels[row]]})
    _report_lookalikes(records)
    alone = body.lines[~ends.all(axis=1) & ~(_has(body, kind, "isolated") & (ends[:, 0] > 0))]
    if len(alone) == len(body) > 0:
        raise ValueError(f"line {alone[0]}: no row has both ends of an edge; {ASK_COLUMNS}")
    if len(alone):
        records.notes.append(
            f"read {len(alone):,} row(s) with an empty end, first on line {alone[0]}, as a node "
            "without an edge"
        )
    return records


def read_neighbours(rows: Table, reading: Reading) -> Records:
    """Read rows that each hold a node and then its neighbours."""
    if reading.header is None:
        reading.header = reading.by_name
    names, body = (rows[0].cells, rows.part(1)) if reading.header else ([], rows)
    columns = _positions(reading.columns or (), names, rows[0].line)
    reading.found("adjlist", columns)
    return _neighbours(Records(), body, columns)


def _neighbours(records: Records, body: Table, columns: list[int]) -> Records:
    for line, cells in body:
        if columns:
            cells = [cells[each] if each < len(cells) else "" for each in columns]
            if not cells[0]:
                raise ValueError(f"line {line}: the row does not say whose neighbours it lists")
        node, *neighbours = filter(None, cells)
        records.node(node)
        for neighbour in neighbours:
            records.row(node, neighbour, line)
    _report_lookalikes(records)
    return records


def _header_and_body(rows: Table, reading: Reading, notes: list[str]) -> tuple[list[str], Table]:
    if reading.header is None:
        reading.header = reading.by_name or has_header(rows, notes)
    if not reading.header:
        return [], rows
    names, body = rows[0].cells, rows.part(1)
    if body and (body.widths == len(names) + 1).all() and body.column(-1).all():
        counting = (str(number) for number in range(1, len(body) + 1))
        if all(map(str.__eq__, body.words[body.column(0)], counting)):  # R's names of rows.
            names = ["", *names]
    return names, body


def _positions(columns: Sequence[int | str], names: list[str], line: int) -> list[int]:
    for column in columns:
        if isinstance(column, str) and column not in names:
            raise ValueError(f"line {line}: no column is named {column!r}, only {shown(names)}")
    return [names.index(column) if isinstance(column, str) else column for column in columns]


def _has(body: Table, column: int | None, *wanted: str) -> Array:
    """The rows whose cell is one of these words, in any case."""
    codes = body.distinct(column) if column is not None else ()
    return np.isin(body.column(column), [c for c in codes if body.words[c].casefold() in wanted])


def _whole_rows(body: Table, names: list[str], ends: tuple[int, int]) -> Table:
    """Refuse a row without ends, and drop the header that files repeat when they are joined."""
    for line, cells in body.where(body.widths <= max(ends)):
        raise ValueError(
            f"line {line}: an edge needs two ends, found {shown(cells)}; "
            "if the cells are split wrongly, pass delimiter="
        )
    for line in body.lines[body.column(ends[0]) + body.column(ends[1]) == 0]:
        raise ValueError(f"line {line}: both ends of the edge are empty")
    if len(names) <= max(ends):
        return body
    again = body.words[body.column(ends[0])] == names[ends[0]]
    again[again] = [cells == names for _, cells in body.where(again)]
    return body.where(~again)


def _two_sides(records: Records, words: Array, ends: Array, always: bool) -> tuple[Array, Array]:
    """Keep the two columns' nodes apart, by a prefix if a name is in both."""
    if always or np.intersect1d(*ends.T).any():
        records.notes.append("the two sides of this bipartite network are named left and right")
        ends = ends + np.array([0, len(words)]) * (ends > 0)
        words = np.concatenate(["left " + words, "right " + words])
    records.second_mode = set(words[ends[ends[:, 1] > 0, 1]])
    return words, ends


def _report_two_mode(records: Records, body: Table, source: int, target: int) -> None:
    repeating = all(1 < len(body.distinct(end)) < len(body) for end in (source, target))
    if repeating and len(body) > 5 and not likeness(body, source, target).shared:
        records.notes.append(
            "no name is in both columns, as in a two-mode network of people and their groups "
            '(two_mode="first" links those of the first column that share one of the second)'
        )


def _report_columns(layout: Layout, source: int, target: int, weight: int | None) -> None:
    body, names, used = layout.body, layout.names, {source, target, weight} - {None}
    if names and not named_ends(names) and len(names) > len(used):
        if not any("as the ends" in note for note in layout.notes):
            layout.notes.append(f"took {layout.called([source, target])} as the edges' ends")
    elif not names and target == 1 and body.widths.max() > 2:
        first = 3 if weight and (body.is_numeric(2) or absent(body, 2).any()) else 2
        if body.widths.max() > first and body.filled_columns().max() >= first:
            layout.notes.append(
                f"ignored column {first + 1} and any after it (columns= picks others)"
            )


def _report_lookalikes(records: Records) -> None:
    """Report one name in two spellings, such as 2 and 2.0, and a cell that is not one name."""
    nodes, spellings = records.nodes, dict[str, str]()
    for name in nodes:
        plain, parts = name.casefold(), [name]
        if not (name.isascii() and name.isalnum()):
            plain = unicodedata.normalize("NFKC", plain).removesuffix(".0").removesuffix(".")
            parts = [part.strip() for part in re.split("[;,]", name)]
        if (other := spellings.setdefault(plain, name)) != name:
            records.notes.append(f"kept {name!a} and {other!a} as different nodes")
        elif len(parts) > 1 and all(part in nodes for part in parts):
            records.notes.append(f"kept {shown(name)} as one node; give each name its own cell")
        elif name in _ERRORS:
            records.notes.append(f"kept {name!r}, a spreadsheet's error, as a node")
        else:
            continue
        return
