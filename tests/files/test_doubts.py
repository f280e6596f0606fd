"""A reading is held against its file, and the rule that chose it has a name."""

import copy
import json
import pickle
import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from sncg import preview_network
from sncg._files.tables.rules import RULES
from tests.reference import edge_set

ROOT = Path(__file__).parents[2]
NEEDS = {"two_mode_matrix": {"two_mode": "both"}, "chosen_columns": {"columns": (0, 2)}}


@pytest.mark.parametrize(("question", "rule", "example"), RULES)
def test_each_rule_decides_its_example(tmp_path, question, rule, example):
    (tmp_path / "a.txt").write_text(example.replace(" / ", "\n"))
    preview = preview_network(tmp_path / "a.txt", **NEEDS.get(rule.__name__, {}))
    assert preview.rules[question] == rule.__name__.replace("_", " ")
    refusing = ("broken_matrix", "uneven_rows", "table_of_nodes")
    assert (preview.graph is None) == (rule.__name__ in refusing)


def test_likely_headings_of_the_ends_go_before_the_first_two_columns(read):
    assert list(read("wave,node1,node2\n7,a,b\n8,c,d").edges) == [("a", "b"), ("c", "d")]


def test_konects_ends_come_first_though_later_columns_look_like_people(read):
    rows = "\n".join(f"{k} {k + 100} {k + 200} {k + 201}" for k in range(12))
    assert read(rows).has_edge(200, 201)
    assert read(f"% sym positive\n{rows}").has_edge(0, 100)


def test_the_docs_list_the_rules_in_their_order():
    page = (ROOT / "docs" / "files.md").read_text("utf-8")
    listed = re.findall(r"(?m)^\| `(\w+)` \| \*([\w ]+)\* \|", page)
    assert listed == [(question, rule.__name__.replace("_", " ")) for question, rule, _ in RULES]


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
@pytest.mark.parametrize("name", ["survey.csv", "netzschleuder.zip", "clubs.csv", "states.dl"])
def test_a_preview_and_its_network_survive_copying(read, clone, name):
    path = ROOT / "tests" / "data" / "misread" / name
    preview = preview_network(path)
    twin = clone(preview)
    assert twin.rows.equals(preview.rows)
    assert (twin.error, twin.sheets, twin.rules) == (preview.error, preview.sheets, preview.rules)
    if not preview.error:
        assert nx.utils.graphs_equal(twin.graph, preview.graph)
        assert nx.utils.graphs_equal(clone(read(path.read_bytes(), name)), preview.graph)


@pytest.mark.parametrize("header", ["", "von,bis,wer,wen\n", "start,end,who,whom\n"])
@pytest.mark.parametrize("last", [4, 9])
def test_where_most_rows_would_be_self_loops_the_next_reading_is_taken(read, header, last):
    graph = read(f"{header}0,0,1,2\n1,1,2,3\n2,2,3,1\n3,3,3,4\n4,{last},1,2")
    assert edge_set(graph.edges) == edge_set([(1, 2), (2, 3), (3, 1), (3, 4)])
    assert "as the ends, as the first two give too few edges" in graph.graph["simplified"]


@pytest.mark.parametrize(
    ("text", "cause", "settled_by"),
    [
        ("1 1\n2 2", "2 self-loops", None),
        ("from,to,x,y\n1,1,a,b\n2,2,b,c", "2 self-loops", {"columns": (2, 3)}),
        ("from,to\na,\nb,", "an empty end, first on line 2", None),
        ("1 2 0\n2 3 0", "zero weight; pass columns=", {"columns": (0, 1)}),
        ("0 0 0\n0 0 0\n0 0 0", 'format="matrix"', {"format": "matrix"}),
        ("dl n=2 data: 0 0 0 0", 'format="dl"', {"format": "dl"}),
        ("graph [ node [ id 1 ] link [ source 1 target 1 ] ]", 'format="gml"', None),
        ("*Vertices 3\n1\n1\n2", 'format="pajek"', {"format": "pajek"}),
    ],
)
def test_rows_that_give_no_edge_are_refused(read, text, cause, settled_by):
    with pytest.raises(ValueError, match=f"no row of the file gives an edge.*{cause}"):
        read(text)
    if settled_by:
        assert len(read(text, **settled_by)) > 1


