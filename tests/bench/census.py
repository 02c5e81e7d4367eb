"""How many seeded instances of each size are proved optimal, and at what cost."""

from itertools import groupby
from statistics import median
from typing import Any

Record = dict[str, Any]


def effort(word: str) -> tuple[int, float | None]:
    """`400` is a size at default effort, and `1600:20` one with a time limit."""
    size, _, limit = word.partition(":")
    return int(size), float(limit) if limit else None


def describe(size: int, limit: float | None) -> str:
    return f"{size:,} vertices" + ("" if limit is None else f", {limit:g} s")


def summarise(records: list[Record]) -> list[Record]:
    """One record for each size and effort."""

    def key(record: Record) -> tuple[int, str]:
        return record["size"], record["set"]

    return [summary(name, list(members)) for (_, name), members in groupby(sorted(records, key=key), key)]


def summary(name: str, records: list[Record]) -> Record:
    runs = [record["edp"] for record in records]
    shared = [record for record in records if record.get("highs")]
    return {
        "name": name,
        "proved": share(runs),
        "median": median(run["wall"] for run in runs),
        "longest": max(run["wall"] for run in runs),
        "check": sum(run["check"] for run in runs) / sum(run["wall"] for run in runs),
        "bytes": max(run["bytes"] for run in runs),
        "highs": shared and share([record["highs"] for record in shared]),
        "highs seconds": sum(record["highs"]["seconds"] for record in shared),
        "own seconds": sum(record["edp"]["wall"] for record in shared),
    }


def share(runs: list[Record]) -> str:
    return f"{sum(run['optimal'] for run in runs)} of {len(runs)}"
