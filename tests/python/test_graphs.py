"""Every form of a graph gives the instance that it means, or an error that names the place."""

import math
import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from judged import checked
from planar_edp import InputError, Instance, solve

LINE = [("a", "b", 3), ("b", "c", 2)]


def line(**attributes: Any) -> Any:
    return nx.Graph([("a", "b", {"capacity": 3}), ("b", "c", attributes)])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_one_unlimited_pair_gets_the_maximum_flow(kind: Any) -> None:
    for seed in range(25):
        draw = random.Random(seed)
        graph = kind()
        graph.add_nodes_from(range(6))
        for number in range(14):
            key = [f"k{number}"] if graph.is_multigraph() else []
            ends = draw.choices(range(6), k=2)
            graph.add_edge(*ends, *key, capacity=draw.randrange(4), weight=9)
        pooled: Any = nx.DiGraph()
        pooled.add_nodes_from(graph)
        for u, v, capacity in graph.to_directed().edges(data="capacity"):
            pooled.add_edge(u, v, c=capacity + pooled.get_edge_data(u, v, {"c": 0})["c"])

        solution = solve(graph, [(0, 5, math.inf)])
        assert solution.value == nx.maximum_flow_value(pooled, 0, 5, "c")
        assert checked(solution).optimal
        assert solution.instance.edges == list(graph.edges) == list(solution.loads)
        used: Counter[int] = Counter()
        for route in solution.routes:
            assert [edge[:2] for edge in route.edges] == list(pairwise(route.path))
            for edge in route.edges:
                used[id(graph.edges[edge])] += route.amount
                assert solution.loads[edge] >= route.amount
        for edge, load in solution.loads.items():
            assert load == used[id(graph.edges[edge])] <= graph.edges[edge]["capacity"]


def test_any_hashable_node_comes_back_as_itself() -> None:
    class Alike:
        def __str__(self) -> str:
            return "1"

    nodes: list[Any] = [
        1,
        "1",
        "01",
        "1.0",
        "'1'",
        "1 #2",
        Alike(),
        Alike(),
        -0.0,
        "0",
        1.5,
        "1.50",
    ]
    nodes += ["", " ", '"', "a\nb", "'a\\nb'", "\0", "\ud800", "\u2028", "\ufeff", "#", "*", "inf"]
    nodes += [(0, 1), "(0, 1)", (), frozenset([2]), b"1", 10**30, Fraction(1, 3), len, "Köln"]
    for seed in range(30):
        chosen = random.Random(seed).sample(nodes, 6 if seed else len(nodes))
        for graph in nx.path_graph(chosen), list(pairwise(chosen)):
            solution = solve(graph, [(chosen[0], chosen[-1])])
            assert list(map(id, solution.routes[0].path)) == list(map(id, chosen))
            checked(solution)
    assert Instance([("1", 1)], []).names == {1: "1", "1": "'1'"}


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (LINE, {}),
        (iter([["a", "b", np.int64(3)], ["b", "c", 2.0]]), {}),
        ({("a", "b"): 3, ("b", "c"): Fraction(2)}, {}),
        (line(capacity=2), {}),
        (line(capacity=2).edges, {}),
        (line(capacity=2).edges(data=True), {}),
        (nx.MultiGraph(line(capacity=2)).edges, {}),
        (nx.subgraph_view(line(capacity=2)), {}),
        (line(), {"default_capacity": 2}),
        (line(), {"capacity": 2}),
        (line(), {"capacity": [3, 2]}),
        (line(), {"capacity": {("a", "b"): 3, ("c", "b"): 2}}),
        (nx.DiGraph([("b", "a"), ("c", "b")]), {"capacity": 2, "directed": False}),
        (nx.to_pandas_edgelist(line(capacity=2)), {}),
        (nx.to_pandas_edgelist(line()), {"default_capacity": 2}),
        (pd.DataFrame(LINE, columns=["From", "To", "lanes"]), {"capacity": "lanes"}),
        (pd.DataFrame(LINE, columns=["x", "y", "capacity"]), {}),
        (pd.DataFrame(LINE, columns=list("xyz")), {"columns": ("x", "y"), "capacity": "z"}),
    ],
)
def test_forms_of_a_graph(graph: Any, options: Any) -> None:
    solution = solve(graph, [("a", "c", 9)], **options)
    assert [(route.path, route.amount) for route in solution.routes] == [(["a", "b", "c"], 2)]


