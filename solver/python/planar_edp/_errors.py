"""How a call fails, or warns."""

import inspect
import warnings


class InputError(ValueError):
    """The graph, the pairs or an option cannot be used. The message names the place."""


class NotPlanar(InputError):
    """The method needs the edges and the pairs to be planar together, and they are not."""


class SolveError(RuntimeError):
    """There is no solution to return."""


class Undecided(SolveError):
    """The effort ran out before a routing met the minimums, or none was proved to."""


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
