"""An independent checker for edge-disjoint paths and their certificates.

`check` verifies a certificate, and `check_paths` the paths of any program. Both return only what
they accept. Everything else is raised as a `CheckError`.
"""

from ._checks import check, check_paths
from ._native import VERSION as __version__
from ._verdicts import Accepted, CheckError, Fault, Malformed, Rejected, Unjudged

__all__ = [
    "Accepted",
    "CheckError",
    "Fault",
    "Malformed",
    "Rejected",
    "Unjudged",
    "__version__",
    "check",
    "check_paths",
]

CheckError.__module__ = Malformed.__module__ = Rejected.__module__ = Unjudged.__module__ = __name__
