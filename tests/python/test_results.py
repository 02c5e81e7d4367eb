"""What a solution, a multicut and a flow say is so, and is what the command says."""

import doctest
import pickle
import re
import subprocess
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import planar_edp
import pytest
from judged import checked, crowded_grid
from places import BIN, ROOT
from planar_edp import Infeasible, InputError, NotPlanar, flow, multicut, solve

STAR = [("o", "a"), ("o", "b"), ("o", "c")], [("a", "b"), ("b", "c"), ("c", "a")]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_is_true(page: str) -> None:
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, attempted > 0) == (0, True)


def test_the_modules_own_example_is_true() -> None:
    assert doctest.testmod(planar_edp) == (0, 3)


def test_the_command_writes_the_same_certificate() -> None:
    solution = solve(*crowded_grid(8, 20), seed=3, threads=1)
    solution.write_instance("net.edp")
    command: list[Any] = [BIN / "edp", "solve", "net.edp", "--seed=3", "-o", "net.json"]
    subprocess.run(command, check=True, capture_output=True)
    assert Path("net.json").read_bytes() == solution.certificate


@pytest.mark.parametrize("algorithm", ["paper", "quarter"])
def test_the_proven_algorithms_need_planarity(algorithm: Any) -> None:
    assert checked(solve(*STAR, algorithm=algorithm)).value == 1
    with pytest.raises(NotPlanar, match="K5"):
        solve(nx.complete_graph(5), [(0, 1)], algorithm=algorithm)


def test_optimal_closes_the_gap() -> None:
    assert checked(solve(*crowded_grid(6, 12), optimal=True)).optimal


def test_a_start_is_never_made_worse() -> None:
    grid, pairs = crowded_grid(10, 25)
    good = solve(grid, pairs)
    good.write_certificate("good.json")
    good.write_paths("good.txt")
    starts: list[Any] = [good, good.routes, [r.path for r in good.routes], "good.json", "good.txt"]
    for start in starts:
        assert solve(grid, pairs, start=start, time_limit=0).value >= good.value
    with pytest.warns(UserWarning, match="start:2: .*not a vertex"):
        solve(*STAR, start=[["a", "o", "b"], ["b", "z"]])


def test_what_is_left_out_and_the_tables_are_in_the_users_terms() -> None:
    graph: Any = nx.MultiGraph([(1, "1", "x", {}), (1, "1", "y", {})])
    graph.add_node((0, 0))
    pairs = pd.DataFrame(
        {"source": [1, 1], "target": ["1", (0, 0)], "capacity": [3, 1]}, ["p", "q"]
    )
    solution = solve(graph, pairs)
    short = [(s.pair, s.source, s.target, s.asked, s.routed, s.reason) for s in solution.left_out]
    assert short == [(0, 1, "1", 3, 2, "cut"), (1, 1, (0, 0), 1, 0, "no path")]
    assert solution.left_out[1].explanation == "[proved] no path joins its ends."

    results, loads = solution.results_frame(), solution.loads_frame()
    assert pairs.join(results[["routed"]])["routed"].to_dict() == {"p": 2, "q": 0}
    assert list(results["target"]) == ["1", (0, 0)]
    columns = ["source", "target", "key", "load"]
    assert loads[columns].values.tolist() == [[1, "1", "x", 1], [1, "1", "y", 1]]
    assert len(solve(*STAR, vertex_capacity=1).loads_frame()) == 3 + 4
    assert solve([], []).results_frame().empty


def test_a_result_outlives_changes_to_its_graph_and_can_be_pickled() -> None:
    grid, pairs = crowded_grid(4, 6)
    solution, edges = solve(grid, pairs), list(grid.edges)
    grid.clear()
    twin = pickle.loads(pickle.dumps(solution))
    assert (twin.routes, twin.left_out) == (solution.routes, solution.left_out)
    assert list(twin.loads) == edges
    checked(twin)


def test_pictures() -> None:
    grid, pairs = crowded_grid(4, 3)
    solution = solve(grid, pairs)
    shown = solution._repr_svg_()
    assert shown is not None
    assert ElementTree.fromstring(shown).tag.endswith("svg")
    assert shown == solution.svg({node: node for node in grid})
    assert shown != solution.svg({(x, y): (x * x, y) for x, y in grid})
    for drawn in solve(*STAR), multicut(*STAR), flow(*STAR):
        drawn.write_picture("page.html")
        assert "<html" in Path("page.html").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=r"position of node \(0, 0\)"):
        solution.svg({(0, 0): "here"})


def test_minimums_that_cannot_be_met_are_raised_with_their_proof() -> None:
    with pytest.raises(Infeasible, match=r"minimums of \(1, 2\), \(1, 3\)$") as caught:
        solve([(1, 2), (2, 3), (3, 4)], [(3, 4), (1, 2), (1, 3)], minimum=1)
    assert checked(pickle.loads(pickle.dumps(caught.value))).verdict == "INFEASIBLE"


def test_a_multicut_separates_every_pair() -> None:
    grid, pairs = crowded_grid(6, 5)
    cut = multicut(grid, pairs)
    assert checked(cut).multicut == cut.capacity == len(cut.edges) >= cut.lower_bound > 0
    grid.remove_edges_from(cut.edges)
    assert not any(nx.has_path(grid, *pair) for pair in pairs)

    cover = multicut([(1, 2, 5)], [(1, 2)], cover=True)
    assert (checked(cover).multicut, cover.edges, cover.given_up) == (1, [], [(1, 2)])
    with pytest.warns(UserWarning, match=r"pair \(1, 1\)"):
        checked(multicut([(1, 2)], [(1, 1), (1, 2)]))
    with pytest.raises(InputError, match="one-way edges"):
        multicut(*STAR, directed=True)


def test_a_flow_is_exact() -> None:
    for found in flow(*STAR), flow(*STAR, half_integral=True):
        assert found.value == checked(found).flow == Fraction(3, 2)
        assert found.bound == pytest.approx(1.5)
        assert [route.amount for route in found.routes] == [Fraction(1, 2)] * 3
