"""The step after every reader: is this network plausible as a reading of that file?"""

import re
import unicodedata
from collections.abc import Iterable
from itertools import islice

from .draft import Draft
from .reading import TABLES
from .text import shown

_SPREADSHEET_ERRORS = {"#REF!", "#N/A", "#VALUE!", "#NAME?", "#DIV/0!"}
_CONTAINER = re.compile(r"\{\}|\[\]|[{\[]'.*")
_TORN = re.compile(r"\w*[(\[{][^)\]}]*")


def first_plausible(drafts: Iterable[Draft]) -> Draft:
    """The first reading that leaves no doubt. Without one, the error is the first doubt."""
    doubts: list[str] = []
    for draft in drafts:
        draft.merge_edges()
        _check_names(draft)
        _check_size(draft)
        if doubt := _lost_rows(draft):
            doubts.append(doubt)
            continue
        draft.notes += _odd_names(draft)
        return draft
    raise ValueError(doubts[0])


def _lost_rows(draft: Draft) -> str:
    """The doubt, if the file's rows gave no edge, or hardly any beside unused columns."""
    options, loops = draft.options, draft.counts["loops"]
    advice = options.advice(columns="pass columns= with the two that hold an edge's ends")
    if draft.spare_columns > 1 and loops > draft.rows / 2:
        return f"{loops:,} of {draft.rows:,} rows would be self-loops{advice}"
    binary = draft.nodes.keys() == {"0", "1"} and not draft.counts["weights"]
    if binary and draft.spare_columns and draft.rows > 2 and not options.format:
        return f"the only nodes would be 0 and 1, which look like a matrix's entries{advice}"
    if len(draft.edges) or not draft.rows:
        return ""
    if draft.format not in ("edgelist", "ncol"):
        advice = f'; if it has none, pass format="{draft.format}"'
        if options.format or draft.graphs > 1:  # The user has said so, or it is one of several.
            draft.notes.append("no row gives an edge")
            return ""
    return "; ".join(["no row of the file gives an edge", *draft.notes]) + advice


def _check_names(draft: Draft) -> None:
    """Refuse the pieces of a tuple that was split at its commas, and lists that were not split."""
    names = list(islice(draft.nodes, 1000)) if draft.split_by_guess else []
    containers, torn = (list(filter(kind.fullmatch, names)) for kind in (_CONTAINER, _TORN))
    if containers or 5 * len(torn) > max(len(names), 5):
        raise ValueError(
            f"nodes would be named {shown(containers or torn)}, which look like pieces of tuples, "
            "lists or dictionaries; save the network as GraphML or with tabs between the cells, or "
            "pass delimiter= if these are the names"
        )


def _check_size(draft: Draft) -> None:
    """Hold the nodes against the number that the file states. In a table that is only a comment."""
    if draft.stated is None or draft.stated == len(draft.nodes):
        return
    doubt = f"the header states {draft.stated:,} nodes, but the file names {len(draft.nodes):,}"
    if len(draft.nodes) > draft.stated and draft.format not in TABLES:
        extra = list(draft.nodes)[draft.stated :]
        raise ValueError(f"{doubt}, the last being {shown(extra)}; correct a name or the header")
    draft.notes.append(doubt)


def _odd_names(draft: Draft) -> list[str]:
    """Report one name in two spellings, such as 2 and 2.0, and a cell that is not one name."""
    if "" in draft.nodes and draft.format == "matrix":
        return ["kept the row and the column without a name as a node"]
    spellings: dict[str, str] = {}
    for name in draft.nodes if draft.format in ("edgelist", "ncol", "adjlist", "dl") else ():
        plain, parts = name.casefold(), [name]
        if not (name.isascii() and name.isalnum()):
            plain = unicodedata.normalize("NFKC", plain).removesuffix(".0").removesuffix(".")
            plain = re.sub("[._]", " ", plain)  # R makes "Ann.Lee" of "Ann Lee".
            parts = [part.strip() for part in re.split("[;,]", name)]
        if (other := spellings.setdefault(plain, name)) != name:
            return [f"kept {name!a} and {other!a} as different nodes"]
        if len(parts) > 1 and all(part in draft.nodes for part in parts):
            return [f"kept {shown(name)} as one node; give each name its own cell"]
        if name in _SPREADSHEET_ERRORS:
            return [f"kept {name!r}, a spreadsheet's error, as a node"]
        if name == "NA" and draft.rows:
            return ["kept 'NA' as a node (if it stands for a gap, remove it)"]
    return []
