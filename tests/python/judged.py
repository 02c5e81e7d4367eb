"""What the tests of the solver share: the checker's word, and an instance that takes long."""

import random
from typing import Any

import networkx as nx
import planar_edp_check
from planar_edp import Flow, Infeasible, Multicut, Solution


def checked(result: Solution | Multicut | Flow | Infeasible) -> planar_edp_check.Accepted:
    """Has the checker accept the result's files, and a solution's routes as Python sees them."""
    result.write_instance("checked.edp")
    result.write_certificate("checked.json")
    accepted = planar_edp_check.check("checked.edp", "checked.json", min_ratio=0)
    if isinstance(result, Solution):
        assert (accepted.value, accepted.bound) == (result.value, result.bound)
        names = result.instance.names
        paths = planar_edp_check.check_paths("checked.edp", result.routes, names=names)
        assert paths.value is not None
        assert paths.value >= result.value
    return accepted


def crowded_grid(side: int, count: int) -> tuple[Any, list[Any]]:
    grid = nx.grid_2d_graph(side, side)
    draw = random.Random(side)
    return grid, [tuple(draw.sample(list(grid), 2)) for _ in range(count)]
