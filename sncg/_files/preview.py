"""A file's first rows, and how they are read."""

from typing import TYPE_CHECKING, Any, NamedTuple

import networkx as nx

from .read import read
from .reading import TABLES, Reading

if TYPE_CHECKING:
    import pandas as pd

_MOST_COLUMNS, _MOST_LETTERS = 12, 24


class Preview(NamedTuple):
    """What `preview_network` gives."""

    rows: "pd.DataFrame"
    """The first rows. Each column is headed by its position, and by what it was read as."""
    graph: nx.Graph | None
    error: str | None
    sheets: list[str]


def _roles(reading: Reading, width: int) -> list[str]:
    if reading.format == "matrix":
        return ["matrix"] * width
    if reading.format == "adjlist":
        used = reading.used or list(range(width))
        roles = dict.fromkeys(used, "neighbour") | {used[0]: "node"}
    else:
        roles = dict(zip(reading.used, ("first end", "second end", "weight"), strict=False))
    return [roles.get(column, "not used") for column in range(width)]


def _short(cell: str, most: int) -> str:
    cell = " ".join(cell.split())
    return cell if len(cell) <= most else cell[: most - 3] + "..."


def preview_network(path: Any, **options: Any) -> Preview:
    """Read as `read_network` does, and show how. It gives no warning, and returns its error.

    >>> import pandas as pd
    >>> ties = pd.DataFrame({"year": [2020, 2021], "from": ["Ada", "Bo"], "to": ["Bo", "Cy"]})
    >>> print(preview_network(ties).rows)
           0: not used 1: first end 2: second end
    header        year         from            to
    row           2020          Ada            Bo
    row           2021           Bo            Cy
    """
    import pandas as pd

    reading, graph, error = Reading(**options), None, None
    try:
        graph = read(path, reading)
    except ValueError as refusal:
        error = str(refusal)
    if reading.format not in (None, *TABLES):
        lines = [_short(cells[0], 100) for cells in reading.top]
        return Preview(pd.DataFrame({reading.format: lines}), graph, error, reading.sheets)
    widest = max(map(len, reading.top), default=0)
    width = min(widest, max(_MOST_COLUMNS, *(each + 1 for each in reading.used), 0))
    top = [list(cells) for cells in reading.top]
    if reading.header and len(top) > 1 and all(len(top[0]) + 1 == len(row) for row in top[1:]):
        top[0].insert(0, "")  # The column of the rows' names has no heading.
    cells = [[_short(cell, _MOST_LETTERS) for cell in (*row, *[""] * width)][:width] for row in top]
    heads = [f"{column}: {role}" for column, role in enumerate(_roles(reading, width))]
    kinds = ["header" if reading.header and not row else "row" for row in range(len(cells))]
    rows = pd.DataFrame(cells, kinds, list(map(str, range(width))) if error else heads)
    return Preview(rows, graph, error, reading.sheets)
