"""Edges or pairs from networkx, pandas or plain Python, in one shape.

Neither library is imported: whoever holds one of their objects has done so.
"""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from ._errors import InputError

Kind: TypeAlias = Literal["edge", "pair", "node"]
Link: TypeAlias = tuple[Any, ...]

_END_HEADINGS = [
    ("source", "target"),
    ("from", "to"),
    ("u", "v"),
    ("s", "t"),
    ("src", "dst"),
    ("origin", "destination"),
    ("tail", "head"),
    ("start", "end"),
    ("node1", "node2"),
]
_NO_ATTRIBUTES: Mapping[Hashable, Any] = {}


@dataclass
class Rows:
    """Parallel lists, which spare a large graph an object for each edge."""

    kind: Kind
    sources: list[Any] = field(default_factory=list)
    targets: list[Any] = field(default_factory=list)
    keys: dict[int, Hashable] = field(default_factory=dict)
    """A multigraph's key for each row."""
    amounts: dict[int, Any] = field(default_factory=dict)
    """The capacity of each row that gives it as a bare number."""
    attributes: list[Mapping[Hashable, Any]] = field(default_factory=list)
    frame: Any = None
    """The attributes, if they are the columns of a frame."""
    nodes: Mapping[Hashable, Mapping[Hashable, Any]] | None = None
    """A graph's nodes with their attributes."""
    directed: bool = False

    def __len__(self) -> int:
        return len(self.sources)

    def link(self, row: int) -> Link:
        """`(u, v)`, or `(u, v, key)` as a multigraph has it."""
        ends = self.sources[row], self.targets[row]
        return (*ends, self.keys[row]) if row in self.keys else ends

    def describe(self, row: int) -> str:
        if self.kind == "node":
            return f"node {self.sources[row]!r}"
        place = "" if self.frame is None else f" in row {self.frame.index[row]}"
        return f"{self.kind} {self.link(row)!r}{place}"

    def column(self, name: Hashable) -> list[Any]:
        """Each row's value of an attribute, or None."""
        if self.frame is None:
            return [attributes.get(name) for attributes in self.attributes]
        if name not in self.frame.columns:
            return [None] * len(self)
        return list(self.frame[name].tolist())

    def forget_attributes(self) -> None:
        """Lets go of the user's graph or frame, which may change after it has been read."""
        self.attributes, self.amounts, self.nodes = [], {}, None
        if self.frame is not None:
            self.frame = self.frame[[]]

    def headings(self) -> list[Hashable]:
        """The attributes of the first row."""
        if self.frame is not None:
            return list(self.frame.columns)
        return list(self.attributes[0]) if self.attributes else []


def is_a(thing: object, module: str, name: str) -> bool:
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def rows_of(given: Any, kind: Kind, columns: Sequence[Hashable] | None) -> Rows:
    if is_a(given, "pandas", "DataFrame"):
        return _of_frame(given, kind, columns)
    if columns is not None:
        raise InputError(f"columns are named for the {kind}s, but they are not in a frame")
    if is_a(given, "networkx", "Graph"):
        return _of_graph(given, kind)
    if is_a(given, "networkx.classes.reportviews", "OutMultiEdgeView"):
        return _of_items([(u, v, key, data) for (u, v, key), data in given.items()], kind)
    if is_a(given, "networkx.classes.reportviews", "OutEdgeView"):
        return _of_items(given(data=True), kind)
    if type(given).__module__ == "networkx.classes.reportviews":
        return _of_view(given, kind)
    if is_a(given, "numpy", "ndarray"):
        return _of_array(given, kind)
    if isinstance(given, Mapping) or is_a(given, "pandas", "Series"):
        return _of_items((_entry(kind, *entry) for entry in given.items()), kind)
    if isinstance(given, bytes) or not isinstance(given, Iterable):
        raise TypeError(
            f"the {kind}s must be a networkx graph, a list, a pandas frame or the path of a file, "
            f"not {type(given).__name__}"
        )
    return _of_items(given, kind)


def _of_graph(graph: Any, kind: Kind) -> Rows:
    """In the order of `graph.edges`, which takes twice as long."""
    rows = Rows(kind, nodes=graph.nodes, directed=graph.is_directed())
    sources, targets, attributes = rows.sources, rows.targets, rows.attributes
    is_multigraph = graph.is_multigraph()
    done: set[Hashable] = set()
    for source, neighbours in graph.adjacency():
        for target, data in neighbours.items():
            if target in done:
                continue
            if not is_multigraph:
                sources.append(source)
                targets.append(target)
                attributes.append(data)
                continue
            for key, own in data.items():
                rows.keys[len(sources)] = key
                sources.append(source)
                targets.append(target)
                attributes.append(own)
        if not rows.directed:
            done.add(source)
    return rows


