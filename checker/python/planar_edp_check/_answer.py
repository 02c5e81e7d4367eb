"""Python's lists of paths as an answer file, with path N on line N."""

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, Protocol, TypeAlias

from ._verdicts import Fault, Malformed


class Route(Protocol):
    """A path that several units take."""

    @property
    def path(self) -> Iterable[Hashable]: ...

    @property
    def amount(self) -> int: ...


Path: TypeAlias = Iterable[Hashable] | Route | None
Paths: TypeAlias = Iterable[Path] | Mapping[Any, Path]


def answer(paths: Paths, names: Mapping[Any, str]) -> bytes:
    """Every name is quoted and on one line, so no node can pass for anything but a name."""
    owners: dict[str, Hashable] = {}
    lines = []
    listed: Iterable[Any] = paths.values() if isinstance(paths, Mapping) else paths
    for number, path in enumerate(listed, 1):
        amount = 1
        if hasattr(path, "path"):
            path, amount = path.path, path.amount
        if not hasattr(amount, "__index__"):
            raise _malformed(number, f"the amount must be an integer, not {amount!r}")
        words = []
        for node in _nodes(number, path):
            name = names[node] if node in names else _name(node)
            owner = owners.setdefault(name, node)
            if owner is not node and owner != node:
                raise ValueError(
                    f"path {number}: the nodes {owner!r} and {node!r} are both written {name}; "
                    "pass names= to say what the instance calls them"
                )
            words.append('"' + name.replace('"', '""') + '"')
        if words:
            words.append(f"* {int(amount)}")
        line = " ".join(words)
        if "\n" in line or "\r" in line:
            raise ValueError(f"path {number}: names= gives one of its nodes a line break")
        lines.append(line)
    return "\n".join(lines).encode()


def _nodes(number: int, path: Any) -> list[Hashable]:
    if path is None:
        return []
    if isinstance(path, str | bytes | Set | Mapping) or not isinstance(path, Iterable):
        raise _malformed(number, f"expected a list of nodes, not {path!r:.80}")
    nodes = list(path)
    for node in nodes:
        if not isinstance(node, Hashable):
            raise _malformed(number, f"{node!r:.80} cannot be a node, as it is not hashable")
    return nodes


def _name(node: Hashable) -> str:
    """`str(node)`, or its escaped form if no file can hold that."""
    name = str(node)
    if name.isprintable():
        return name
    for character in name:
        if character in "\n\r\0" or "\ud800" <= character <= "\udfff":
            return repr(name)
    return name


def _malformed(number: int, message: str) -> Malformed:
    return Malformed((Fault("syntax", f"path {number}", number, message),))
