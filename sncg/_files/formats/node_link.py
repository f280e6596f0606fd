"""Read the node-link JSON of NetworkX and D3, which the standard library parses."""

import json
import re
from itertools import accumulate
from typing import Any

from ..labels import EXACT
from ..reading import Reading
from ..records import MAX_DEPTH, MAX_EDGES, MAX_NODES, MAX_VALUES, Records, check_limit
from ..text import shown

_NO_BRACKETS = re.compile(r'(?:"(?:[^"\\]|\\.)*+"?|[^][{}"]++)++', re.DOTALL)


def _parsed(text: str) -> Any:
    check_limit(text.count("{") + text.count("["), MAX_NODES + MAX_EDGES, "objects and lists")
    check_limit(text.count(","), 2 * MAX_VALUES, "values")
    steps = (1 if bracket in "[{" else -1 for bracket in _NO_BRACKETS.sub("", text))
    check_limit(max(accumulate(steps), default=0), MAX_DEPTH, "levels of nesting")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: broken JSON, {error.msg}") from None


def _objects(data: Any, *keys: str) -> list[dict[str, Any]]:
    found = next((data[key] for key in keys if isinstance(data, dict) and key in data), None)
    if not isinstance(found, list) or not all(isinstance(each, dict) for each in found):
        raise ValueError(f"this JSON is not in node-link form: it has no list of {keys[0]!r}")
    return found


def read_node_link(text: str, reading: Reading) -> Records:
    """Return the nodes by their ids or names, which keep their JSON types."""
    data, records = _parsed(text), Records()
    nodes, links = _objects(data, "nodes"), _objects(data, "links", "edges")
    if not nodes:
        raise ValueError("the JSON lists no nodes")
    key = next((key for key in ("id", "key", "name") if all(key in each for each in nodes)), None)
    ids = [json.dumps(node[key] if key else place) for place, node in enumerate(nodes)]
    if key == "name" and len(set(ids)) < len(ids):
        key, ids = None, list(map(str, range(len(nodes))))
        records.notes.append("a name is repeated, so nodes go by their places in the list")
    for name, node in zip(ids, nodes, strict=True):
        if name in records.nodes:
            raise ValueError(f"a second node has the id {name[:80]}")
        records.node(name, {k: value for k, value in node.items() if k != key} | {EXACT: name})
    # D3's older files give each end by its place in the list.
    by_place = not any(name.isdecimal() for name in ids)
    for number, link in enumerate(links):
        ends = []
        for names in (("source", "from"), ("target", "to")):
            end = next((link[name] for name in names if name in link), None)
            end = end.get(key) if isinstance(end, dict) else end
            placed = by_place and type(end) is int and 0 <= end < len(ids)
            ends.append(ids[end] if placed else json.dumps(end))  # type: ignore[index]
            if ends[-1] not in records.nodes:
                raise ValueError(f"the {names[0]} of link {number}, {shown(end)}, is not a node")
        weight = link.get("weight", link.get("value"))
        records.edge(ends[0], ends[1], 0, weight, data.get("directed") is True)
    return records
