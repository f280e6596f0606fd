"""Tables as R, pandas and Gephi export them, and those that come with a network but are none."""

from itertools import product

import pytest

from tests.reference import edge_set

PAIRS = [(1, 2), (1, 3), (2, 3), (3, 4), (4, 1)]
KEPT = [3, 7, 8, 12, 5]  # The rows' names in a data frame that was filtered and sorted.


def text_of(header, rows, between=","):
    return "\n".join(between.join(map(str, row)) for row in [header, *rows])


@pytest.mark.parametrize("between", [" ", ",", "\t"])
@pytest.mark.parametrize("header", [("from", "to"), ("V1", "V2"), ("wer", "wen")])
def test_rs_row_names_are_no_ends(read, header, between):
    rows = [(f'"{name}"', *pair) for name, pair in zip(KEPT, PAIRS, strict=True)]
    graph = read(text_of([f'"{name}"' for name in header], rows, between))
    assert edge_set(graph.edges) == edge_set(PAIRS)
    assert "took column 0 for the rows' names" in graph.graph["simplified"]


def test_row_names_without_quotes_are_known_by_the_people_and_reported(read):
    rows = [(name, 2020, f"p{u}", f"p{v}") for name, (u, v) in zip(KEPT, PAIRS, strict=True)]
    graph = read(text_of(["year", "from", "to"], rows, " "))
    assert edge_set(graph.edges) == edge_set(row[2:] for row in rows)
    assert "took column 0 for the rows' names" in graph.graph["simplified"]


@pytest.mark.parametrize("text", ["from to\n1 2 5\n3 1 1\n2 3 7", "from,to,\n1,2,5\n3,1,1\n2,3,7"])
def test_a_last_column_without_a_heading_is_reported(read, text):
    graph = read(text)
    assert edge_set(graph.edges) == edge_set(PAIRS[:3])
    assert graph.graph["simplified"] == "ignored column 2 (columns= picks others)"


@pytest.mark.parametrize("header", [("i", "j", "w"), ("node1", "node2", "times")])
def test_numbered_rows_of_weighted_edges_are_no_matrix(read, header):
    rows = [(k, *pair, 2.5) for k, pair in enumerate(PAIRS)]
    assert edge_set(read(text_of(["", *header], rows)).edges) == edge_set(PAIRS)


@pytest.mark.parametrize(
    "text",
    [
        "art chess choir drama\nAda 4 2 5 3\nBen 2 5 3 4",
        ",chess,choir,\nAda,1,0,\nBen,4,1,\nCai,0,1,",
    ],
)
def test_what_is_nearly_a_matrix_is_not_read_as_a_list(read, text):
    with pytest.raises(ValueError, match="matrix"):
        read(text)


@pytest.mark.parametrize("columns", ["Ann.Lee,Bo.Ng,X7", "Ann_Lee_,Bo_Ng,7"])
def test_a_matrix_whose_column_names_were_rewritten(read, columns):
    graph = read(f",{columns}\nAnn Lee ,0,1,0\nBo Ng,1,0,1\n7,0,1,0")
    assert list(graph.edges) == [("Ann Lee", "Bo Ng"), ("Bo Ng", 7)]
    with pytest.raises(ValueError, match=r"line 3: .*rows also have \['Bo Wu'\].*Bo.Ng'\]$"):
        read(f",{columns}\nAnn Lee,0,1,0\nBo Wu,1,0,1\n7,0,1,0")


def test_rewritten_column_names_may_come_in_another_order(read):
    assert list(read(",X3,X2,X1\n1,0,1,0\n2,0,0,1\n3,0,0,0").edges) == [(1, 2)]


def test_rewritten_column_names_may_differ_only_in_case(read):
    assert list(read(",a.b,A.B\na b,0,1\nA B,1,0").edges) == [("a b", "A B")]


def test_a_matrixs_entries_are_no_nodes(read):
    with pytest.raises(ValueError, match="only nodes would be 0 and 1"):
        read(",A.B,C.D,E,notes\nA B,0,1,0,x\nC D,1,0,1,x\nE,0,1,0,x")
    assert read("0 1 20\n1 0 40\n0 1 60").size() == 1
    assert read("0 1 x\n1 0 y\n0 1 z", format="edgelist").size() == 1


@pytest.mark.parametrize(
    ("text", "report"),
    [
        ("from,to\nAnn Lee,Bo\nBo,Ann.Lee", "'Ann.Lee' and 'Ann Lee' as different nodes"),
        (",,a,b\n,0,1,1\na,1,0,1\nb,1,1,0", "without a name"),
    ],
)
def test_a_name_that_an_export_spoilt_is_reported(read, text, report):
    assert report in read(text).graph["simplified"]


