"""Tables whose cells have types: Excel's sheets, which openpyxl reads, and data frames."""

import io
import sys
import warnings
import zipfile
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any
from xml.parsers import expat

import networkx as nx

from .._model.matching import is_missing
from . import text
from .archives import edges_and_nodes, member_bytes, named
from .labels import label_of
from .reading import Reading
from .records import MAX_DEPTH, MAX_EDGES, MAX_VALUES, check_limit
from .tables.headers import named_ends
from .tables.table import Table

_CELL_TAGS = {"row", "c", "v", "f", "is", "si", "t"}
_MOST_OTHER_TAGS, _MOST_CHILDREN, _MOST_ROWS = 200_000, 100_000, 2**20


def _text(value: Any) -> str:
    """A cell as a spreadsheet shows it. A column with a gap holds its whole numbers as floats."""
    if isinstance(value, str):
        return value
    if is_missing(value):
        return ""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def is_frame(source: Any) -> bool:
    pandas = sys.modules.get("pandas")  # Whoever holds a data frame has imported it.
    return pandas is not None and isinstance(source, pandas.DataFrame)


def _with_index(frame: Any) -> Any:
    """The frame with its index as a first column, unless that only numbers the rows."""
    numbering = frame.index.dtype.kind in "iu" and frame.index.name is None
    if numbering and not (frame.index.equals(frame.columns) and _has_names(frame)):
        return frame
    return frame.reset_index(
        names=[name or "" for name in frame.index.names], allow_duplicates=True
    )


def _has_names(frame: Any) -> bool:
    return list(frame.columns) != list(range(frame.shape[1]))


def frame_table(frame: Any, reading: Reading) -> Table:
    check_limit(len(frame), 2 * MAX_EDGES, "lines")
    whole = _with_index(frame)
    if reading.header is None:
        reading.header = _has_names(frame)
    top = [whole.columns] if reading.header or whole is not frame else []
    rows = [*top, *whole.itertuples(index=False, name=None)]
    table = Table.of((line, list(map(_text, row))) for line, row in enumerate(rows, 1))
    if not table:
        raise ValueError("it is empty")
    return table


def own_labels(graph: nx.Graph, frame: Any, reading: Reading) -> nx.Graph:
    """Give the nodes the labels that the frame has for them, such as "7" or a tuple."""
    whole = _with_index(frame)
    if reading.format == "matrix":
        values = [*frame.index, *frame.columns]
    else:
        used = reading.used[:2] if reading.format != "adjlist" else reading.used
        values = [value for at in used or range(whole.shape[1]) for value in whole.iloc[:, at]]
    if not all(isinstance(value, Hashable) for value in values):
        raise ValueError("a cell holds a list; frame.explode(column) gives each name its own row")
    labels: dict[Any, Any] = {}
    for value in dict.fromkeys(values):
        name = label_of(_text(value).strip())
        own = value.strip() if isinstance(value, str) else name if type(name) is int else value
        if labels.setdefault(name, own) != own and name != "" and reading.format != "matrix":
            raise ValueError(f"it has both {labels[name]!r} and {own!r}; give the names one type")
    changed = {name: own for name, own in labels.items() if name != own and name in graph}
    return nx.relabel_nodes(graph, changed) if changed else graph


def _check_workbook(archive: zipfile.ZipFile) -> None:
    """Hold all parts to the limits before openpyxl, which has none, builds trees of them."""
    tags: Counter[bool] = Counter()
    children: list[float] = []

    def start(tag: str, _: Any) -> None:
        tag = tag.rpartition(":")[2]
        tags[tag in _CELL_TAGS] += 1
        children[-1] += 1
        check_limit(int(children[-1]), _MOST_CHILDREN, "parts of one row or element")
        children.append(-MAX_VALUES if tag in ("sheetData", "sst", "calcChain") else 0)
        check_limit(len(children) - 1, MAX_DEPTH, "levels of nesting")
        check_limit(tags[True], MAX_VALUES, "elements for cells")
        check_limit(tags[False], _MOST_OTHER_TAGS, "elements for formatting")

    size = 0
    for name in archive.namelist():
        data = member_bytes(archive, name)
        text.check_size(size := size + len(data))
        parser, children = expat.ParserCreate(), [0]
        parser.StartElementHandler, parser.EndElementHandler = start, lambda _: children.pop()  # noqa: B023
        parser.EntityDeclHandler = parser.AttlistDeclHandler = text.refuse_declaration
        with suppress(expat.ExpatError):  # A picture, or damage that openpyxl will report.
            parser.Parse(data, True)


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # Or each row is padded to the size that the file claims.
    cells = 0
    for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
        check_limit(line, _MOST_ROWS, "rows of a sheet")
        check_limit(cells := cells + len(row), MAX_VALUES, "cells", line)
        if row:
            yield line, list(map(_text, row))


def _top(sheet: Any) -> list[list[str]]:
    return list(islice((cells for _, cells in _rows(sheet) if any(cells)), 10))


def _sheet_table(sheet: Any) -> Table:
    """Its rows, all of one width, as a spreadsheet saves them in CSV."""
    rows = [(line, cells) for line, cells in _rows(sheet) if any(cells)]
    width = (
        max((max(i for i, cell in enumerate(cells) if cell) for _, cells in rows), default=0) + 1
    )
    check_limit(width * len(rows), MAX_VALUES, "cells")
    return Table.of((line, [*cells, *[""] * width][:width]) for line, cells in rows)


def workbook_tables(
    archive: zipfile.ZipFile, data: bytes, reading: Reading
) -> tuple[Table, Table | None]:
    """The sheet with the network, and one that is named as its nodes, as NodeXL's is."""
    import openpyxl

    _check_workbook(archive)
    try:
        with warnings.catch_warnings(action="ignore"):  # Of formatting that it does not know.
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            tops = {sheet.title: _top(sheet) for sheet in book.worksheets}
            reading.sheets = [name for name, top in tops.items() if top]
            name, nodes = _choose_sheet(reading, tops)
            return _sheet_table(book[name]), _sheet_table(book[nodes]) if nodes else None
    except ValueError:
        raise
    except Exception as error:  # openpyxl raises whatever a damaged part leads to.
        cause = f"{type(error).__name__}: {error}"
        raise ValueError(f"the Excel workbook is damaged, or is none ({cause})") from None


def _choose_sheet(reading: Reading, tops: dict[str, list[list[str]]]) -> tuple[str, str | None]:
    sheets = reading.sheets
    if not sheets:
        raise ValueError("the Excel workbook is empty")
    found, nodes = edges_and_nodes(sheets)
    if reading.index is not None:
        if reading.index >= len(sheets):
            raise ValueError(f"index must be below {len(sheets)}, the number of filled sheets")
        reading.sheet, reading.index = reading.sheet or sheets[reading.index], None

    def promise(name: str) -> tuple[bool, bool]:
        """A sheet of notes may come first."""
        rows = tops[name]
        return any(map(named_ends, rows)), any(sum(map(bool, cells)) > 1 for cells in rows)

    chosen = named(reading) or max(found, key=promise)
    if reading.sheet is None and len(found) > 1:
        reading.notes.append(f"read the sheet {chosen!r} of {text.shown(found)} (see sheet=)")
    return chosen, nodes if chosen in found else None
