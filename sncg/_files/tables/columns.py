"""The rules for which columns of a list hold its people."""

from collections.abc import Sequence
from itertools import permutations

from ..labels import number_of
from ..text import shown
from . import headers, people
from .clues import Clues, Columns

ASK_COLUMNS = "pass columns= with the two that hold an edge's ends, such as columns=(0, 1)"


def lists_of_neighbours(clues: Clues) -> Columns | None:
    """The option, the extension or NetworkX's comment says that a row is a node's neighbours."""
    if clues.found.format != "adjlist":
        return None
    return Columns(_positions(clues), format="adjlist", sure=True)


def chosen_columns(clues: Clues) -> Columns | None:
    return Columns(_positions(clues), sure=True) if clues.options.columns else None


def konect_list(clues: Clues) -> Columns | None:
    return Columns((0, 1), sure=True) if clues.konect and not clues.names else None


def uneven_rows(clues: Clues) -> None:
    """Refuse rows of uneven length, where a name was split or neighbours are listed."""
    body, names = clues.body, clues.names
    if not body or clues.konect or clues.found.format == "ncol":
        return
    first = body[0].cells
    width = len(names) if names and clues.found.delimiter != " " else len(first)
    uneven = (body.widths != width) & (body.widths > max(len(names), 1))
    named_people = uneven.any() and not (body.is_numeric(0) or body.is_numeric(1))
    for line, cells in body.where(uneven):
        extra = [cell for cell in (cells if len(cells) > width else first)[2:] if cell]
        number = len(extra) == 1 and number_of(extra[0]) is not None
        optional_weight = number and not names and ("." in extra[0] or named_people)
        if extra and not optional_weight and (len(cells) < width or any(cells[width:])):
            advice = 'pass format="adjlist" if a row is a node and its neighbours'
            raise ValueError(
                f"line {line}: {len(cells)} cells where the table began with {width}; quote names "
                f"that hold the delimiter{clues.options.advice(format=advice)}; or {ASK_COLUMNS}"
            )


def named_ends(clues: Clues) -> Columns | None:
    ends = headers.named_ends(clues.names)
    return Columns(ends, sure=True) if ends else None


def survey(clues: Clues) -> Columns | None:
    """A column has a row for each person, and a series of others holds those that it names."""
    names, body = clues.names, clues.body
    found = people.nominations(body, names, clues.width) if len(body) > 2 else []
    if not found or clues.konect:
        return None
    header = f", header={bool(names)}" if clues.options.header is None else ""
    settle = f'format="adjlist"{header} and {clues.option(found)}'
    if len(found) == 3 and body.is_numeric(found[0]) and not body.has(found[2], "", "na").any():
        clues.found.notes.append(f"if each row is a person and two that it names, pass {settle}")
        return None
    if not names or len({headers.stem(names[each]) for each in found[1:]}) > 1:
        raise clues.refusal(
            f"{len(found)} columns hold the same people. If each row is a person and those that "
            f"it names, pass {settle}; if it is one edge, {ASK_COLUMNS}"
        )
    note = (
        f"read each row as {clues.called(found[:1])} and the people that it names in "
        f"{clues.called(found[1:])} (for one edge a row, pass columns=)"
    )
    return Columns(found, note, "adjlist", sure=True)


def likely_ends(clues: Clues) -> Columns | None:
    ends = headers.likely_ends(clues.names)
    return _guess(clues, ends) if ends else None


def same_people(clues: Clues) -> Columns | None:
    """Two columns share ten people or more, and overlap several times as much as the first two."""
    usual, own, rival = _contest(clues)
    if not (rival and rival.certain and rival.share > (4 if own.apart else 2) * own.share):
        return None
    return _instead(clues, rival.pair, usual, "they hold the same people")


def beside_a_counter(clues: Clues) -> Columns | None:
    """The first two give self-loops or repeats, and a dense network without any lies beside."""
    usual, rival = _candidates(clues)[:2], _past_a_counter(clues)
    if not (rival and rival.dense) or people.is_simple(clues.body, *usual):
        return None
    return _instead(clues, rival.pair, usual, "the first two give self-loops or repeats")


