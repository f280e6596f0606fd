"""The rules for a table's first rows: its titles, its header, and the columns that it heads."""

import re

import numpy as np

from ..labels import number_of
from ..text import shown
from . import headers
from .clues import Clues
from .people import likeness

_QUOTED_AS_BY_R = re.compile(r'".*"\n"[0-9]+"')


def titles(clues: Clues) -> int | None:
    """Rows of one cell, rows above a header, and prose above numbers are no part of the table."""
    if clues.found.format == "adjlist" or clues.found.header is False:
        return None
    width, top = clues.body.usual_width(), list(clues.body.part(0, 220))
    start = 0
    for line, cells in top[: min(20, len(top) - 1)]:
        filled = [cell for cell in cells if cell]
        below = [cell for row in top[start + 1 : start + 200] for cell in row.cells[:2]]
        names = abs(len(cells) - width) <= 1 and headers.named_ends(cells)
        above_header = any(headers.named_ends(row.cells) for row in top[start + 1 : start + 5])
        year = above_header and len(set(filled)) == 1
        if names or (number_of(filled[0]) is not None and not year) or filled[0] in below:
            break
        above_numbers = all(number_of(cell) is not None for cell in below[-4:])
        words = cells[0] and not any(map(number_of, cells[1:2]))
        prose = words and above_numbers and len(cells) not in (width - 1, width)
        if not (above_header or prose or (len(filled) == 1 and width > 1)):
            break
        if not above_header or len(set(filled)) == width:  # Then it has the shape of an edge.
            clues.found.notes.append(f"skipped line {line}, {shown(' '.join(filled))}, as a title")
        start += 1
    return start or None


def known_headings(clues: Clues) -> bool | None:
    """The first row names the ends, or has the blank corner above a column of rows' names."""
    first = clues.body[0].cells
    return True if headers.named_ends(first) or (not first[0] and len(first) > 2) else None


def row_like_the_rest(clues: Clues) -> bool | None:
    """A row is no header if it starts with a number, or with a name that comes again."""
    first, below = clues.body[0].cells[:2], _names_below(clues)
    if len(below) > 3 and clues.body[0].cells == [str(len(below)), str(len(clues.body) - 1)]:
        _report(clues, "as an edge (if it counts the nodes and edges, pass header=True)")
    words = [cell for cell in first if cell and number_of(cell) is None]
    return None if len(words) == 2 and not below & set(words) else False


def words_above_numbers(clues: Clues) -> bool | None:
    first, body = clues.body[0].cells, clues.body.part(1)
    words = [i for i, cell in enumerate(first[:50]) if cell and number_of(cell) is None]
    if not any(body.is_numeric(i) and first[i].upper() not in ("NA", "NAN") for i in words):
        return None
    if headers.weight_column(first) is None and not headers.likely_ends(first):
        _report(clues, "as a header (if not, pass header=False)")
    return True


def likely_headings(clues: Clues) -> bool | None:
    """Words such as weight, id, person1 or friend2, or two letters above longer names."""
    first, below = clues.body[0].cells, _names_below(clues)
    if headers.weight_column(first) is not None and len(first) > 2:
        return True
    if not below:
        return None
    numbered = [headers.stem(name) for name in first[:50] if name[-1:].isdecimal()]
    series = [word for word in numbered if len(word) > 2]
    words = [cell for cell in first[:50] if cell and number_of(cell) is None]
    survey = len(set(series)) < len(series) < len(words)
    survey = survey and first[2] not in clues.body.part(1).texts(2)
    roles = headers.likely_ends(first) and len(first[0].rstrip("0123456789")) > 1
    letters = all(map(_is_letter, first[:2])) and not any(map(_is_letter, below))
    telling = survey or roles or headers.names_a_key(first[0])
    if not letters and (_has_kin(first[0], below) or not telling):
        return None
    _report(clues, "as a header (if not, pass header=False)")
    return True


def edge_that_stands_alone(clues: Clues) -> bool:
    """Reported if the other names do come again, or are of another kind."""
    first, below = clues.body[0].cells, _names_below(clues)
    letters = all(len(cell) <= 1 for cell in (*first[:2], *below))
    other_kind = not _has_kin(first[0], below) and (headers.likely_ends(first) or not letters)
    if len(below) < len(clues.body) or other_kind:
        doubt = "though its names never come again (if it is a header, pass header=True)"
        _report(clues, f"as an edge, {doubt}")
    return False


def row_names(clues: Clues) -> bool | None:
    """R gives the rows' names no heading. But a header that is one short may lack its last name."""
    body, names = clues.body, clues.names
    one_short = (body.widths == len(names) + 1).all() and body.column(-1).all()
    if not (body and one_short and body.is_unique(0)):
        return None
    if body.words[body.column(0)].tolist() == [str(k + 1) for k in range(len(body))]:
        return True
    if not (_QUOTED_AS_BY_R.match(clues.text) or _ends_lie_one_further(clues)):
        return None
    undo = clues.options.advice(columns="if not, pass columns= with the ends' positions")
    clues.found.notes.append(f"took column 0 for the rows' names (the header is one short{undo})")
    return True


def _ends_lie_one_further(clues: Clues) -> bool:
    """Whether the same people stand one column to the right of the ends' headings."""
    if not (ends := headers.named_ends(clues.names) or headers.likely_ends(clues.names)):
        return False
    shifted = likeness(clues.body, ends[0] + 1, ends[1] + 1)
    return shifted.apart and shifted.share > 2 * likeness(clues.body, *ends).share


def _names_below(clues: Clues) -> set[str]:
    body = clues.body.part(1)
    return set(body.words[np.union1d(body.distinct(0), body.distinct(1))])


def _is_letter(cell: str) -> bool:
    return len(cell) == 1 and cell.isascii() and cell.isalpha()


def _has_kin(name: str, others: set[str]) -> bool:
    """Whether, say, user1 is followed by user3."""
    return name.rstrip("0123456789") in {other.rstrip("0123456789") for other in others}


def _report(clues: Clues, how: str) -> None:
    clues.found.notes.append(f"read line {clues.line}, {shown(clues.body[0].cells)}, {how}")
