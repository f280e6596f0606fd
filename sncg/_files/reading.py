"""The options for reading one file, which the readers fill in with what they find."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, ClassVar

TABLES = ("edgelist", "adjlist", "matrix", "ncol")
FORMATS = (
    *TABLES,
    "matrixmarket",
    "graphml",
    "gexf",
    "gml",
    "pajek",
    "dot",
    "graph6",
    "dl",
    "lgl",
    "json",
)
TWO_MODE = ("both", "first", "second")


@dataclass
class Reading:
    SHOWN: ClassVar[int] = 5

    format: str | None = None
    index: int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    columns: Sequence[int | str] | None = None
    comments: str | None = None
    sheet: str | None = None
    two_mode: str | None = None
    nodes: Any = None

    notes: list[str] = field(default_factory=list, init=False)
    top: list[list[str]] = field(default_factory=list, init=False)  # The first rows or lines.
    used: list[int] = field(default_factory=list, init=False)  # The columns that were read.
    sheets: list[str] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        for name in ("format", "encoding", "delimiter", "comments", "sheet", "two_mode", "header"):
            kind = bool if name == "header" else str
            if not isinstance(value := getattr(self, name), kind | None):
                raise TypeError(f"{name} must be a {kind.__name__} or None, not {value!r}")
        for name, choices in (("format", FORMATS), ("two_mode", TWO_MODE)):
            if (value := getattr(self, name)) not in (None, *choices):
                raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        index, delimiter, columns = self.index, self.delimiter, self.columns
        if index is not None and not (isinstance(index, Integral) and int(index) >= 0):
            raise ValueError(f"index must be an integer from 0 up, not {index!r}")
        if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
            raise ValueError(f"delimiter must be one character between cells, not {delimiter!r}")
        if columns is not None and not (
            isinstance(columns, list | tuple)
            and all(isinstance(c, str) or (isinstance(c, int) and c >= 0) for c in columns)
            and len(columns) == len(set(columns)) >= 2
            and (len(columns) <= 3 or self.format == "adjlist")
        ):
            raise ValueError(
                f"columns must be two or three different names or positions from 0, not {columns!r}"
            )

    @property
    def tabular(self) -> bool:
        """Whether an option was given that only a table has."""
        given = (self.delimiter, self.header, self.columns, self.comments)
        return any(option is not None for option in given)

    @property
    def by_name(self) -> bool:
        """Whether a column was chosen by its name, which only a header can give."""
        return any(isinstance(column, str) for column in self.columns or ())

    def found(self, format: str, used: Sequence[int] = ()) -> None:
        self.format, self.used = format, list(used)
