"""Workbooks and zips, the formats DL, LGL, NCOL and JSON, and the limits on all of them."""

import gzip
import io
import json
import subprocess
import sys
import zipfile

import networkx as nx
import openpyxl
import pytest

from sncg._files import text
from tests.files.zips import zipped
from tests.reference import edge_set

ABC = [("a", "b"), ("b", "c")]
EDGES = [["from", "to"], *ABC]
MATRIX = [["a", 0, 1, 0], ["b", 1, 0, 1], ["c", 0, 1, 0]]


def workbook(merged=(), **sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for span in merged:
            sheet.merge_cells(span)
    book.save(data)
    return data.getvalue()


def with_part(name, content):
    """A workbook with one part of its archive replaced."""
    with zipfile.ZipFile(io.BytesIO(workbook(Ties=EDGES))) as archive:
        return zipped({each: archive.read(each) for each in archive.namelist()} | {name: content})


def with_rows(rows):
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    sheet = f'<worksheet xmlns="{space}"><sheetData>{rows}</sheetData></worksheet>'
    return with_part("xl/worksheets/sheet2.xml", sheet)


def test_a_sheet_is_a_table_whose_numbers_are_shown_as_excel_does(read):
    rows = [["Our class"], [], [None, "from", "to"], [None, 1.0, "007"], [None, "1", 2.5]]
    graph = read(workbook(Ties=rows), "a.xlsx")
    assert (list(graph.edges), graph.graph["simplified"]) == ([(1, "007"), (1, "2.5")], "")
    matrix = [[None, "a", "b", "c"], ["a", None, 1], ["b", 1, None, 1], ["c", None, 1]]
    assert list(read(workbook(Matrix=matrix)).edges) == ABC


def test_among_sheets_the_choice_is_reported_and_can_be_made(read):
    data = workbook(Spring=EDGES, Autumn=[[1, 2]])
    assert list(read(workbook(Notes=[["Asked in May"]], Ties=ABC)).edges) == ABC
    assert "'Spring' of ['Spring', 'Autumn'] (see sheet=)" in read(data).graph["simplified"]
    assert list(read(data, sheet="Autumn")) == list(read(data, index=1)) == [1, 2]
    with pytest.raises(ValueError, match=r"sheet must be one of \['Spring', 'Autumn'\]"):
        read(data, sheet="Winter")
    with pytest.raises(ValueError, match="line 3: both ends"):
        read(workbook(Ties=[["from", "to", "w"], ["a", "b"], [None, None, 1]]))


@pytest.mark.parametrize(
    ("rows", "merged"),
    [
        ([["from", "to"], ["b", "a"], [None, "c"]], ["A2:A3"]),
        ([["Our class"], ["a", "b"], ["c"]], ["A1:B1", "B2:B3"]),
        ([[2020], *EDGES], ["A1:B1"]),
        ([["Pupil", "Chosen"], [None, *"abc"], *MATRIX], ["A1:A2", "B1:D1"]),
        ([[None, None, *"abc"], *(["4a", *row] for row in MATRIX)], ["A2:A4"]),
        ([["a", None, "b"], ["b", None, "c"]], ["A1:B1", "A2:B2"]),
        ([["from", "to", "Time"], [None, None, "start", "end"], *ABC], ["A1:A2", "B1:B2", "C1:D1"]),
        ([[None, *"bac"], ["b", 0, 1], ["a", 1, 0, 0], ["c", None, 0, 0]], ["C2:D2", "B3:B4"]),
        ([[None, *"abc"], ["a", 0, 1], [], ["b", 1, 0, 1], ["c", 0, 1]], ["A2:A3", "C2:C3"]),
    ],
)
def test_a_merged_cell_counts_wherever_it_reaches(read, rows, merged):
    graph = read(workbook(merged, Ties=rows))
    assert (len(graph), edge_set(graph.edges)) == (3, edge_set(ABC))


def test_merged_ranges_keep_to_the_limit(read):
    with zipfile.ZipFile(io.BytesIO(workbook(["A2:A3"], Ties=EDGES))) as archive:
        sheet = archive.read("xl/worksheets/sheet2.xml")
    huge = sheet.replace(b'<mergeCell ref="A2:A3" />', b'<mergeCell ref="A2:A1048576"/>' * 10)
    with pytest.raises(ValueError, match="limit of 10,000,000 merged cells"):
        read(with_part("xl/worksheets/sheet2.xml", huge))


def test_nodexl(read):
    groups = [None, None, "Visual Properties", None, "Other Columns"]
    data = workbook(
        Edges=[
            groups,
            ["Vertex 1", "Vertex 2", "Color", "Width", "ID"],
            ["a", "b", None, 2, 3],
            ["b", "c", "red", 1, 4],
        ],
        Vertices=[
            [None, "Visual Properties", "Other Columns"],
            ["Vertex", "Color", "Age"],
            ["d", None, 40],
            ["a", "blue", 31],
            ["b"],
            ["c"],
        ],
        Groups=[["Group", "Vertex Color"]],
    )
    graph = read(data)
    assert list(graph.edges) == ABC
    assert (graph.nodes["a"], graph.nodes["d"]) == ({"Color": "blue", "Age": 31}, {"Age": 40})


@pytest.mark.parametrize(
    "files",
    [
        {"data/x.csv": "a,b\nb,c", "README.txt": "x y", "__MACOSX/._x.csv": "\0", "data/": ""},
        {"x.dot": "graph {a -- b -- c}", "x.txt": "The file x.dot holds a network."},
        {"x.txt.gz": gzip.compress(b"a b\nb c"), "paper.pdf": "%PDF-"},
        {"./data/citations.txt": "a b\nb c", "./README": "Who cites whom", "./.DS_Store": "\0"},
        {"data\\licences.csv": "a,b\nb,c", "data\\LICENSE.txt": "Free to use"},
        {"readme_network.dot": "graph {a -- b -- c}", "x.clu": "*Vertices 3\n1\n1\n2"},
        {"meta.txt": "a b\nb c"},
        {"x.xlsx": workbook(Ties=EDGES)},
        {"got-nodes.csv": "Id,Age\na,1\nb,2\nc,3", "got-edges.csv": "Source,Target\na,b\nb,c"},
    ],
)
def test_a_zip_with_one_network(read, files):
    graph = read(zipped(files), "a.zip")
    assert list(graph.edges) == ABC
    assert graph.nodes["b"] == ({"Age": 2} if "got-nodes.csv" in files else {})


def test_a_zip_with_several_asks(read):
    data = zipped({"a.csv": "1,2", "b.csv": "3,4"})
    with pytest.raises(ValueError, match=r"holds \['a.csv', 'b.csv'\]; pass sheet="):
        read(data)
    assert list(read(data, sheet="b.csv")) == [3, 4]
    assert list(read(zipped({"./x/a.csv": "1,2", "./x/b.csv": "3,4"}), sheet="b.csv")) == [3, 4]


def test_netzschleuder_has_headers_that_look_like_comments_and_escapes_quotes(read):
    graph = read(
        zipped(
            {
                "edges.csv": "# source, target, layer, weight\n0,1,0,1\n1,2,1,1\n",
                "nodes.csv": '# index, name\n0,"Lee, \\"Red\\""\n1,Bob\n2,Cy\n3,Di\n',
                "gprops.csv": "# prop_name, value\nname,example\n",
            }
        )
    )
    assert list(graph.edges) == [(0, 1), (1, 2)]
    assert [name for _, name in graph.nodes(data="name")] == ['Lee, "Red"', "Bob", "Cy", "Di"]
    assert "under ['layer']" in graph.graph["simplified"]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("dl n=3 labels: a,b,c data: 0 1 0\n1 0 2\n0 2 0", "a.txt"),
        (
            'DL\nN=3\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a"\n"b"\n"c"\n'
            'COLUMN LABELS:\n"a"\n"b"\n"c"\nDATA:\n 0 1\n 0\n 1 0 1\n 0 1 0',
            "a.dat",
        ),
        ("dl n 3 labels embedded\ndata:\n a b c\na 0 1 0\nb 1 0 1\nc 0 1 0", "a.dl"),
        ("dl n=3 format=lowerhalf diagonal=absent\nlabels:\na b c\ndata:\n1\n0 1", "a.dl"),
        ("dl n=3 format=uh\nlabels:\na b c\ndata:\n0 1 0\n0 1\n0", "a.dl"),
        ("dl n=3 format=nodelist1\nlabels embedded:\ndata:\na b\nb c\nc", "a.dl"),
        ("dl n=3 format=edgelist1\nlabels:\na,b,c\ndata:\n1 2 4\n2 3\n1 3 0", "a.dl"),
        ("# a\nb 2\n# b\nc 1", "a.lgl"),
        ("#a\r\nb\r\n\r\n# b\r\nc 0.5", "a.txt"),
        ("a b 2\nb c", "a.txt"),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], '
            '"links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}',
            "a.txt",
        ),
    ],
)
def test_more_formats(read, content, name):
    graph = read(content, name)
    assert (list(graph), list(graph.edges)) == (["a", "b", "c"], ABC)


