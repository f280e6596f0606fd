"""The benchmark's runs, and the yardstick that their times are stated in."""

import time
from typing import NamedTuple

import igraph

import sncg
from tests.reference import KEPT, reference_run


class Timing(NamedTuple):
    run: sncg.Run
    seconds: float
    unit: float

    @property
    def units(self):
        return self.seconds / self.unit

    @property
    def per_move(self):
        return self.seconds / len(self.run.moves)


def seconds_of(call):
    began = time.perf_counter()
    result = call()
    return time.perf_counter() - began, result


def yardstick(graph):
    """The best of five timings of igraph's all-pairs distances."""
    copy = igraph.Graph.from_networkx(graph)
    return min(seconds_of(copy.average_path_length)[0] for _ in range(5))


def timed(graph, sigma, repeats=3, **options):
    """The best of some timings of a whole call of `simulate`."""
    tries = [
        seconds_of(lambda: sncg.simulate(graph, sigma, progress=False, **options))
        for _ in range(repeats)
    ]
    seconds, run = min(tries, key=lambda pair: pair[0])
    return Timing(run, seconds, yardstick(run.graph))


def from_start(start, n, alpha, **options):
    graph = sncg.graphs.start(start, n, seed=1)
    return timed(graph, sncg.power_law(alpha, scale=18), seed=1, **options)


def reference(name, repeats=5):
    graph, sigma, _ = reference_run(KEPT / f"{name}.json")
    return timed(graph, sigma, repeats, activation="round-robin")


CASES = {
    "A": lambda: reference("tree-n1000-scale18-alpha3"),
    "B": lambda: from_start("tree", 1000, 2, max_moves=20_000),
    "C": lambda: from_start("tree", 3000, 4),
    "D": lambda: from_start("tree", 3000, 2, allow="add"),
    "A from a cycle": lambda: from_start("cycle", 1000, 3, activation="round-robin"),
}
