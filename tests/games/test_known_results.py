"""What the literature knows of the named games."""

import math
from fractions import Fraction

import networkx as nx
import pytest

import sncg
from sncg import games

HALF, TINY = Fraction(1, 2), Fraction(1, 10**20)


def is_star(graph):
    return nx.is_isomorphic(nx.Graph(graph), nx.star_graph(len(graph) - 1))


def is_complete(graph):
    return nx.density(nx.Graph(graph)) == 1


def cliques(graph):
    pieces = [graph.subgraph(piece) for piece in nx.connected_components(graph)]
    assert all(map(is_complete, pieces))
    return sorted(map(len, pieces), reverse=True)


# Jackson and Wolinsky (1996).


@pytest.mark.parametrize(("n", "delta"), [(4, Fraction(9, 10)), (5, HALF), (6, Fraction(3, 10))])
def test_the_connections_optimum_is_complete_then_a_star_then_empty(n, delta):
    low, high = delta - delta**2, delta + (n - 2) * delta**2 / 2
    cases = {low - TINY: is_complete, low + TINY: is_star, high - TINY: is_star}
    for cost, expected in (cases | {high + TINY: nx.is_empty}).items():
        (optimum,) = games.connections(delta, cost).optima(n)
        assert expected(optimum)
    assert [graph.size() for graph in games.connections(delta, high).optima(n)] == [0, n - 1]


@pytest.mark.parametrize("delta", [Fraction(1, 5), HALF, Fraction(4, 5)])
def test_the_star_is_stable_between_two_costs_and_below_them_only_the_clique(delta):
    low, star = delta - delta**2, nx.star_graph(5)
    costs = [low - TINY, low + TINY, delta - TINY, delta + TINY]
    verdicts = [games.connections(delta, cost).is_stable(star) for cost in costs]
    assert verdicts == [False, True, True, False]
    (only,) = games.connections(delta, low - TINY).equilibria(5)
    assert is_complete(only)


def test_above_delta_nobody_keeps_a_leaf_and_one_piece_has_all_edges():
    found = [
        graph
        for delta in (0.5, 0.7, 0.9)
        for more in (0.01, 0.1)
        for graph in games.connections(delta, delta + more).equilibria(6)
    ]
    assert not all(map(nx.is_empty, found))
    for graph in found:
        assert 1 not in dict(graph.degree).values()
        assert sum(len(piece) > 1 for piece in nx.connected_components(graph)) <= 1


def test_a_cycle_of_five_leaves_a_loner_out():
    game, graph = games.connections(1 / 2, 33 / 64), nx.cycle_graph(5)
    graph.add_node(5)
    assert game.is_stable(graph)
    assert any(nx.is_isomorphic(graph, each) for each in game.equilibria(6))