def test_dl_with_several_matrices(read):
    matrices = "dl n=2 nm=2\nlevel labels:\nwork kin\ndata:\n0 0\n0 0\n0 1\n1 0"
    lists = "dl n=2 nm=2 format=el1\ndata:\n!\n1 2"
    for content in (matrices, lists):
        assert "first of 2 graphs" in read(content).graph["simplified"]
        assert (read(content).size(), read(content, index=1).size()) == (0, 1)


def test_ncol_with_numbers_for_names_needs_its_extension(read):
    assert read("1 2 5\n2 3", "a.ncol").size() == 2
    with pytest.raises(ValueError, match="adjlist"):
        read("1 2 5\n2 3")


@pytest.mark.parametrize("key", ["links", "edges"])
def test_json_from_networkx_keeps_labels_and_attributes(read, key):
    graph = nx.path_graph([1, "1", (0, "a"), 2.5])
    graph.add_node(0, club=["x"], age=3)
    back = read(json.dumps(nx.node_link_data(graph, edges=key)))
    assert list(back.nodes(data=True)) == list(graph.nodes(data=True))
    assert edge_set(back.edges) == edge_set(graph.edges)


BROKEN = {
    "dl index": ("dl n=2 format=el1\ndata:\n1 3", "line 3: expected 1 to 2"),
    "dl short": ("dl n=2\ndata:\n0 1 1", "ends before"),
    "dl long": ("dl n=2\ndata:\n0 1\n1 0\n1 1", "line 5: '1' follows"),
    "dl labels": ("dl n=2 labels: a a data: 0 1 1 0", "2 different labels"),
    "dl layout": ("dl n=2 format=blockmatrix data:", "cannot be read"),
    "json end": ('{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 0}]}', "link 0, 0, is"),
    "json twice": ('{"nodes": [{"id": 1}, {"id": 1}], "links": []}', "second node"),
    "json syntax": ('{"nodes": [\n{"id": 1},]}', "line 2: broken JSON"),
    "json other": ('[{"a": 1}]', "node-link"),
    "zip in zip": (zipped({"a.zip": zipped({"a": "1 2"})}), "another zip"),
    "empty zip": (zipped({}), "holds no file"),
    "bzip2 in zip": (zipped({"a": "1 2"}, zipfile.ZIP_BZIP2), "unusual method"),
    "cut zip": (zipped({"a": "1 2"})[:-30], "cut off"),
    "empty workbook": (workbook(), "empty"),
    "broken sheet": (with_rows("<row><c>"), "damaged"),
    "old workbook": (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
}


@pytest.mark.parametrize("case", BROKEN)
def test_a_broken_file_names_its_cause(read, case):
    with pytest.raises(ValueError, match=BROKEN[case][1]):
        read(BROKEN[case][0])


def test_the_parts_of_a_workbook_share_the_size_limit(read, monkeypatch):
    data = with_part("xl/padding.bin", b"\0" * 90_000)
    monkeypatch.setattr(text, "MAX_BYTES", 100_000)
    with pytest.raises(ValueError, match="size limit"):
        read(data)


CAPPED = """
import pathlib, resource, sys, igraph, openpyxl, pandas, psutil, sncg
cap = psutil.Process().memory_info().vms + 500_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in pathlib.Path(sys.argv[1]).iterdir():
    print(path.name, sncg.preview_network(path).error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="The cap on memory needs Linux.")
def test_small_files_that_ask_for_much_are_refused_within_500_mb(tmp_path):
    bomb = io.BytesIO()
    with (
        zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a.csv", "w") as file,
    ):
        file.writelines([bytes(10**7)] * 60)
    far = '<row r="{0}"><c r="XFD{0}"><v>1</v></c></row>'
    files = {
        "zip": bomb.getvalue(),
        "members": zipped(dict.fromkeys(map(str, range(10_001)), "")),
        "far-cells": with_rows("".join(map(far.format, range(1, 30_000)))),
        "far-row": with_rows(far.format(10**12)),
        "long-row": with_rows("<row>" + "<c/>" * 10**7 + "</row>"),
        "deep-sheet": with_rows("<c>" * 10**7),
        "styles": with_part("xl/styles.xml", "<a>" + ("<b>" + "<xf/>" * 1000 + "</b>") * 9000),
        "entities": with_part("xl/workbook.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>'),
        "deep-json": b'{"nodes": ' + b"[" * 100_000,
        "wide-json": b'{"nodes": [' + b"[]," * 10**7 + b"[]]}",
        "dl-nodes": b"dl n=9000000000 data:",
        "dl-matrix": b"dl n=900000 data: 0",
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    said = subprocess.check_output([sys.executable, "-c", CAPPED, tmp_path], text=True).splitlines()
    assert len(said) == len(files)
    assert not [line for line in said if "limit" not in line]
