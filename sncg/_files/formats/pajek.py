"""Read Pajek. igraph and NetworkX misread or refuse project files and numbered relations."""

import re
from typing import Any

from ..labels import number_of, value_of
from ..reading import Reading
from ..records import MAX_NODES, Records, check_limit
from ..tables.matrix import add_entries
from ..tables.splitting import split_words
from ..tables.table import Row
from ..text import filled_lines, shown

_LISTS = {"*edges", "*arcs", "*edgeslist", "*arcslist"}
_ASIDES = {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
_COUNT = re.compile(r"[0-9]{1,30}")

Section = tuple[Row, list[Row]]


def read_pajek(text: str, reading: Reading) -> Records:
    """Return the network at `index`, with nodes named by their labels."""
    index = reading.index or 0
    networks = _networks(text)
    records = Records()
    records.graphs = len(networks)
    records.names_in = ("label",)
    if index >= len(networks):
        return records
    (head, vertices), *sections = networks[index]
    counts = head.cells[1:3]
    if not counts or not all(map(_COUNT.fullmatch, counts)):
        raise ValueError(f"line {head.line}: *Vertices must be followed by their number")
    check_limit(int(counts[0]), MAX_NODES, "nodes", head.line)
    names = [str(i) for i in range(1, int(counts[0]) + 1)]
    for name in names:
        records.node(name)
    for line, cells in vertices:
        name = _vertex(records, cells[0], line)
        if records.nodes[name]:
            raise ValueError(f"line {line}: vertex {name} is listed twice")
        records.node(name, _attributes(cells[1:]))
    if counts[1:] and 0 < int(counts[1]) < len(names):
        records.second_mode = set(names[int(counts[1]) :])
    for head, rows in sections:
        keyword = head.cells[0]
        if keyword == "*matrix":
            _add_matrix(records, head.line, rows, names, int(counts[1]) if counts[1:] else 0)
        else:
            _add_list(records, keyword, rows)
    return records


def _networks(text: str) -> list[list[Section]]:
    networks: list[list[Section]] = []
    rows: list[Row] | None = None
    aside = False
    for line, content in filled_lines(text):
        if content[0] in "%#":
            continue
        if content[0] != "*":
            if rows is not None:
                rows.append(Row(line, split_words(content, line)))
            elif not aside:
                raise ValueError(f"line {line}: expected *Vertices, found {shown(content)}")
            continue
        keyword, *rest = content.lower().partition("%")[0].split()
        rows = None
        if keyword == "*network" or keyword in _ASIDES:
            aside = keyword in _ASIDES
        elif keyword != "*vertices" and keyword != "*matrix" and keyword not in _LISTS:
            raise ValueError(f"line {line}: unknown Pajek section {shown(keyword)}")
        elif keyword != "*vertices" or not aside:
            if keyword == "*vertices":
                networks.append([])
            elif not networks:
                raise ValueError(f"line {line}: expected *Vertices, found {shown(content)}")
            rows = []
            networks[-1].append((Row(line, [keyword, *rest]), rows))
    return networks


def _vertex(records: Records, cell: str, line: int) -> str:
    name = cell.lstrip("0")
    if name not in records.nodes:
        raise ValueError(
            f"line {line}: expected a vertex from 1 to {len(records.nodes)}, found {shown(cell)}"
        )
    return name


def _attributes(cells: list[str]) -> dict[str, Any]:
    attributes: dict[str, Any] = {"label": cells[0]} if cells else {}
    rest = cells[1:]
    for axis in "xyz":
        if rest and (value := number_of(rest[0])) is not None:
            attributes[axis], rest = value, rest[1:]
    if rest and rest[0] in _SHAPES:
        attributes["shape"], rest = rest[0], rest[1:]
    return dict(zip(rest[::2], map(value_of, rest[1::2]), strict=False)) | attributes


def _add_list(records: Records, keyword: str, rows: list[Row]) -> None:
    directed = keyword.startswith("*arcs")
    for line, cells in rows:
        if cells[0].endswith(":") and len(cells) > 1:  # The number of a relation
            cells = cells[1:]
        source = _vertex(records, cells[0], line)
        if keyword.endswith("list"):
            for cell in cells[1:]:
                records.edge(source, _vertex(records, cell.lstrip("-"), line), line, None, directed)
        elif len(cells) < 2:
            raise ValueError(f"line {line}: an edge needs two ends, found {shown(cells[0])}")
        else:
            weight = number_of(cells[2]) if cells[2:] else None
            records.row(source, _vertex(records, cells[1], line), line, weight, directed)


def _add_matrix(
    records: Records, line: int, rows: list[Row], names: list[str], first_mode: int
) -> None:
    cells = [(row.line, cell) for row in rows for cell in row.cells]
    height, width = first_mode or len(names), len(names) - first_mode
    if len(cells) != height * width or width < 1:
        raise ValueError(f"line {line}: *Matrix needs {height * width} entries, found {len(cells)}")
    parts = (cells[i * width : (i + 1) * width] for i in range(height))
    block = (Row(part[0][0], [cell for _, cell in part]) for part in parts)
    add_entries(records, zip(names, block, strict=False), names[first_mode:], not first_mode)
