"""Tell what a table's column names mean."""

import re
from collections.abc import Sequence

_SOURCES = {"source", "src", "from", "sender", "origin", "ego", "start"}
_TARGETS = {"target", "tgt", "trg", "dst", "dest", "destination", "to", "receiver", "recipient"}
_TARGETS |= {"alter", "end"}
_PAIRS = [("source", "target"), ("from", "to"), ("vertex1", "vertex2")]  # The last is NodeXL's.
_NODES = "node|vertex|id|name|user|person|actor|agent|author|character|member|protein|gene"
_FILLER = re.compile(r"(?:node|vertex|user|id|name|label)*")
_NODE_WORD = re.compile(
    rf"(?:{_NODES}|friend|follower|followee|neighbou?r|parent|child|head|tail|club|group|event)"
    "(?:id|name)?"
)
_NUMBERED = re.compile(rf"(?:{_NODES})(?:id|name)?[12abuvij](?:id|name)?")
_KEY = re.compile(r"(?:node|vertex)?(?:ids?|name)|node|vertex")
_WEIGHTS = {"weight", "weights", "w", "value", "strength", "count", "edgeweight", "trustvalue"}
_OTHERS = {"", "id", "edge", "edgeid", "index", "row", "no", "unnamed0", "type", "label", "date"}
_OTHERS |= {"time", "timestamp", "year", "onset", "terminus", "duration", "starttime", "endtime"}


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns of an edge's two ends, if `cells` name them beyond doubt."""
    keys = [_key(cell) for cell in cells]
    for source, target in _PAIRS:
        if source in keys and target in keys:
            return keys.index(source), keys.index(target)
    sources = [i for i, key in enumerate(keys) if _means(key, _SOURCES)]
    targets = [i for i, key in enumerate(keys) if _means(key, _TARGETS)]
    # "start" and "end" are as often times, so they count only if nothing else does.
    sources.sort(key=lambda i: keys[i] == "start")
    targets.sort(key=lambda i: keys[i] == "end")
    if sources and targets and (keys[sources[0]], keys[targets[0]]) != ("start", "end"):
        return sources[0], targets[0]
    return None


def likely_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """Return the two columns whose names, like `node1` and `node2`, may stand for the ends."""
    keys = [_key(cell) for cell in cells]
    for pattern in (_NUMBERED, _NODE_WORD):
        found = [i for i, key in enumerate(keys) if pattern.fullmatch(key)]
        if len(found) == 2 and (pattern is _NUMBERED or len(keys) == 2):
            return found[0], found[1]
    if "tail" in keys and "head" in keys:
        first, second = sorted(map(keys.index, ("tail", "head")))
        return first, second
    return (0, 1) if keys[:2] in (["u", "v"], ["i", "j"], ["v1", "v2"], ["start", "end"]) else None


def weight_column(cells: Sequence[str]) -> int | None:
    """Return the column that is named as a weight."""
    keys = [_key(cell) for cell in cells]
    if "weight" in keys:
        return keys.index("weight")
    return next((i for i, key in enumerate(keys) if key in _WEIGHTS), None)


def names_a_key(cell: str) -> bool:
    """Whether a heading is that of the nodes' own column in a table of nodes."""
    return _KEY.fullmatch(_key(cell)) is not None


def possible_ends(cells: Sequence[str]) -> list[int]:
    """Return the columns that are not named as something other than a node."""
    return [i for i, cell in enumerate(cells) if _key(cell) not in _WEIGHTS | _OTHERS]


def stem(name: str) -> str:
    """What a series of headings, such as Friend 1 and Friend 2, has in common."""
    return re.sub(r"[\W\d_]", "", name.casefold())


def _key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell[:60].casefold())


def _means(key: str, words: set[str]) -> bool:
    return any(word in key and _FILLER.fullmatch(key.replace(word, "", 1)) for word in words)
