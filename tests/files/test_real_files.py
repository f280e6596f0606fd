import csv
from pathlib import Path

import networkx as nx
import pytest

FOLDER = Path(__file__).parents[3] / "shared" / "networks"


def manifest():
    if not FOLDER.is_dir():
        return [pytest.param(None, marks=pytest.mark.skip(reason=f"{FOLDER} is absent"))]
    with open(FOLDER / "manifest.csv", encoding="utf-8") as file:
        return [pytest.param(row, id=row["file"]) for row in csv.DictReader(file)]


@pytest.mark.parametrize("row", manifest())
def test_real_file_gives_its_counts(read, row):
    graph = read((FOLDER / row["file"]).read_bytes(), row["file"])
    assert len(graph) == int(row["nodes"])
    assert graph.number_of_edges() == int(row["edges"])
    assert max(map(len, nx.connected_components(graph))) == int(row["largest_component"])
