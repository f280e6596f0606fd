"""Rare files, each of which depends on one guard in the readers."""

import pytest

from sncg import read_network
from tests.files.zips import zipped

LINK = '"links": [{"source": 0, "target": 1}]'


@pytest.mark.parametrize(
    ("content", "name", "edges"),
    [
        ("1 2\n2 3", "a.net", [(1, 2), (2, 3)]),
        ("1 2\n2 3", "a.mtx", [(1, 2), (2, 3)]),
        ("1 2\n2 3", "a.lgl", [(1, 2), (2, 3)]),
        (zipped({"nodes.txt": "1 2"}), "a.zip", [(1, 2)]),
        ("# two agents\n>>graph6<<\nA_", "a.g6", [(0, 1)]),
        ("dl n=2 column labels: a b data: 0 1 1 0", "a.dl", [("a", "b")]),
        ("wer,wen,weight\na,b,yes\nb,c,no", "a.csv", [("a", "b")]),
        ("from,to,count,weight\na,b,0,1\nb,c,1,0", "a.csv", [("a", "b")]),
        ("#from,to\n#x,b", "a.csv", [("#x", "b")]),
    ],
)
def test_it_is_read(read, content, name, edges):
    assert list(read(content, name).edges) == edges


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (zipped({"mimetype": "1 2"}), {}, "save it as .xlsx or CSV"),
        (zipped({"xl/workbook.bin": "1 2"}), {}, "save it as .xlsx or CSV"),
        (zipped({"ties.txt": "1 2"}, locked=True), {}, "needs a password"),
        ("1 2", {"sheet": "Ties"}, "sheet is for a workbook or a zip"),
        ("<svg/>", {"format": "graphml"}, "starts neither GraphML nor GEXF"),
        ("*Network a\n*Edges\n1 2", {}, r"line 2: expected \*Vertices"),
        ("*Network a", {}, "holds no graph"),
        ('graph {a [sncg_label="7"]; 7}', {}, "gives two nodes the label 7"),
        ("from,to\na,b", {"columns": ("from", "whom")}, "no column is named 'whom'"),
        ("a,b\n,c", {"format": "adjlist", "columns": (0, 1)}, "line 2: the row does not say whose"),
        ("x,y\na,1,0,1\nb,0,1,0", {"two_mode": "both"}, "does not fit rows of 3 entries"),
        ("# a\n# b", {}, "only comments"),
    ],
)
def test_it_is_refused_with_its_cause(read, content, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, **options)


@pytest.mark.parametrize(
    ("rest", "report"),
    [
        ('"nodes": [{"name": "a"}, {"name": "a"}]', "a name is repeated"),
        ('"nodes": [{"id": 0}, {"id": 1}], "edges": [{}]', "ignored the list 'edges'"),
    ],
)
def test_what_json_loses_is_reported(read, rest, report):
    graph = read(f"{{{rest}, {LINK}}}")
    assert list(graph.edges) == [(0, 1)]
    assert report in graph.graph["simplified"]


def test_a_table_of_nodes_adds_nobody_to_a_projection(read, tmp_path):
    (tmp_path / "all.csv").write_text("id,age\nAda,9\nBen,NA\nchess,80")
    graph = read("from,to\nAda,chess\nBen,chess", two_mode="first", nodes=tmp_path / "all.csv")
    assert dict(graph.nodes(data=True)) == {"Ada": {"age": 9}, "Ben": {}}


def test_the_key_of_a_table_of_nodes_goes_by_its_heading_where_others_hold_nodes(read, tmp_path):
    (tmp_path / "all.csv").write_text("grade,Node ID\n1,2\n2,1")
    graph = read("1 2", nodes=tmp_path / "all.csv")
    assert dict(graph.nodes(data="grade")) == {1: 2, 2: 1}


def test_what_is_no_path_is_named():
    with pytest.raises(TypeError, match="a path or a data frame, not list"):
        read_network([(1, 2)])
