"""A certified solver for maximum edge-disjoint paths.

>>> import planar_edp
>>> solution = planar_edp.solve([("a", "b"), ("b", "c")], [("a", "c"), ("b", "c")])
>>> solution.value, solution.bound, solution.optimal
(1, 1, True)

The package planar-edp-check verifies what a solution writes, and shares no code with this one.
"""

from ._errors import InputError, NotPlanar, SolveError, Undecided
from ._instance import Instance
from ._native import VERSION as __version__
from ._results import Flow, FlowPath, Infeasible, LeftOut, Multicut, Route, Solution
from ._solving import Progress, flow, multicut, solve

__all__ = [
    "Flow",
    "FlowPath",
    "Infeasible",
    "InputError",
    "Instance",
    "LeftOut",
    "Multicut",
    "NotPlanar",
    "Progress",
    "Route",
    "Solution",
    "SolveError",
    "Undecided",
    "__version__",
    "flow",
    "multicut",
    "solve",
]

# Tracebacks name these as they are imported.
for _error in Infeasible, InputError, NotPlanar, SolveError, Undecided:
    _error.__module__ = __name__
