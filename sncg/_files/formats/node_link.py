"""Read the node-link JSON of NetworkX and D3, which the standard library parses."""

import json
import re
from itertools import accumulate
from typing import Any

from ..draft import MAX_DEPTH, MAX_EDGES, MAX_NODES, MAX_VALUES, Draft, check_limit
from ..labels import EXACT, label_of
from ..text import shown

_ENDS = {"source": "from", "target": "to"}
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
        raise ValueError(
            f"this JSON has no list of {keys[0]!r}, so it is not in node-link form; the adjacency, "
            "tree and Cytoscape forms cannot be read, so save it with networkx.node_link_data"
        )
    return found


def read(text: str, draft: Draft) -> None:
    """Add the nodes by their ids or names, which keep their JSON types."""
    data = _parsed(text)
    nodes, links = _objects(data, "nodes"), _objects(data, "links", "edges")
    if not nodes:
        raise ValueError("the JSON lists no nodes")
    key = next((key for key in ("id", "key", "name") if all(key in each for each in nodes)), None)
    ids = [json.dumps(node[key] if key else place) for place, node in enumerate(nodes)]
    if key == "name" and len(set(ids)) < len(ids):
        key, ids = None, list(map(str, range(len(nodes))))
        draft.notes.append("a name is repeated, so nodes go by their places in the list")
    for name, node in zip(ids, nodes, strict=True):
        if name in draft.nodes:
            raise ValueError(f"a second node has the id {name[:80]}")
        draft.node(name, {k: value for k, value in node.items() if k != key} | {EXACT: name})
    ends = [link.get(end, link.get(other)) for link in links for end, other in _ENDS.items()]
    ends = [end.get(key) if isinstance(end, dict) else end for end in ends]
    places = _places(ends, ids, data, draft)
    for link, source, target in zip(links, places[::2], places[1::2], strict=True):
        draft.edge(ids[source], ids[target], 0, draft.weight_in(link), data.get("directed") is True)
    if "links" in data and data.get("edges"):
        draft.notes.append("read the list 'links', and ignored the list 'edges'")


def _places(ends: list[Any], ids: list[str], data: dict[str, Any], draft: Draft) -> list[Any]:
    """Each end's place among the nodes. NetworkX 1 and older D3 wrote that in place of its id."""
    exact = {name: place for place, name in enumerate(ids)}
    loose = {name.strip('"'): place for name, place in exact.items()} | exact
    names = [json.dumps(end) for end in ends]
    as_ids = [loose.get(name, loose.get(name.strip('"').removesuffix(".0"))) for name in names]
    if draft.options.by_place or set(as_ids) == {None}:  # Then "7" can only be a place, too.
        ends = [label_of(end) if isinstance(end, str) else end for end in ends]
    as_places = [end if type(end) is int and 0 <= end < len(ids) else None for end in ends]
    retyped, by_place = not exact.keys() >= set(names), draft.options.by_place
    if by_place is None and None not in as_places and as_ids != as_places:
        # NetworkX lists the links in the order of their sources. Up to 1.9, "graph" is a list.
        old = retyped or isinstance(data.get("graph"), list) or not _ascend(as_ids[::2])
        by_networkx_1 = {"multigraph", "links"} <= data.keys() and old and _ascend(as_places[::2])
        by_place = None in as_ids or by_networkx_1
        if by_place and set(as_ids) != {None}:
            doubt = "though some could be ids (if they are, pass by_place=False)"
            draft.notes.append(f"read the links' ends as places in the list of nodes, {doubt}")
    places = as_places if by_place else as_ids
    if None in places:
        number, side = divmod(places.index(None), 2)
        end = shown(ends[places.index(None)])
        raise ValueError(f"the {list(_ENDS)[side]} of link {number}, {end}, is not a node")
    if retyped and not by_place:
        advice = draft.options.advice(by_place="for places in the list, pass by_place=True")
        draft.notes.append(f"took the links' ends for ids (though their types differ{advice})")
    return places


def _ascend(places: list[Any]) -> bool:
    return None not in places and places == sorted(places)
