"""Times `planar_edp.solve` on 10^5 edges beside the command, and prints a table.

Usage: overhead.py [EDP [RUNS]], in an environment with the solver's wheel, networkx and pandas.
EDP is the command to compare with, target/release/edp by default.
"""

import gc
import os
import random
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import planar_edp
from planar_edp import _process

SIDE = 224
# How many pairs there are, and how many steps along each axis their ends may be apart.
CASES = [(10, 10), (2000, 10)]


def seconds(work: Callable[[], object]) -> tuple[float, float]:
    """On the clock, and on all processors. Each run pays for the start of a worker."""
    gc.collect()
    clock, before = time.perf_counter(), os.times()
    work()
    clock = time.perf_counter() - clock
    _process._dismiss()
    for thread in set(threading.enumerate()) - {threading.current_thread()}:
        thread.join()
    return clock, sum(os.times()[:4]) - sum(before[:4])


def near_pairs(count: int, reach: int) -> list[Any]:
    draw = random.Random(count)
    sources = [draw.choices(range(reach, SIDE - reach), k=2) for _ in range(count)]
    return [(tuple(s), tuple(x + draw.randint(-reach, reach) for x in s)) for s in sources]


def main(edp: str = "target/release/edp", runs: str = "3") -> None:
    grid = nx.grid_2d_graph(SIDE, SIDE)
    forms = {"networkx": grid, "list": list(grid.edges), "frame": nx.to_pandas_edgelist(grid)}
    print("| pairs | `edp solve` | file |", " | ".join(forms), "|")
    for count, reach in CASES:
        pairs = near_pairs(count, reach)
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "grid.edp")
            planar_edp.Instance(grid, pairs).write(file)
            command = [edp, "solve", str(file), "-o", f"{folder}/grid.json"]
            works: list[Callable[[], object]] = [
                partial(subprocess.run, command, check=True, capture_output=True),
                partial(planar_edp.solve, file),
                *(partial(planar_edp.solve, form, pairs) for form in forms.values()),
            ]
            rounds = [[seconds(work) for work in works] for _ in range(int(runs))]
        for kind, name in enumerate(["clock", "CPU"]):
            best = [min(times[kind] for times in tries) for tries in zip(*rounds, strict=True)]
            cells = [f"{took:.2f} s ({took / best[0] - 1:+.0%})" for took in best[1:]]
            print(f"| {count}, {name} | {best[0]:.2f} s |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
