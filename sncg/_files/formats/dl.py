"""Read UCINET's DL. igraph refuses valued matrices, and the headers that UCINET itself writes."""

import re
from collections.abc import Iterator
from itertools import chain

from ..labels import number_of
from ..reading import Reading
from ..records import MAX_EDGES, MAX_NODES, Records, check_limit
from ..tables.matrix import add_entries
from ..tables.table import Row
from ..text import filled_lines, line_at, shown

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_SECTION = re.compile(r"\b(?:(row|col(?:umn)?|level|matrix) +)?labels *(embedded\b *:?|:)", re.I)
_LAYOUTS = {
    "fullmatrix",
    "upperhalf",
    "lowerhalf",
    "edgelist1",
    "edgelist2",
    "nodelist1",
    "nodelist2",
}
_SHORT = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf"}
_SHORT |= {"el1": "edgelist1", "el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2"}


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


class _Header:
    """All before "data:". Its two sides are the rows and the columns."""

    def __init__(self, text: str) -> None:
        def setting(name: str, default: str = "") -> str:
            found = re.search(rf"\b{name}(?:\s*=\s*|\s+)(\w{{1,30}})", text, re.IGNORECASE)
            return found[1].lower() if found else default

        sizes = [setting(name, setting("n")) for name in ("nr", "nc")] + [setting("nm", "1")]
        if not all(size.isdecimal() for size in sizes):
            raise ValueError("line 1: a DL file states its size, as in n=5 or in nr=5 nc=3")
        *self.sizes, self.matrices = map(int, sizes)
        check_limit(max(self.sizes), MAX_NODES, "nodes", 1)
        layout = setting("format", "fullmatrix")
        self.layout = _SHORT.get(layout, layout)
        if self.layout not in _LAYOUTS:
            raise ValueError(f"line 1: the DL format {shown(layout)} cannot be read")
        self.diagonal = setting("diagonal") != "absent"
        self.two_mode = bool(setting("nr")) or self.layout.endswith("2")
        self.labels: list[list[str]] = [[], []]
        self.embedded = [False, False]
        parts = _SECTION.split(text)
        for which, how, words in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            for side in {"": (0, 1), "r": (0,), "c": (1,)}.get((which or "")[:1].lower(), ()):
                if how != ":":
                    self.embedded[side] = True
                else:
                    self.labels[side] = _words(re.split(r"(?i)\b(?:format|diagonal) *=", words)[0])
        if not self.two_mode:
            self.labels = [self.labels[0] or self.labels[1]] * 2
        for labels, size in zip(self.labels, self.sizes, strict=True):
            if labels and not len(set(labels)) == len(labels) == size:
                raise ValueError(f"line 1: {size} different labels are needed; got {shown(labels)}")

    def name(self, side: int, label: str) -> str:
        """The two sides of a two-mode network may use the same numbers."""
        unnamed = self.two_mode and label.isdecimal()
        return f"{('left', 'right')[side]} {label}" if unnamed else label

    def names(self, side: int) -> list[str]:
        numbers = map(str, range(1, self.sizes[side] + 1))
        return [self.name(side, label) for label in self.labels[side] or numbers]


def read_dl(text: str, reading: Reading) -> Records:
    """Return the matrix or list at `index`."""
    start = re.search(r"\bdata *:", text, re.IGNORECASE)
    if not start:
        raise ValueError('line 1: this DL file has no "data:"')
    check_limit(text.count("\n"), 2 * MAX_EDGES, "lines")
    head, records, index = _Header(text[: start.start()]), Records(), reading.index or 0
    skipped = line_at(text, start.end()) - 1
    rows = (
        Row(skipped + line, _words(content)) for line, content in filled_lines(text[start.end() :])
    )
    records.graphs = head.matrices
    if index < head.matrices:
        seconds = (_add_lists if "list" in head.layout else _add_matrix)(records, head, rows, index)
        records.second_mode = seconds if head.two_mode else None
    return records


def _add_lists(records: Records, head: _Header, rows: Iterator[Row], index: int) -> set[str]:
    names = [
        [] if head.embedded[side] and not head.labels[side] else head.names(side) for side in (0, 1)
    ]
    for name in chain(*names):
        records.node(name)

    def node(side: int, cell: str, line: int) -> str:
        if head.embedded[side]:
            return head.name(side, cell)
        if not (cell.isdecimal() and len(cell) < 9 and 1 <= int(cell) <= head.sizes[side]):
            raise ValueError(f"line {line}: expected 1 to {head.sizes[side]}, found {shown(cell)}")
        return names[side][int(cell) - 1]

    matrix, seconds, listed = 0, set(names[1]), head.layout.startswith("node")
    for line, cells in rows:
        matrix += cells == ["!"]
        if matrix != index or cells in ([], ["!"]):
            continue
        records.node(source := node(0, cells[0], line))
        weight = number_of(cells[2]) if cells[2:] and not listed else None
        for cell in cells[1:] if listed else cells[1:2]:
            seconds.add(target := node(1, cell, line))
            records.row(source, target, line, weight)
    return seconds


def _add_matrix(records: Records, head: _Header, rows: Iterator[Row], index: int) -> set[str]:
    cells = ((line, cell) for line, words in rows for cell in words)

    def take(count: int) -> Row:
        found = [next(cells, None) for _ in range(count)]
        if None in found:
            raise ValueError("the DL file ends before its matrix does")
        return Row(found[0][0] if found else 0, [each[1] for each in found if each])  # type: ignore[index]

    height, width = head.sizes
    check_limit(height * width * (index + 1), 20 * MAX_EDGES, "matrix entries", 1)
    for _ in range(index + 1):
        columns = (
            [head.name(1, c) for c in take(width).cells] if head.embedded[1] else head.names(1)
        )
        block = []
        for row, name in enumerate(head.names(0) if head.two_mode else columns):
            name = head.name(0, take(1).cells[0]) if head.embedded[0] else name
            low, high = {"upperhalf": (row, width), "lowerhalf": (0, row + 1)}.get(
                head.layout, (0, width)
            )
            line, entries = take(high - low - (not head.diagonal))
            if not head.diagonal:
                entries.insert(row - low, "0")
            block.append((name, Row(line, ["0"] * low + entries + ["0"] * (width - high))))
    if index + 1 == head.matrices and (extra := next(cells, None)):
        raise ValueError(f"line {extra[0]}: {shown(extra[1])} follows the end of the matrix")
    for name in chain((name for name, _ in block), columns):
        records.node(name)
    add_entries(records, block, columns, head.layout == "fullmatrix" and not head.two_mode)
    return set(columns)
