import pytest

import sncg
from tests.reference import KEPT, SHARED, reference_run

FILES = {
    path.stem: path
    for folder in (SHARED / "reference-runs", KEPT)
    for path in folder.glob("*.json")
}


@pytest.mark.parametrize("name", sorted(FILES))
def test_the_authors_run_is_reproduced_move_for_move(name):
    graph, sigma, record = reference_run(FILES[name])
    run = sncg.simulate(graph, sigma, activation="round-robin")
    assert [list(move) for move in run.moves] == record["moves"]
    assert run.graph.number_of_edges() == record["final_edges"]
    assert run.outcome == "settled"