def test_the_number_of_nodes_is_held_against_the_header(read):
    with pytest.raises(ValueError, match=r"states 3 nodes, but the file names 4.*'Cyd'"):
        read("dl n=3 format=el1 labels embedded data:\nAnn Bob\nBob Cy\nCyd Ann")
    for text in ("dl n=5 format=el1 labels embedded data:\na b", "# Nodes: 5 Edges: 1\n1 2"):
        assert "states 5 nodes, but the file names 2" in read(text).graph["simplified"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(1, 2)\n(2, 3)\n(3, 1)", r"named \['\(1', '\(2', '\(3'\].*pass delimiter="),
        ("a,\"['b', 'c']\"\nb,[]", "lists or dictionaries"),
        ("Id,Label\n1,Ann\n2,Bob", "as in a table of nodes"),
        ("date,value\n2020-01,3\n2020-02,4", "lacks an end's column"),
    ],
)
def test_cells_that_are_no_people_are_refused(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_a_first_row_that_could_count_the_others_is_reported(read):
    text = "4 3\n0 1\n1 2\n2 3"
    assert "if it counts the nodes and edges, pass header=True" in read(text).graph["simplified"]
    assert list(read(text, header=True).edges) == [(0, 1), (1, 2), (2, 3)]


def test_brackets_in_real_names_are_no_doubt(read):
    assert list(read("Ann (UK),:(\nAnn (UK),(0)")) == ["Ann (UK)", ":(", "(0)"]
    assert list(read("(a,{}\n(b,(a", delimiter=",")) == ["(a", "{}", "(b"]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,relation\na,b,kin\nb,c,work",
        "a b {'relation': 'kin'}\nb c {'weight': 1, 'relation': 'work'}",
        "graph {a -- b [relation=kin]}",
        "graph {edge [relation=kin] a -- b}",
        'graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 relation "kin" ] ]',
        '<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b">'
        '<data key="relation">kin</data></edge></graph></graphml>',
        '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2, "relation": 0}]}',
        "*Vertices 2\n*Edges\n1 2 1 relation kin",
    ],
)
def test_an_attribute_that_could_tell_relations_apart_is_reported(read, text):
    assert read(text).graph["simplified"] == "ignored what the edges have under ['relation']"


SQUARE = ",Ann,Bob,Cy\nAnn,0,1,0\nBob,1,0,1\nCy,0,1,0"


@pytest.mark.parametrize("options", [{}, {"format": "matrix"}, {"header": True}])
@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (SQUARE.replace("\nCy", "\nCyd"), r"line 4: .*rows also have \['Cyd'\].*\['Cy'\]$"),
        (SQUARE.replace("\nCy", "\nAnn"), r"line 4: .*rows also have \['Ann'\].*\['Cy'\]$"),
        (SQUARE.replace("\nAnn,0,1,0", ""), r"columns also have \['Ann'\]$"),
        (SQUARE.replace("Ann,0,1,0", "Ann,0,1"), "line 2: the matrix row 'Ann' has 3 cells, not 4"),
        (SQUARE.replace("Bob,1", "Bob,?"), r"line 3: .*'\?' in the row 'Bob' and the column 'Ann'"),
    ],
)
def test_an_error_about_a_matrix_names_the_fault(read, text, fault, options):
    with pytest.raises(ValueError, match=fault):
        read(text, **options)


@pytest.mark.parametrize(
    "options",
    [{"format": "matrix"}, {"two_mode": "both"}, {"format": "matrix", "two_mode": "both"}],
)
@pytest.mark.parametrize("last", ["Cy,?,0,1", "Cy,0,1", "Cy,0,1,1,1"])
def test_an_error_about_a_matrix_advises_no_option_that_was_given(read, options, last):
    with pytest.raises(ValueError, match="'Cy'") as error:
        read(f",E1,E2,E3\nAnn,1,1,0\nBob,0,1,0\nDi,0,1,1\n{last}", **options)
    assert not [name for name in options if f"{name}=" in str(error.value)]


