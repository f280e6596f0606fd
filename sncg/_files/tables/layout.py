"""Where a list of edges keeps what: its titles, its header, its ends and its ties."""

from collections.abc import Sequence

import numpy as np

from ..labels import number_of
from ..text import shown
from . import people
from .headers import likely_ends, named_ends, possible_ends, weight_column
from .table import Table

ASK_COLUMNS = "pass columns= with the two that hold an edge's ends, such as columns=(0, 1)"
_YES_OR_NO = {"0", "1", "0.0", "1.0", "yes", "no", "true", "false", "na"}


def drop_titles(rows: Table, notes: list[str]) -> Table:
    """Return the rows from the table's first on."""
    width, top = rows.usual_width(), list(rows.part(0, 220))
    start = 0
    for line, cells in top[: min(20, len(rows) - 1)]:
        filled = [cell for cell in cells if cell]
        below = [cell for row in top[start + 1 : start + 200] for cell in row.cells[:2]]
        names = abs(len(cells) - width) <= 1 and named_ends(cells)
        if names or number_of(filled[0]) is not None or filled[0] in below:
            break
        above_header = any(named_ends(row.cells) for row in top[start + 1 : start + 5])
        prose = len(cells) > width and all(number_of(cell) is not None for cell in below[-4:])
        prose = prose and not any(number_of(cell) for cell in cells[1:2]) and bool(cells[0])
        if not (above_header or prose or (len(filled) == 1 and width > 1)):
            break
        if not above_header:
            notes.append(f"skipped line {line}, {shown(' '.join(filled))}, as a title")
        start += 1
    return rows.part(start)


def has_header(rows: Table, notes: list[str]) -> bool:
    (line, first), body = rows[0], rows.part(1)
    if named_ends(first) or (not first[0] and len(first) > 2):
        return True
    codes = np.r_[body.column(0), body.column(1)]
    if not body or np.isin(codes, rows.codes[rows.starts[0] :][: min(2, len(first))]).any():
        return False
    words = [i for i, cell in enumerate(first[:50]) if cell and number_of(cell) is None]
    if words[:2] != [0, 1]:
        return False
    over_numbers = [
        i for i in words if body.is_numeric(i) and first[i].upper() not in ("NA", "NAN")
    ]
    if weight_column(first) is not None and (over_numbers or len(first) > 2):
        return True
    if likely_ends(first) and over_numbers:
        return True
    # "user1,user2" is an edge if "user3" follows, and "a,b" if "c" does.
    below, stem = rows.words[np.unique(codes)], first[0].rstrip("0123456789")
    kin = any(cell.rstrip("0123456789") == stem for cell in below)
    letters = all(len(cell) <= 1 for cell in (*first[:2], *below))
    numbered = (people.stem(name) for name in first[:50] if name[-1:].isdecimal())
    series = [word for word in numbered if len(word) > 2]
    survey = len(set(series)) < len(series) < len(words) and first[2] not in body.texts(2)
    if over_numbers or (not kin and (survey or (likely_ends(first) and len(stem) > 1))):
        notes.append(f"read line {line}, {shown(first)}, as a header (if not, pass header=False)")
        return True
    if len(below) <= len(body) or (not kin and (likely_ends(first) or not letters)):
        notes.append(
            f"read line {line}, {shown(first)}, as an edge, though its names never come again "
            "(if it is a header, pass header=True)"
        )
    return False


def check_widths(body: Table, names: list[str], spaced: bool) -> None:
    """Refuse rows of uneven length, where a name was split or neighbours are listed."""
    if not body:
        return
    first = body[0].cells
    width = len(names) if names and not spaced else len(first)
    uneven = (body.widths != width) & (body.widths > max(len(names), 1))
    named_people = not (body.is_numeric(0) or body.is_numeric(1)) if uneven.any() else False
    for line, cells in body.where(uneven):
        extra = [cell for cell in (cells if len(cells) > width else first)[2:] if cell]
        number = len(extra) == 1 and number_of(extra[0]) is not None
        optional_weight = number and not names and ("." in extra[0] or named_people)
        if extra and not optional_weight and (len(cells) < width or any(cells[width:])):
            raise ValueError(
                f"line {line}: {len(cells)} cells where the table began with {width}; quote names "
                'that hold the delimiter, pass format="adjlist" if a row is a node and its '
                f"neighbours, or {ASK_COLUMNS}"
            )