def test_coauthors_end_in_cliques_where_pairs_would_be_best():
    game = games.coauthor()
    found = {n: sorted(map(cliques, game.equilibria(n))) for n in range(4, 8)}
    assert found == {4: [[4]], 5: [[5]], 6: [[4, 2], [6]], 7: [[5, 2], [7]]}
    for n in (2, 4, 6):
        assert list(map(cliques, game.optima(n))) == [[2] * (n // 2)]
        assert game.welfare(game.optima(n)[0]) == 3 * n


# Corbo and Parkes (2005).


@pytest.mark.parametrize(
    ("n", "low", "high"), [(5, 1, 4), (6, 2, 6), (7, 3, 9), (8, 5, 12), (9, 6, 16)]
)
def test_the_bilateral_cycles_are_stable_in_a_closed_range(n, low, high):
    prices = [low - TINY, low, high, high + TINY]
    verdicts = [games.bilateral(price).is_stable(nx.cycle_graph(n)) for price in prices]
    assert verdicts == [False, True, True, False]


@pytest.mark.parametrize("price", [0.9, 1.5, 2, 4])
def test_in_the_bilateral_game_an_optimum_is_stable_and_dropping_several_never_helps(price):
    game = games.bilateral(price)
    (optimum,), stable = game.optima(6), game.equilibria(6)
    assert (is_complete if price < 1 else is_star)(optimum)
    assert nx.is_isomorphic(optimum, stable[0])
    assert (len(stable) == 1) == (price < 1)
    assert len(game.equilibria(6, "pairwise-nash")) == len(stable)


def test_an_empty_network_is_stuck_but_not_listed():
    game = games.bilateral(2)
    assert game.is_stable(nx.empty_graph(3))
    assert not game.is_stable(nx.empty_graph(2))
    assert game.welfare(nx.empty_graph(3)) == -math.inf
    assert all(map(nx.is_connected, game.equilibria(5)))


# Fabrikant, Luthra, Maneva, Papadimitriou and Shenker (2003).


@pytest.mark.parametrize(("n", "price"), [(4, 0.5), (4, 1.9), (4, 2.1), (5, 1.5)])
def test_the_unilateral_games_equilibria_and_optima(n, price):
    game = games.unilateral(price)
    stable, optima = game.equilibria(n), game.optima(n)
    assert all(map(is_complete if price < 2 else is_star, optima))
    assert all(nx.reciprocity(graph) == 0 for graph in stable)
    if price < 1:
        assert len(stable) == 4  # The tournaments of four.
        assert all(map(is_complete, stable))
        return
    assert sum(map(is_star, stable)) == n  # The centre may own any number of its edges.
    if price < 2:
        assert all(nx.diameter(nx.Graph(graph)) == 2 for graph in stable)
        assert game.welfare(stable[-1]) / game.welfare(optima[0]) <= Fraction(4, 3)


def test_the_petersen_graph_is_a_nash_equilibrium_up_to_price_4():
    graph = nx.DiGraph((u, (u + 1) % 5) for u in range(5))
    graph.add_edges_from((u, u + 5) for u in range(5))
    graph.add_edges_from((u + 5, (u + 2) % 5 + 5) for u in range(5))
    assert nx.is_isomorphic(nx.Graph(graph), nx.petersen_graph())
    assert games.unilateral(4).is_stable(graph)
    assert not games.unilateral(4 + TINY).is_stable(graph)


# Swaps, after Alon, Demaine, Hajiaghayi and Leighton (2010).


@pytest.mark.parametrize(("n", "count"), [(4, 5), (5, 15), (6, 60), (7, 374)])
def test_swap_equilibria_and_the_only_tree_among_them(n, count):
    stable = games.bilateral(0).equilibria(n, "swap")
    assert len(stable) == count
    assert [is_star(graph) for graph in stable if nx.is_tree(graph)] == [True]


# Ours.


@pytest.mark.parametrize(("sigma2", "strict", "pairwise"), [(2, 307, 180), (4, 4, 3)])
def test_ties_part_the_papers_concept_from_jackson_and_wolinskys(sigma2, strict, pairwise):
    sigma = sncg.power_law(2, sigma2=sigma2)
    game = games.social(sigma)
    stable = game.equilibria(7, "strict")
    assert len(stable) == len(sncg.equilibria(7, sigma)) == strict
    assert all(sncg.is_stable(graph, sigma) for graph in stable)
    assert len(game.equilibria(7)) == pairwise


@pytest.mark.parametrize("sigma", [sncg.power_law(1.5, sigma2=2.1), lambda x: 3 * x, math.log])
def test_our_game_has_the_engines_costs_and_moves(sigma):
    game = games.social(sigma)
    for seed in range(8):
        graph = nx.connected_watts_strogatz_graph(8, 2 + 2 * (seed % 2), 0.5, seed=seed)
        costs = {agent: -sncg.definition.cost(graph, sigma, agent) for agent in graph}
        assert game.payoffs(graph) == costs
        ours = [[m.agent, *m.added, *m.dropped] for m in game.improving_moves(graph, "strict")]
        theirs = [[m.agent, m.other] for m in sncg.improving_moves(graph, sigma)]
        assert sorted(map(sorted, ours)) == sorted(map(sorted, theirs))


def test_at_a_flat_price_our_game_is_the_bilateral_one():
    for graph in nx.graph_atlas_g()[1:53]:
        assert games.social(lambda x: 5).payoffs(graph) == games.bilateral(2.5).payoffs(graph)