def _of_view(view: Any, kind: Kind) -> Rows:
    """The third item of such a view may be a key or a weight, so it is no capacity."""
    rows = _of_items(view, kind)
    if rows.amounts:
        raise InputError(
            f"the {kind}s of this view end in a key or an attribute's value; "
            "pass the graph itself, and name the attribute that holds its capacities"
        )
    return rows


def _of_array(array: Any, kind: Kind) -> Rows:
    if kind == "edge" and array.size and array.ndim == 2 and len(array) == len(array.T):
        is_matrix = (array == array.T).all() and not array.diagonal().any()
        if is_matrix:
            raise InputError(
                "the array looks like an adjacency matrix: pass networkx.from_numpy_array(array), "
                "or array.tolist() if its rows are edges"
            )
    return _of_items(array.tolist(), kind)


def _of_frame(frame: Any, kind: Kind, columns: Sequence[Hashable] | None) -> Rows:
    option = "columns" if kind == "edge" else "demand_columns"
    headings = list(frame.columns)
    if not frame.columns.is_unique:
        raise InputError(f"the frame of {kind}s repeats a column: {headings}")
    columns = _end_columns(headings) if columns is None else list(columns)
    if len(columns) != 2 or not all(column in headings for column in columns):
        raise InputError(
            f"say which two of the columns {headings} hold the ends of the {kind}s, "
            f"as in {option}=('from', 'to')"
        )
    sources, targets = (frame[column].tolist() for column in columns)
    rows = Rows(kind, sources, targets, frame=frame.drop(columns=columns))
    if "key" in rows.frame.columns:
        rows.keys = dict(enumerate(rows.column("key")))
    lacking = frame[columns].isna().any(axis=1).tolist()
    if any(lacking):
        raise InputError(f"{rows.describe(lacking.index(True))} lacks an end")
    return rows


def _end_columns(headings: list[Hashable]) -> list[Hashable]:
    by_word = {str(heading).strip().lower(): heading for heading in headings}
    for words in _END_HEADINGS:
        if all(word in by_word for word in words):
            return [by_word[word] for word in words]
    return [heading for heading in headings if heading not in ("capacity", "profit", "minimum")]


def _entry(kind: Kind, ends: Any, value: Any) -> Link:
    if not isinstance(ends, tuple) or len(ends) != 2:
        raise InputError(f"a dict of {kind}s maps (u, v) to a capacity, but has the key {ends!r}")
    return (*ends, value)


def _of_items(items: Iterable[Any], kind: Kind) -> Rows:
    rows = Rows(kind)
    for row, item in enumerate(items):
        if type(item) is not tuple:
            is_ordered = isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping)
            if not is_ordered or isinstance(item, Set):
                raise _bad_item(kind, row, item)
            item = tuple(item)
        attributes = _NO_ATTRIBUTES
        if len(item) != 2:
            if len(item) in (3, 4) and isinstance(item[-1], Mapping):
                attributes = item[-1]
                if len(item) == 4:
                    rows.keys[row] = item[2]
            elif len(item) == 3:
                rows.amounts[row] = item[2]
            else:
                raise _bad_item(kind, row, item)
        rows.sources.append(item[0])
        rows.targets.append(item[1])
        rows.attributes.append(attributes)
    return rows


def _bad_item(kind: Kind, row: int, item: object) -> InputError:
    return InputError(
        f"the {kind} at index {row} is {item!r:.80}; "
        "expected (u, v), (u, v, capacity), (u, v, attributes) or (u, v, key, attributes)"
    )


def nodes_of(edges: Rows) -> Iterable[Hashable]:
    """The graph's nodes, or those that the edges mention."""
    if edges.nodes is not None:
        return edges.nodes
    try:
        nodes = dict.fromkeys(edges.sources + edges.targets)
        if all(node is not None and node == node for node in nodes):
            return nodes
    except TypeError:
        pass
    row = next(row for row in range(len(edges)) if not all(map(is_node, edges.link(row)[:2])))
    raise InputError(f"{edges.describe(row)} has an end that is None, NaN or not hashable")


def is_node(thing: Any) -> bool:
    try:
        hash(thing)
        return thing is not None and bool(thing == thing)
    except TypeError:
        return False
