"""General MIP solvers on the exported model. Only their solving time counts, not that of reading the model.

Run as a program, this file is the process in which HiGHS solves.
"""

import importlib.metadata
import importlib.util
import json
import math
import re
import shutil
import subprocess
import sys
import time

SOLVERS = {"cbc": "CBC", "highs": "HiGHS"}


def installed(name):
    return bool({"cbc": shutil.which("cbc"), "highs": importlib.util.find_spec("highspy")}.get(name))


def versions():
    if installed("cbc"):
        yield "CBC " + search(r"Version: (\S+)", output(["cbc", "-quit"], 60), "of unknown version")
    if installed("highs"):
        yield "HiGHS " + importlib.metadata.version("highspy")


def solve(name, model, limit, threads):
    """The value and the bound reached (None for none), the seconds, and whether the optimum is proved."""
    # Both can overrun their own limit by far.
    patience = 1.5 * limit + 20
    try:
        if name == "highs":
            return json.loads(output([sys.executable, __file__, model, limit, threads], patience))
        settings = ["timeMode", "elapsed", "sec", limit, "threads", threads if threads > 1 else 0]
        return read_cbc_log(output(["cbc", model, *settings, "solve"], patience))
    except subprocess.TimeoutExpired:
        return outcome(None, None, limit, False)
    except (subprocess.CalledProcessError, ValueError) as error:
        print(f"warning: {SOLVERS[name]} failed: {error}", file=sys.stderr)
        return None


def read_cbc_log(log):
    def number(label):
        return float(search(rf"(?m)^{label}:\s+(\S+)", log, "nan"))

    seconds = number(r"Time \(Wallclock seconds\)")
    if math.isnan(seconds):
        raise ValueError("its log has no result")
    optimal = "Result - Optimal solution found" in log
    return outcome(number("Objective value"), number("(?:Lower|Upper) bound"), seconds, optimal)


def solve_with_highs(model, limit, threads):
    import highspy

    highs = highspy.Highs()
    for option, value in [
        ("output_flag", False),
        ("time_limit", limit),
        ("threads", threads),
        ("mip_rel_gap", 0.0),
    ]:
        highs.setOptionValue(option, value)
    if highs.readModel(model) == highspy.HighsStatus.kError:
        sys.exit(f"cannot read {model}")
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    info, optimal = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return outcome(info.objective_function_value, info.mip_dual_bound, seconds, optimal)


def outcome(objective, bound, seconds, optimal):
    """The model minimises the negated value. A solver writes a huge number for one that it lacks."""

    def whole(number):
        return math.floor(abs(number) + 1e-4) if number is not None and abs(number) < 1e30 else None

    return {
        "value": whole(objective),
        "bound": whole(objective if optimal else bound),
        "seconds": seconds,
        "optimal": optimal,
    }


def output(command, patience):
    words = [str(word) for word in command]
    return subprocess.run(
        words, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=patience, check=True
    ).stdout


def search(pattern, text, default):
    found = re.search(pattern, text)
    return found[1] if found else default


if __name__ == "__main__":
    print(json.dumps(solve_with_highs(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))))
