"""A sweep's finished rows, as a CSV file that grows a line at a time."""

import csv
import io
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .jobs import RESULTS, Job, Row

COLUMNS = (*Job._fields, "seed", *RESULTS)


def line(cells: Iterable[Any]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue()


def parsed(cell: Any) -> Any:
    """A cell's value by way of its text, so that rows from a file equal those just made."""
    text = "nan" if cell is None or cell == "" else str(cell)
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return {"True": True, "False": False}.get(text, text)


class Journal:
    """The rows so far, by their run's seed. Without a path they are only kept in memory."""

    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        self.path = None if path is None else Path(path).expanduser()
        self.columns: list[str] = []
        self.rows: dict[str, Row] = {}
        self._whole_bytes = 0
        if self.path and self.path.exists():
            self._read(self.path.read_bytes())

    def _read(self, data: bytes) -> None:
        header = ",".join(COLUMNS).encode()
        if not (data.startswith(header) or header.startswith(data)):
            raise ValueError(f"{self.path} is not a sweep's file. Choose another path.")
        self._whole_bytes = data.rfind(b"\n") + 1  # A kill can leave half a line.
        lines = list(csv.reader(data[: self._whole_bytes].decode(errors="replace").splitlines()))
        self.columns = lines[0] if len(lines) > 1 else []
        self._whole_bytes *= len(lines) > 1
        for number, cells in enumerate(lines[1:], 2):
            if len(cells) != len(self.columns):
                raise ValueError(f"{self.path} is damaged: line {number} has {len(cells)} cells.")
            row = dict(zip(self.columns, cells, strict=True))
            self.rows[row["seed"]] = row

    @property
    def sweep_seed(self) -> int | None:
        return next((int(row["sweep_seed"]) for row in self.rows.values()), None)

    def claim(self, jobs: list[Job], measure: str | None) -> None:
        """Check that every row belongs to this sweep, and that the file can be written."""
        wanted = {str(job.seed): {**job.parameters, "measure": measure} for job in jobs}
        for seed, row in self.rows.items():
            if seed in wanted and line(map(row.get, wanted[seed])) == line(wanted[seed].values()):
                continue
            strange = [
                f"{name}={row.get(name) or None}"
                for name in (*Job._fields, "measure")
                if line([row.get(name) or None]) not in {line([w[name]]) for w in wanted.values()}
            ]
            raise ValueError(
                f"{self.path} holds runs with different parameters "
                f"({', '.join(strange) or f'seed={seed}'}). Choose another path, or widen the "
                "grid to include them."
            )
        if self.path:
            with open(self.path, "ab") as file:
                file.truncate(self._whole_bytes)

    def add(self, row: Row) -> None:
        header, columns = "" if self.columns else line(row), self.columns or list(row)
        if odd := sorted(set(row) ^ set(columns)):
            raise ValueError(f"measure must give the same columns for every run; {odd} differ.")
        if self.path:
            with open(self.path, "ab") as file:
                file.write((header + line(map(row.get, columns))).encode())
                file.flush()
                os.fsync(file.fileno())
        self.columns, self.rows[str(row["seed"])] = columns, row
