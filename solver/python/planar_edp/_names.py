"""A name for each node, as certificates and .edp files need one."""

import re
from collections.abc import Hashable, Iterable
from decimal import Decimal

_UNWRITABLE = re.compile("[\n\r\0\ud800-\udfff]")
_NUMERIC = re.compile(r"[+-]?[0-9]+(\.[0-9]*)?")
# A line that is a number, but not its shortest spelling as a whole one.
_ODD_NUMBER = re.compile(r"\n(?:[+-]?[0-9]+\.[0-9]*|\+[0-9]+|-?0[0-9]+|-0)\n")


def names_of(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """Each of these distinct nodes as `str(node)`, unless a file would take two for one.

    Then a string gets its quotes, as in `1` and `'1'`, and any other node a count, as in `x #2`.
    """
    nodes = list(nodes)
    names = list(map(str, nodes))
    if (
        "".join(names).isprintable()
        and len(set(names)) == len(names)
        and not _ODD_NUMBER.search("\n".join(["", *names, ""]))
    ):
        return dict(zip(nodes, names, strict=True))

    named = dict(zip(nodes, map(writable, names), strict=True))
    taken: set[str | Decimal] = set()
    clashing = []
    for node in sorted(nodes, key=lambda node: isinstance(node, str)):
        identity = Decimal(named[node]) if _NUMERIC.fullmatch(named[node]) else named[node]
        if identity in taken:
            clashing.append(node)
        taken.add(identity)
    counts: dict[str, int] = {}
    for node in clashing:
        name = stem = repr(named[node]) if isinstance(node, str) else named[node]
        while name in taken or _NUMERIC.fullmatch(name):
            counts[stem] = counts.get(stem, 1) + 1
            name = f"{stem} #{counts[stem]}"
        taken.add(name)
        named[node] = name
    return named


def writable(name: str) -> str:
    """The name, escaped if no line of a file can hold it."""
    return repr(name) if _UNWRITABLE.search(name) else name


def quoted(name: str) -> str:
    """The name as a word of an .edp file or an answer."""
    return '"' + name.replace('"', '""') + '"'
