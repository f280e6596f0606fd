"""Read LGL with igraph: "# name" on a line, and then one neighbour on each."""

import re
import tempfile
from pathlib import Path

from ..reading import Reading
from ..records import MAX_EDGES, MAX_NODES, Records, check_limit
from ..text import filled_lines


def read_lgl(text: str, reading: Reading) -> Records:
    import igraph

    check_limit(text.count("\n"), MAX_NODES + MAX_EDGES, "lines")
    names = set()
    for line, content in filled_lines(text):
        if not re.fullmatch(r"#\s*[^\s#]+|[^\s#]+(?:\s+[-+.0-9eE]+)?", content):
            raise ValueError(f'line {line}: expected "# name", or a name and its weight')
        names.add(content.lstrip("#").split()[0])
        check_limit(len(names), MAX_NODES, "nodes", line)
    with tempfile.TemporaryDirectory() as folder:  # igraph only reads from a file.
        path = Path(folder, "network.lgl")
        path.write_bytes("".join(f"{line}\n" for _, line in filled_lines(text)).encode())
        try:
            with path.open("rb") as file:
                graph = igraph.Graph.Read_Lgl(file, weights=True, directed=False)
        except igraph.InternalError as error:
            raise ValueError(f"broken LGL: {str(error).split(': ', 1)[-1]}") from None
    records, labels = Records(), graph.vs["name"]
    for name in labels:
        records.node(name)
    # Older versions of igraph give 0 for a weight that is left out.
    for (u, v), weight in zip(graph.get_edgelist(), graph.es["weight"], strict=True):
        records.edge(labels[u], labels[v], 0, weight or None)
    return records