def table_of_nodes(clues: Clues) -> None:
    """Refuse a table in which each row has an id of its own, and the rest describes it."""
    body, names = clues.body, clues.names
    keyed = names and (headers.names_a_key(names[0]) or clues.headed("label") == 0)
    if clues.options.two_mode or not (keyed and len(body) > 1 and body.is_unique(0)):
        return
    usual, own, rival = _contest(clues)
    if own.shared and own.apart:
        return
    labelled = usual == (0, 1) and clues.headed("label") == 1
    strangers = len(_candidates(clues)) > 2 and not (own.shared or rival)
    categories = all(len(body.distinct(end)) < min(10, len(body) / 5) for end in usual)
    if labelled or strangers or categories:
        raise clues.refusal(
            f"each row has its own {names[0]!r}, as in a table of nodes; read the file of edges, "
            f"and pass this one as nodes=. If it lists edges, {ASK_COLUMNS}"
        )


def first_two_columns(clues: Clues) -> Columns:
    """Of those that are not named as something else. If they share nobody, the user is asked."""
    names, body = clues.names, clues.body
    usual, own, rival = _contest(clues)
    rival = rival or _past_a_counter(clues)
    count, weighted = len(_candidates(clues)), headers.weight_column(names[:2]) is not None
    if (count < 2 and weighted) or not (count or own.shared):
        raise clues.refusal(f"{shown(names)} lacks an end's column; {ASK_COLUMNS}")
    strangers = count > 2 and body and not own.shared
    unlikely = strangers and (names or _words_beside(clues))
    if rival:
        choice = (
            f"the ends could be {clues.called(usual)}, or {clues.called(rival.pair)}, which hold "
            f"the same people; pass {clues.option(usual)} or {clues.option(rival.pair)}"
        )
        if unlikely or (strangers and people.counts_up(body, usual[0])):
            raise clues.refusal(choice)
        return Columns(usual, f"took the first reading, though {choice}")
    if unlikely:
        cause = f"cannot tell the ends among {shown(names or body[0].cells)}"
        raise clues.refusal(f"{cause}; quote names that hold spaces, or {ASK_COLUMNS}")
    return _guess(clues, usual)


def other_two_columns(clues: Clues) -> Columns | None:
    """The first two gave no plausible network, and two others hold the same people."""
    candidates = _candidates(clues)
    others = people.pairs_alike(clues.body, candidates[2:], bool(clues.names))
    if not others:
        return None
    return _instead(clues, others[0].pair, candidates[:2], "the first two give too few edges")


def _positions(clues: Clues) -> list[int]:
    return [clues.position(column) for column in clues.options.columns or ()]


def _instead(clues: Clues, ends: Sequence[int], usual: Sequence[int], reason: str) -> Columns:
    undo = f"for {clues.called(usual)}, pass {clues.option(usual)}"
    return Columns(ends, f"took {clues.called(ends)} as the ends, as {reason} ({undo})")


def _guess(clues: Clues, ends: tuple[int, int]) -> Columns:
    """The choice is reported if the header has more than the ends and a weight."""
    spare = len(clues.names) > 2 + (headers.weight_column(clues.names) is not None)
    return Columns(ends, f"took {clues.called(ends)} as the edges' ends" if spare else "")


def _candidates(clues: Clues) -> list[int]:
    return headers.possible_ends(clues.names) if clues.names else list(range(clues.width))


def _contest(clues: Clues) -> tuple[tuple[int, int], people.Likeness, people.Likeness | None]:
    """The usual ends, their likeness, and the pair that looks far more like the ends, if any."""
    candidates = _candidates(clues)
    usual = (candidates[0], candidates[1]) if len(candidates) > 1 else (0, 1)
    own = people.likeness(clues.body, *usual)
    for rival in people.pairs_alike(clues.body, candidates, bool(clues.names)):
        clearer = rival.certain and (rival.share > 2 * own.share or not own.apart)
        if rival.share > 4 * own.share or clearer:
            return usual, own, rival
    return usual, own, None


def _past_a_counter(clues: Clues) -> people.Likeness | None:
    """The ends, if one of the first two columns only numbers the rows or holds 0 and 1.

    An end can look like that too, as in a tree, so this alone decides nothing.
    """
    body, three = clues.body, _candidates(clues)[:3]
    for idle, end in permutations(three[:2]) if len(three) == 3 and len(body) > 5 else ():
        if people.is_counter(body, idle) or set(body.part(0, 1000).texts(idle)) == {"0", "1"}:
            rival = people.likeness(body, end, three[2])
            if rival.share >= 0.3 and people.is_simple(body, *rival.pair):
                return rival
    return None


def _words_beside(clues: Clues) -> bool:
    """Whether a third column of words looks like people, or like the rest of a split name."""
    body, third = clues.body, clues.body[0].cells[2:3]
    if not any(third) or number_of(third[0]) is not None:
        return False
    known = any(people.likeness(body, end, 2).shared for end in (0, 1))
    return known or (clues.found.delimiter == " " and not body.is_numeric(0))
