"""Remembered bounds may only save time. Forgetting them before each move changes nothing."""

import pytest

import sncg


@pytest.mark.parametrize(
    ("start", "n", "alpha", "scale"),
    [
        ("tree", 90, 1, 9),
        ("path", 400, 2, 18),
        ("cycle", 300, 3, 2000),
        ("uniform-tree", 200, 0, 90),
    ],
)
def test_a_fresh_engine_for_each_move_plays_the_same_run(start, n, alpha, scale):
    graph, sigma = sncg.graphs.start(start, n, seed=1), sncg.power_law(alpha, scale=scale)
    whole = sncg.simulate(graph, sigma, seed=1, max_moves=400)
    stepped = sncg.simulate(graph, sigma, seed=1, max_moves=0)
    for _ in range(400):
        stepped = stepped.resume(1)
    assert stepped.moves == whole.moves
    assert len(whole.moves) > 100