@pytest.mark.parametrize(
    ("pairs", "options", "value"),
    [
        ([("a", "c"), ("a", "b")], {}, 2),
        ([("a", "c"), ("a", "b", 5)], {}, 3),
        ({("a", "c"): math.inf}, {}, 2),
        (nx.Graph([("a", "c")]), {"demand_capacity": math.inf}, 2),
        ([("a", "c", {"capacity": 2, "profit": 5}), ("a", "b", 3)], {}, 11),
        ([("a", "c", 2), ("a", "b", 3)], {"profit": [5, 1], "minimum": {("a", "b"): 2}}, 7),
        (pd.DataFrame({"s": ["a"], "t": "c", "w": 4}), {"profit": "w"}, 4),
        ([("a", "c", 9)], {"vertex_capacity": 1}, 1),
        ([("a", "c", 9)], {"vertex_capacity": {"b": 0}}, 0),
        ([("a", "c", 9)], {"vertex_capacity": pd.Series({"c": 1})}, 1),
        ([("c", "a")], {"directed": True}, 0),
        ([("a", "a")], {}, 1),
        ([], {}, 0),
    ],
)
def test_forms_of_pairs_and_their_terms(pairs: Any, options: Any, value: int) -> None:
    assert checked(solve(LINE, pairs, **options)).value == value


def test_empty_graphs_lone_nodes_and_arrays() -> None:
    assert checked(solve([], [])).value == 0
    assert solve(nx.empty_graph(2), [(0, 1)]).left_out[0].reason == "no path"
    assert solve(np.array([[0, 1], [1, 2]]), np.array([[0, 2]])).routes[0].path == [0, 1, 2]


def test_attributes_count_only_where_they_are_named() -> None:
    graph: Any = nx.Graph([(0, 1, {"weight": 5})])
    graph.nodes[0]["capacity"] = 2
    assert solve(graph, [(0, 1, 9)]).value == 1
    assert solve(graph, [(0, 1, 9)], capacity="weight").value == 5
    assert solve(graph, [(0, 1, 9)], capacity="weight", vertex_capacity="capacity").value == 2
    with pytest.warns(UserWarning, match="demand_capacity='amount'"):
        assert solve(LINE, [("a", "b", {"amount": 2})]).value == 1


@pytest.mark.parametrize("bad", [math.nan, 1.5, -1, math.inf, 10**13, "2", True, pd.NA, [1]])
def test_a_bad_number_names_its_place(bad: Any) -> None:
    with pytest.raises(InputError, match=r"capacity of edge \('b', 'c'\) is"):
        solve(line(capacity=bad), [])
    with pytest.raises(InputError, match=r"profit of pair \('a', 'c'\) is"):
        solve(LINE, [("a", "b"), ("a", "c", {"profit": bad})])
    if bad is not math.inf:
        with pytest.raises(InputError, match="capacity of node 'b' is"):
            solve(LINE, [], vertex_capacity={"b": bad})