@pytest.mark.parametrize("mark", ",;|")
def test_a_delimiter_in_quotes_does_not_count(read, mark):
    graph = read(f'Source Target time\na b "[1{mark} 2]"\nb c "[3{mark} 4]"')
    assert list(graph.edges) == [("a", "b"), ("b", "c")]
    assert list(read(f'"Lee{mark} A" "Ng{mark} B"')) == [f"Lee{mark} A", f"Ng{mark} B"]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Id,Label", "Ada {k},Ada {k}"),
        ("Id,Label", "ada-{k},Ada {k}"),
        ("Id,Label,party", "{k},Ada {k},left"),
        ("id,name,age,town", "s{k},Ada {k},{three},Rome"),
        ("id,class,gender", "{k},4{three},g{two}"),
        ("id,smokes,drinks", "V{k},1{two},1{three}"),
    ],
)
def test_a_table_of_nodes_is_refused_and_its_advice_works(read, tmp_path, header, row):
    rows = [row.format(k=k, two=k % 2, three=k % 3) for k in range(30)]
    with pytest.raises(ValueError, match=r"table of nodes.*nodes="):
        read("\n".join([header, *rows]), "nodes.csv")
    first, second = (each.partition(",")[0] for each in rows[:2])
    graph = read(f"from,to\n{first},{second}", nodes=tmp_path / "nodes.csv")
    assert (len(graph), graph.size()) == (30, 1)


@pytest.mark.parametrize(
    ("header", "row", "edges"),
    [
        ("id,boss", "{k},{half}", 29),
        ("name,boss,age", "p{k},p{half},{three}", 29),
        ("id,student,course", "{k},s{half},c{three}", 30),
        ("Id,Label,wer,wen", "{k},x,p{k},p{half}", 29),
        ("id,wer,wen", "{k},{three},{next}", 3),
    ],
)
def test_edges_with_an_id_for_each_row_are_no_table_of_nodes(read, header, row, edges):
    rows = [row.format(k=k, half=k // 2, three=k % 3, next=(k + 1) % 3) for k in range(30)]
    assert read("\n".join([header, *rows])).size() == edges


@pytest.mark.parametrize("row", ["{k} Ada{k}", "{k} class{two}"])
def test_two_columns_that_may_be_a_table_of_nodes_are_reported(read, row):
    text = "\n".join(row.format(k=k, two=k % 2) for k in range(9))
    assert "as in a table of nodes" in read(text).graph["simplified"]
    assert read(text, columns=(0, 1)).graph["simplified"] == ""


def test_a_full_row_above_the_header_is_not_skipped_in_silence(read):
    text = "a,b\nsource,target\nc,d"
    assert read(text).graph["simplified"] == "skipped line 1, 'a b', as a title"
    assert read(text, header=False).size() == 3


def test_where_each_person_has_a_row_for_each_club_a_column_says_which_are_ties(read):
    rows = [(u, v, (u + ord(v)) % 2) for u, v in product(range(4), "xyz")]
    graph = read(text_of(["from", "to", "member"], rows))
    assert edge_set(graph.edges) == edge_set(row[:2] for row in rows if row[2])
    star = [("ego", f"p{k}", k % 2) for k in range(9)]
    assert read(text_of(["from", "to", "kin"], star)).size() == 9


def test_na_in_a_survey_is_no_answer_and_elsewhere_a_reported_name(read):
    graph = read("id,nom1,nom2\n1,2,3\n2,3,NA\n3,4,NA\n4,1,NA")
    assert edge_set(graph.edges) == edge_set(PAIRS)
    assert "read 3 missing values as no edge" in graph.graph["simplified"]
    assert read("id,nom1,nom2\nZA,NA,BW\nBW,ZA,NA\nNA,BW,").has_edge("ZA", "NA")
    assert "kept 'NA' as a node" in read("from,to\n1,2\n3,NA").graph["simplified"]


def test_gephis_null_is_a_missing_number(read):
    values = '<attvalue for="age" value="null"/><attvalue for="name" value="null"/>'
    graph = read(
        '<gexf><graph><attributes class="node"><attribute id="age" type="double"/></attributes>'
        f'<node id="a"><attvalues>{values}</attvalues></node></graph></gexf>'
    )
    assert graph.nodes["a"] == {"name": "null"}
