import gzip

import networkx as nx
import pytest

from sncg._files import read_network, text

BANNER = "%%MatrixMarket matrix coordinate pattern symmetric\n"
GML = 'graph [ node [ id 1 label "{}" ] node [ id 2 label "{}" ] edge [ source 1 target 2 ] {} ]'
GRAPHML = """<graphml><key id="name" for="graph" attr.name="name"/>
<key id="name" for="node" attr.name="name"/><graph><data key="name">G</data>
<node id="n0"><data key="name">a</data></node><node id="n1"><data key="name">b</data></node>
<edge source="n0" target="n1"/></graph></graphml>"""
GEXF = """<gexf xmlns="http://gexf.net/1.3"><graph><nodes><node id="1" label="{}"/>
<node id="2" label="{}"/></nodes><edges><edge source="1" target="2"/></edges></graph></gexf>"""
PAJEK = '% note\r\n*vertices 2\r\n1 "{}"\r\n2 "{}"\r\n*edges\r\n1 2'


@pytest.mark.parametrize(
    ("content", "format", "nodes", "edges"),
    [
        (BANNER + "4 4 2\n2 1\n3 2", "matrixmarket", [1, 2, 3, 4], 2),
        (BANNER[1:] + "% 3 3 2\n2 1\n3 2", "matrixmarket", [1, 2, 3], 2),
        (BANNER + "% 3 3 2\n3 3 1\n3 2 5", "matrixmarket", [1, 2, 3], 1),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0", "matrixmarket", [1, 2], 1),
        ("%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0", "matrixmarket", [1, 2], 1),
        (GML.format("a", "b", "edge [ source 1 target 2 ]"), "gml", ["a", "b"], 1),
        ('Creator "x"\n' + GML.format("Zo&#235;", "R&D;", ""), "gml", ["Zoë", "R&D;"], 1),
        (GRAPHML, "graphml", ["a", "b"], 1),
        (GEXF.format("a", "b"), "gexf", ["a", "b"], 1),
        (PAJEK.format("a b", "c"), "pajek", ["a b", "c"], 1),
        ("*Vertices 5\n*Edgeslist\n1 2 3 4\n*Arcslist\n2 3 4", "pajek", [1, 2, 3, 4, 5], 5),
        ("*Vertices 2\n*Matrix\n0 1\n1 0\n*Partition p\n*Vertices 2\n1\n1", "pajek", [1, 2], 1),
        ("strict digraph {\n0 -> {1; 2};\n1 -> 0;\n2 -> 0;\n}", "dot", [0, 1, 2], 2),
        (
            '// é\ngraph G {x=1; a:p -- "b" + "c" -- subgraph s {d} /* e */}',
            "dot",
            ["a", "bc", "d"],
            2,
        ),
        ("Bg\nBw\n", "graph6", [0, 1, 2], 2),
        (">>sparse6<<:An", "graph6", [0, 1], 1),
    ],
)
def test_format_is_known_by_its_content(read, content, format, nodes, edges):
    graph = read(content)
    assert (graph.graph["format"], list(graph), graph.size()) == (format, nodes, edges)


def test_matrix_market_without_banner_or_size_line(read):
    assert list(read("% 3 3 2\n2 1\n3 2", "a.MTX").edges) == [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    "content", [GML.format("a", "a", ""), GEXF.format("a", "a"), PAJEK.format("a", "a")]
)
def test_repeated_labels_merge_no_nodes(read, content):
    graph = read(content)
    assert dict(graph.nodes(data="label")) == {1: "a", 2: "a"}
    assert "repeated" in graph.graph["simplified"]


@pytest.mark.parametrize(
    "content",
    [
        "A_\nB?",
        "graph {a} graph {a b c}",
        "graph [ ] graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] ]",
        "*Network a\n*Vertices 1\n*Network b\n*Vertices 3",
        '<graphml><graph/><graph><node id="a"/><node id="b"/><node id="c"/></graph></graphml>',
    ],
)
def test_index_chooses_among_several_graphs(read, content):
    assert "first of 2 graphs (index=" in read(content).graph["simplified"]
    assert len(read(content, index=1)) == 3
    with pytest.raises(ValueError, match="below 2"):
        read(content, index=2)


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek])
def test_files_from_networkx_keep_their_attributes(read, tmp_path, write):
    graph = nx.Graph([("a", "b c")])
    graph.nodes["a"]["club"] = "Mr Hi"
    write(graph, tmp_path / "out")
    back = read((tmp_path / "out").read_bytes())
    assert list(back.edges) == [("a", "b c")]
    assert back.nodes["a"]["club"] == "Mr Hi"


@pytest.mark.parametrize(
    ("content", "line"),
    [
        (BANNER + "3 3 2\n2 1", 2),
        (BANNER + "3 3 1\n4 1", 3),
        (BANNER + "3 4 1\n2 1", 2),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", 3),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", 3),
        ("graph [\nnode [ id 1", 2),
        ("graph {\na -- ;\n}", 2),
        ('graph {\n"a -- b\n}', 2),
        ("*Vertices 2\n*Edges\n1 3", 3),
        ("\n<graphml>\n<graph></graphml>", 3),
        ("<graphml><graph>\n<node/></graph></graphml>", 2),
        ("Bw\nB", 2),
    ],
)
def test_broken_file_names_the_line(read, content, line):
    with pytest.raises(ValueError, match=f"line {line}:"):
        read(content)


GROUP = "{" + " ".join(map(str, range(3000))) + "}"
REFUSED = {
    "entities": ('<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml/>', "entity"),
    "pajek count": ("*Vertices 9000000000", "limit"),
    "matrix market count": (BANNER + "9000000000 9000000000 0", "limit"),
    "sparse6 count": (":~~~~~~~~", "limit"),
    "dot product": (f"graph {{ {GROUP} -- {GROUP} }}", "limit"),
    "dot nesting": ("graph " + "{" * 5000, "nesting"),
    "gml nesting": ("graph [" + "a [" * 5000, "nesting"),
    "xml nesting": ("<graphml>" + "<a>" * 5000, "nesting"),
    "cut gzip": (gzip.compress(b"1 2\n" * 99)[:-9], "cut off"),
    "workbook": (b"PK\x03\x04", "Excel"),
    "web page": ("<!DOCTYPE html>\n<p>Not found</p>", "web page"),
    "json": ('{"nodes": [], "links": []}', "JSON"),
    "blank": (" \n", "empty"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refusal_names_its_cause(read, case):
    content, cause = REFUSED[case]
    with pytest.raises(ValueError, match=cause):
        read(content)


def test_size_limit_counts_unpacked_bytes(read, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 1000)
    with pytest.raises(ValueError, match="size limit"):
        read(gzip.compress(b"1 2\n" * 1000))


def test_missing_file(tmp_path):
    with pytest.raises(FileNotFoundError):
        read_network(tmp_path / "absent.csv")