@pytest.mark.parametrize(
    ("graph", "pairs", "options", "words"),
    [
        (LINE, [("a", "z")], {}, "pair ('a', 'z') ends at 'z', which the graph lacks"),
        ([(1, 2)], [(1, "2")], {}, "ends at '2', which the graph lacks; it has 2"),
        (LINE, [("a", ["b"])], {}, "ends at ['b']"),
        (LINE, ("a", "b"), {}, "the pair at index 0 is 'a'"),
        (LINE, [("a", "a", math.inf)], {}, "pair ('a', 'a') has equal ends"),
        (LINE, [("a", "b")], {"minimum": 2}, "minimum of pair ('a', 'b') is 2"),
        (LINE, [("a", "b")], {"profit": [1, 2]}, "2 values for 1 pairs"),
        (LINE, [], {"vertex_capacity": {"z": 1}}, "a value for 'z'"),
        (line(), [], {}, "edge ('b', 'c') has no capacity"),
        (line(), [], {"capacity": "lanes"}, "no edge has that attribute"),
        (line().edges(data="capacity"), [], {}, "pass the graph itself"),
        (nx.MultiGraph([(1, 2, "k", {"capacity": 0.5})]), [], {}, "edge (1, 2, 'k')"),
        (nx.to_pandas_edgelist(line()), [], {}, "edge ('b', 'c') in row 1 is nan"),
        (pd.DataFrame({"u": [1, None], "v": 2}, list("xy")), [], {}, "in row y lacks an end"),
        (nx.to_numpy_array(nx.path_graph(3)), [], {}, "adjacency matrix"),
        (pd.DataFrame({"u": [1], "v": 2, "key": "k"}), [], {"capacity": -1}, "edge (1, 2, 'k')"),
        (pd.DataFrame(LINE), [], {}, "say which two of the columns"),
        ([(1, math.nan)], [], {}, "edge (1, nan) has an end"),
        ([(1, [2])], [], {}, "edge (1, [2]) has an end"),
        ({"a": ["b"]}, [], {}, "has the key 'a'"),
        ([(1, 2, 10**12)] * 9100, [], {}, "sum to more than 2^53"),
        (LINE, [], {"time_limit": math.nan}, "time_limit"),
        (LINE, [], {"threads": 10**6}, "threads"),
        (LINE, [], {"seed": -1}, "seed"),
        (LINE, [], {"algorithm": "best"}, "'paper'"),
        (LINE, [], {"algorithm": "paper", "optimal": True}, "only the algorithm `auto`"),
    ],
)
def test_bad_input_is_named(graph: Any, pairs: Any, options: Any, words: str) -> None:
    with pytest.raises(InputError) as caught:
        solve(graph, pairs, **options)
    assert words in str(caught.value)


def test_files_and_objects_mix() -> None:
    Path("links.csv").write_text("id,from,to,lanes\nL1,a,b,3\nL2,b,c,2.5\n")
    Path("pairs.csv").write_text("source,target,capacity,profit\na,c,9,4\n")
    graph: Any = nx.relabel_nodes(line(capacity=2), {"a": 1})
    nx.write_graphml(graph, "net.graphml")
    lanes: Any = {"capacity": "lanes", "flags": {"round": "down"}}

    both = solve("links.csv", Path("pairs.csv"), **lanes)
    assert checked(both).value == 2
    assert both.loads == {("a", "b"): 2, ("b", "c"): 2}
    assert list(both.loads_frame()["id"]) == ["L1", "L2"]
    assert any("links.csv" in note for note in both.notes)
    assert solve("links.csv", "pairs.csv", profit="profit", **lanes).value == 8
    assert checked(solve(LINE, "pairs.csv")).value == 2
    assert solve([("a", "c"), ("c", "a")], "pairs.csv").value == 2
    assert solve([("a", "c"), ("c", "a")], "pairs.csv", directed=True).value == 1
    assert solve("net.graphml", [(1, "c", 9)], profit=3).value == 6
    assert solve("net.graphml", [(1, "c")]).routes[0].path == ["1", "b", "c"]
    assert solve("net.graphml", []).value == 0
    with pytest.warns(UserWarning, match="has no pairs"):
        solve("net.graphml")
    both.write_instance("whole.edp")
    assert solve("whole.edp").value == 2

    with pytest.raises(InputError, match=r"links\.csv:3: .*--round.*flags="):
        solve("links.csv", "pairs.csv", capacity="lanes")
    with pytest.raises(InputError, match="nowhere"):
        solve("net.graphml", [(1, "nowhere")])
    with pytest.raises(InputError, match="--rounds"):
        solve("whole.edp", flags={"rounds": "up"})
    with pytest.raises(FileNotFoundError):
        solve("absent.edp")


def test_neither_networkx_nor_pandas_is_needed() -> None:
    script = """
import sys
sys.modules.update(networkx=None, pandas=None, numpy=None, typing_extensions=None)
import planar_edp
solution = planar_edp.solve([(1, 2)], [(1, 2, 2)])
print(solution.loads, solution.left_out[0].reason, solution.svg().count("<svg"))
"""
    ended = subprocess.run(
        [sys.executable, "-Werror", "-c", script], capture_output=True, text=True
    )
    assert (ended.stdout, ended.stderr) == ("{(1, 2): 1} cut 1\n", "")