@pytest.mark.parametrize("start", ["", "dl n=4 data:\n", "*Vertices 4\n*Matrix\n"])
def test_rsienas_codes(read, start):
    text = f"{start}0 1 9 10\n1 0 11 NA\n9 11 0 0\n10 0 0 0"
    assert "pass siena=True" in read(text).graph["simplified"]
    assert "RSiena" not in read(text, siena=False).graph["simplified"]
    assert (read(text).size(), read(text, siena=False).size()) == (4, 4)
    graph = read(text, siena=True)
    assert [degree for _, degree in graph.degree] == [1, 2, 1, 0]
    assert "2 of 9 and 2 of 10); read 1 missing value" in graph.graph["simplified"]


def test_a_row_and_column_of_ten_is_an_absent_actor_unless_the_user_says_no(read):
    text = "0 1 0 10\n1 0 1 10\n0 1 0 10\n10 10 10 0"
    assert (read(text).size(), read(text, siena=False).size()) == (2, 5)
    assert "RSiena" not in read(text.replace("1 ", "2 ")).graph["simplified"]
    with pytest.raises(ValueError, match="siena is for a matrix"):
        read("1 2 10", siena=True)


def with_commas(write):
    return lambda graph, path: write(graph, path, delimiter=",")


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


LISTS = [nx.write_adjlist, nx.write_edgelist, nx.write_weighted_edgelist]
WHOLE = [nx.write_graphml, nx.write_gexf, nx.write_pajek, nx.write_graph6, nx.write_sparse6]
WHOLE += [
    lambda graph, path: nx.write_gml(graph, path, str),
    as_json(lambda graph: nx.node_link_data(graph, edges="links")),
]
NAMED = [
    (nx.write_multiline_adjlist, "multiline adjacency list"),
    (with_commas(nx.write_multiline_adjlist), "multiline adjacency list"),
    (nx.write_latex, "LaTeX"),
    (nx.write_network_text, "write_network_text"),
    (as_json(nx.adjacency_data), "adjacency"),
    (as_json(nx.cytoscape_data), "Cytoscape"),
]
PLAIN = [nx.path_graph(4), nx.star_graph(4), nx.karate_club_graph(), nx.cycle_graph("abc")]
TUPLES = [nx.grid_2d_graph(2, 3), nx.hypercube_graph(3)]


@pytest.mark.parametrize("graph", PLAIN + TUPLES, ids=str)
def test_what_networkx_writes_is_read_rightly_or_refused_by_name(read, tmp_path, graph):
    def through(write):
        write(graph, tmp_path / "written")
        return read((tmp_path / "written").read_bytes())

    lists = LISTS + list(map(with_commas, LISTS))
    for write in WHOLE + lists * (graph in PLAIN):
        assert nx.is_isomorphic(through(write), graph)
    for write, name in NAMED + [(write, "tuples") for write in lists] * (graph in TUPLES):
        with pytest.raises(ValueError, match=name):
            through(write)


def test_networkxs_adjacency_list_with_blanks_in_names_is_refused(read, tmp_path):
    nx.write_adjlist(nx.path_graph(["Ann Lee", "Bob Ray"]), tmp_path / "written")
    with pytest.raises(ValueError, match="or hold blanks"):
        read((tmp_path / "written").read_bytes(), "a.adjlist")


def test_a_preview_of_a_file_without_rows_returns_its_error(tmp_path):
    (tmp_path / "a.adjlist").touch()
    assert "empty" in preview_network(tmp_path / "a.adjlist", format="adjlist").error


def test_a_frame_of_self_loops_is_refused_too():
    assert "gives an edge" in preview_network(pd.DataFrame({"from": [1], "to": [1]})).error
