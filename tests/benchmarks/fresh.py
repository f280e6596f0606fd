"""Measurements that need a process of their own: memory, compiling and start-up."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
FIRST_MOVE = (
    "import sncg; "
    "sncg.simulate(sncg.graphs.start({start!r}, 600, 1), sncg.power_law(3, scale=18), "
    "max_moves=1, progress=False)"
)


def _python(*arguments, **variables):
    began = time.perf_counter()
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=ROOT,
        env=os.environ | variables,
        check=True,
        stdout=subprocess.PIPE,
    )
    return time.perf_counter() - began, done.stdout


def start_up():
    """Seconds from launch to the first move: with nothing compiled, later, and on a long cycle."""
    with tempfile.TemporaryDirectory() as cache:
        return [
            _python("-c", FIRST_MOVE.format(start=start), NUMBA_CACHE_DIR=cache)[0]
            for start in ("tree", "tree", "cycle")
        ]


def growth(n):
    """One run from a tree at α = 4: its time, and its peak memory above the import."""
    return json.loads(_python("-m", "tests.benchmarks.fresh", str(n))[1])


def peak_memory():
    status = Path("/proc/self/status")
    if status.exists():  # On Linux, ru_maxrss starts from the parent's peak.
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _measure(n):
    import sncg
    from tests.benchmarks.cases import seconds_of, yardstick

    imported = psutil.Process().memory_info().rss
    sigma = sncg.power_law(4, scale=18)
    sncg.simulate(sncg.graphs.start("tree", 10, seed=1), sigma)
    loaded = psutil.Process().memory_info().rss
    graph = sncg.graphs.start("tree", n, seed=1)
    options = {"seed": 1, "max_moves": 20_000, "progress": False}
    seconds, run = seconds_of(lambda: sncg.simulate(graph, sigma, **options))
    return {
        "megabytes": (peak_memory() - imported) / 1e6,
        "numba": (loaded - imported) / 1e6,
        "moves": len(run.moves),
        "outcome": run.outcome,
        "seconds": seconds,
        "unit": yardstick(run.graph),
    }


if __name__ == "__main__":
    print(json.dumps(_measure(int(sys.argv[1]))))
