from collections.abc import Callable, Sequence
from typing import Any, final

__all__ = ["VERSION", "Effort", "Failure", "Input", "Stop", "command"]

VERSION: str

class Failure(Exception): ...

@final
class Stop:
    def __new__(cls) -> Stop: ...
    def set(self) -> None: ...

@final
class Effort:
    def __new__(
        cls,
        seconds: float | None,
        threads: int,
        seed: int,
        stop: Stop,
        watcher: Callable[[str, int, int | None], object] | None,
    ) -> Effort: ...

@final
class Input:
    def __new__(
        cls, files: dict[str, tuple[str, bytes]], flags: Sequence[tuple[str, str | None]]
    ) -> Input: ...
    def describe(self) -> dict[str, Any]: ...
    def solve(
        self, effort: Effort, algorithm: str, optimal: bool, start: bytes | None
    ) -> dict[str, Any]: ...
    def multicut(self, effort: Effort, cover: bool) -> dict[str, Any]: ...
    def flow(self, effort: Effort, half_integral: bool) -> dict[str, Any]: ...
    def explain(self, certificate: bytes) -> dict[str, Any]: ...
    def draw(self, certificate: bytes | None, title: str, as_page: bool) -> dict[str, Any]: ...

def command(arguments: Sequence[str]) -> int: ...