class Layout:
    """Finds the columns of a table's body. `places` are their positions in the file."""

    def __init__(
        self, body: Table, names: list[str], line: int, places: Sequence[int], notes: list[str]
    ) -> None:
        self.body, self.names, self.line, self.places, self.notes = body, names, line, places, notes
        self.width = len(names) or body.usual_width()

    def option(self, columns: Sequence[int | None]) -> str:
        return f"columns={tuple(self.places[each] for each in columns if each is not None)}"

    def called(self, columns: Sequence[int]) -> str:
        *firsts, last = (repr((self.names or self.places)[each]) for each in columns)
        listed = f"{', '.join(firsts)} and {last}" if firsts else last
        return listed if self.names else f"column{'s' * bool(firsts)} {listed}"

    def survey(self) -> list[int]:
        """The columns of a person and of those that it names, if that is what the rows hold."""
        names, body = self.names, self.body
        if named_ends(names) or len(body) < 3:
            return []
        found = people.nominations(body, names, self.width)
        if not found:
            return []
        settle = f'format="adjlist", header={bool(names)} and {self.option(found)}'
        if len(found) == 3 and body.is_numeric(found[0]) and all(body.column(found[2])):
            self.notes.append(f"if each row is a person and two that it names, pass {settle}")
            return []
        if not names or len({people.stem(names[each]) for each in found[1:]}) > 1:
            raise ValueError(
                f"line {self.line}: {len(found)} columns hold the same people. If each row is a "
                f"person and those that it names, pass {settle}; if it is one edge, {ASK_COLUMNS}"
            )
        self.notes.append(
            f"read each row as {self.called(found[:1])} and the people that it names in "
            f"{self.called(found[1:])} (for one edge a row, pass columns=)"
        )
        return found

    def ends(self, spaced: bool) -> tuple[int, int]:
        """The columns that their names give, or else the first two unless others fit far better."""
        names, body = self.names, self.body
        if found := named_ends(names) or likely_ends(names):
            return found
        options = possible_ends(names) if names else list(range(self.width))
        if len(options) < 2 and weight_column(names[:2]) is not None:
            raise ValueError(
                f"line {self.line}: {shown(names)} lacks an end's column; {ASK_COLUMNS}"
            )
        if len(options) < 2 or self.width == 2:
            return 0, 1
        usual = options[0], options[1]
        if len(options) == 2 or not body:
            return usual
        own = people.likeness(body, *usual)
        strangers = not own.shared
        rival = people.rival_ends(body, usual, own, options, bool(names))
        if rival and rival[1].certain and rival[1].share > (4 if own.apart else 2) * own.share:
            self.notes.append(
                f"took {self.called(rival[0])} as the ends, as they hold the same people (for "
                f"{self.called(usual)}, pass {self.option(usual)})"
            )
            return rival[0]
        unlikely = strangers and (bool(names) or self._words_beside(spaced))
        if rival:
            choice = f"the ends could be {self.called(usual)}, or {self.called(rival[0])}"
            choice += f", which hold the same people; pass {self.option(usual)} or "
            choice += self.option(rival[0])
            if unlikely or (strangers and people.counts_up(body, usual[0])):
                raise ValueError(f"line {self.line}: {choice}")
            self.notes.append(f"took the first reading, though {choice}")
        elif unlikely:
            raise ValueError(
                f"line {self.line}: cannot tell the ends among {shown(names or body[0].cells)}; "
                f"quote names that hold spaces, or {ASK_COLUMNS}"
            )
        return usual

    def _words_beside(self, spaced: bool) -> bool:
        """Whether a third column of words looks like people, or like the rest of a split name."""
        third = self.body[0].cells[2:3]
        if not any(third) or number_of(third[0]) is not None:
            return False
        known = any(people.likeness(self.body, end, 2).shared for end in (0, 1))
        return known or (spaced and not self.body.is_numeric(0))

    def tie(self, ends: tuple[int, int]) -> int | None:
        """The column that says which rows are ties, where its name does not give it away."""
        body, answers, scores = self.body, [], []
        for column in range(min(self.width, 200)):
            if column in ends or self.names[column : column + 1] == [""]:
                continue
            codes = body.column(column)
            first = body.words[np.unique(codes[:1000])]
            if not all(not word or word.casefold() in _YES_OR_NO for word in first):
                if body.is_numeric(column) and (body.numbers(column) == 0).any():
                    scores.append(column)
            elif 0 < np.count_nonzero(absent(body, column)) < len(body):
                answers.append(column)
        # A row's number may start at 0, too.
        found = answers or [each for each in scores if not people.counts_up(body, each)]
        if not found:
            return None
        if not people.lists_every_pair(body, ends):
            for column in answers[:1]:
                if (zeros := np.count_nonzero(body.numbers(column) == 0)) > 0:
                    self.notes.append(
                        f"kept {zeros:,} row(s) with 0 under {self.called([column])} as edges (if "
                        f"that means no tie, pass {self.option([*ends, column])})"
                    )
            return None
        if len(found) > 1:
            raise ValueError(
                f"line {self.line}: nearly every pair has a row, and each of {self.called(found)} "
                f"could say which are ties; pass {self.option([*ends, found[0]])} or the like, or "
                f"{self.option(ends)} if every row is an edge"
            )
        self.notes.append(
            f"nearly every pair has a row, so took {self.called(found)} to say which are ties (if "
            f"every row is an edge, pass {self.option(ends)})"
        )
        return found[0]


def absent(body: Table, column: int) -> np.ndarray:
    """The rows that a column of ties marks as none: by 0, "no", or no answer."""
    codes = body.column(column)
    missing = [code for code in body.distinct(column) if body.words[code].upper() == "NA"]
    return (body.numbers(column) == 0) | np.isin(codes, [0, *missing])
