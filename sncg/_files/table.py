"""Split delimited text into rows of cells, without comments and blank rows."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from .headers import named_ends
from .labels import number_of
from .records import MAX_EDGES, check_limit
from .text import filled_lines, lines, shown

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\n')
# "# text" is a comment, while "#text" may be a name.
_COMMENT = re.compile(r"[ \t]*(?:[#%]+|//)(?: |\t?$|[-=*]{2})|[ \t]*(?:##|%%)")
_SPACED = re.compile(r"\d+ +\d+(?: |$)|[^\s,;]+ +[^\s,;]+ +(?:\d+,\d+$|\{)")
_WORD = re.compile(r""""((?:[^"\\]|""|\\.)*+)"(?!\S)|'([^' ]*+ [^']*+)'(?!\S)|([^ \t\n]+)""")


class Row(NamedTuple):
    line: int
    cells: list[str]


def split_table(
    text: str, delimiter: str | None, comments: str | None, notes: list[str]
) -> tuple[list[Row], str]:
    """Return the rows and their delimiter, which is a space for any run of blanks."""
    check_limit(text.count("\n"), 2 * MAX_EDGES, "lines")
    if declared := _SEPARATOR_LINE.match(text):
        delimiter = delimiter or declared[1]
        text = text[declared.end() - 1 :]
    delimiter = delimiter or _find_delimiter(text, comments)
    split = _spaced_rows if delimiter == " " else _delimited_rows
    rows = [row for row in split(text, delimiter, comments) if any(row.cells)]
    if comments is None:
        kept = _without_tight_comments(rows, text, delimiter)
        _report_skipped(rows, kept, notes)
        rows = kept
    if not rows:
        raise ValueError('the file holds only comments; if "#" starts a name, pass comments=""')
    return rows, delimiter


def split_words(line: str, number: int) -> list[str]:
    """Split a line at blanks that are not in quotes."""
    if '"' not in line and "'" not in line and line.isascii():
        return line.split()
    words = []
    for double, single, bare in _WORD.findall(line):
        if bare.startswith('"'):
            raise ValueError(f"line {number}: the quote in {shown(bare)} is not closed")
        words.append(bare or single or double.replace('""', '"').replace('\\"', '"'))
    return words


def usual_width(rows: list[Row]) -> int:
    """Return the most common number of cells. Of equals the latest wins, as titles come first."""
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]


def _is_comment(line: str, comments: str | None) -> bool:
    if comments is None:
        return _COMMENT.match(line) is not None
    return line.lstrip().startswith(tuple(comments))


def _find_delimiter(text: str, comments: str | None) -> str:
    data = (line[:10_000] for _, line in filled_lines(text) if not _is_comment(line, comments))
    sample = list(islice(data, 200))
    sample = [line for line in sample if line[0] not in "#%"] or sample
    if 2 * sum(bool(_SPACED.match(line)) for line in sample) > len(sample):
        return " "
    scores = {}
    for mark in "\t;,|":
        rows = [next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for line in sample]
        if any(named_ends(cells) for cells in rows[:20] if len(cells) < 100):
            return mark
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        if widths and 2 * widths.total() >= len(sample):
            scores[mark] = (widths.total(), max(widths.values()))
    return max(scores, key=scores.__getitem__, default=" ")


def _spaced_rows(text: str, delimiter: str, comments: str | None) -> Iterator[Row]:
    for number, line in filled_lines(text):
        if _is_comment(line, comments):
            continue
        if line.endswith("}") and " {" in line:  # NetworkX's dict of edge data
            pair, _, data = line.partition(" {")
            weight = re.search(r"'weight': ([-+.e0-9]+)", data)
            if len(pair.split()) > 1:
                line = f"{pair} {weight[1] if weight else 1}"
        cells = split_words(line, number)
        if len(cells) > 2 and comments != "":
            remarks = (i for i in range(2, len(cells)) if cells[i][:1] in ("#", "%"))
            cells = cells[: next(remarks, None)]
        yield Row(number, cells)


def _delimited_rows(text: str, delimiter: str, comments: str | None) -> Iterator[Row]:
    start = 0  # The line on which the current row began, or 0 between rows.

    def feed() -> Iterable[str]:
        nonlocal start
        padding = re.compile(f'" +(?={re.escape(delimiter)}|$)')
        for number, line in enumerate(lines(text), 1):
            if start or not _is_comment(line, comments):
                start = start or number
                # Blanks after a closing quote would fail the strict check.
                yield padding.sub(_unpad, line) if '" ' in line and '""' not in line else line

    try:
        for cells in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True):
            if delimiter == "\t" and len(cells) == 1 and _SPACED.match(cells[0]):
                cells = cells[0].split()
            yield Row(start, [cell.strip() for cell in cells])
            start = 0
    except csv.Error as error:
        raise ValueError(f"line {start}: a quote is misplaced or not closed ({error})") from None


def _unpad(match: re.Match[str]) -> str:
    opens_cell = match.start() == 0 or match.string[match.start() - 1] in ",;\t|"
    return match[0] if opens_cell else '"'


def _report_skipped(rows: list[Row], kept: list[Row], notes: list[str]) -> None:
    """Report a line like `#REF!,2`, which was taken for a comment but has the shape of an edge."""
    if not kept or len(kept) == len(rows):
        return
    used, width = {row.line for row in kept}, usual_width(kept)
    for line, cells in rows:
        shaped = line not in used and len(cells) == width > 1
        if shaped and (line > kept[0].line or number_of(cells[1]) is not None):
            notes.append(f'skipped line {line} and any like it as a comment (see comments="")')
            return


def without_empty_columns(rows: list[Row]) -> list[Row]:
    """Drop the columns that are empty from top to bottom."""
    empty = {i for i, cell in enumerate(rows[0].cells) if not cell}
    for row in rows:
        empty.difference_update(i for i, cell in enumerate(row.cells) if cell)
        if not empty:
            return rows
    return [Row(line, [c for i, c in enumerate(cells) if i not in empty]) for line, cells in rows]


def _without_tight_comments(rows: list[Row], text: str, delimiter: str) -> list[Row]:
    """Decide whether rows such as `#metoo x` are comments or start with a name."""
    unquoted = {number for number, line in filled_lines(text) if line[0] in "#%"}
    marked = {row.line: row for row in rows if row.line in unquoted and row.cells[0]}
    others = [row for row in rows if row.line not in marked]
    if not marked:
        return rows
    width = usual_width(others or rows)
    fitting = [row for row in marked.values() if len(row.cells) == width]
    header = [row for row in fitting[:1] if row is rows[0] and named_ends(row.cells)]
    fitting = fitting[len(header) :]
    if any(cell.startswith(("#", "%")) for row in rows for cell in row.cells[1:2]):
        return [row for row in rows if row.line not in marked or len(row.cells) == width]
    numbered = len(others) > 1 and all(number_of(row.cells[0]) is not None for row in others[1:])
    if not fitting or numbered or (others and others[0].cells[0].isdecimal() and len(others) == 1):
        return header + others
    if delimiter != " ":
        return sorted(header + others + fitting)
    line, cells = fitting[0]
    raise ValueError(
        f"line {line}: {shown(cells[0])} could start a comment or be a name; "
        f'pass comments="{cells[0][0]}" for a comment or comments="" for a name'
    )
