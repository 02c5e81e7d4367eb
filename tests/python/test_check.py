"""planar_edp_check gives the verdicts of edp-check, and raises all that is not accepted."""

import json
import pickle
import subprocess
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest
from places import BIN, ROOT
from planar_edp_check import Accepted, CheckError, Malformed, Rejected, Unjudged, check, check_paths

CERTS = ROOT / "certs"
K4, K4_PROOF = CERTS / "accepted/k4.edp", CERTS / "accepted/k4.json"
LINE = b'e 1 2 2\ne 2 "a b" 2\ne 2 "(0, 1)"\nd 1 "a b" 2\nd "(0, 1)" 2\n'
CLAIMS = [
    claim
    for claim in sorted(CERTS.glob("*/*"))
    if claim.suffix in (".json", ".txt") and claim.with_suffix(".edp").exists()
]


@dataclass
class Route:
    path: list[Any]
    amount: Any


def test_every_example_gets_the_verdict_of_the_command() -> None:
    words = {Rejected: "REJECTED", Malformed: "MALFORMED", Unjudged: "UNJUDGED"}
    seen = set()
    for claim in CLAIMS:
        instance, is_answer = claim.with_suffix(".edp"), claim.suffix == ".txt"
        flags = ["--json", "--answer"] if is_answer else ["--json"]
        ended = subprocess.run([BIN / "edp-check", instance, *flags, claim], capture_output=True)
        record = json.loads(ended.stdout)
        try:
            found = check_paths(instance, claim) if is_answer else check(instance, claim)
        except CheckError as error:
            assert_faults(error, record)
            verdict = words[type(error)]
        else:
            assert (found.value, found.bound) == (record["value"], record["bound"]), claim
            verdict = found.verdict
        assert verdict == record["verdict"], claim
        seen.add(verdict)
    assert seen >= {"OPTIMAL", "INFEASIBLE", "REJECTED", "MALFORMED"}


def assert_faults(error: CheckError, record: dict[str, Any]) -> None:
    faults = [{"rule": f.rule, "line": f.line, "message": f.message} for f in error.faults]
    assert (faults, error.hint) == (record["faults"], record["hint"])
    assert error.place.startswith(record["file"])


def test_contents_serve_as_files() -> None:
    assert check(K4.read_bytes(), K4_PROOF.read_bytes()) == check(str(K4), K4_PROOF)
    with pytest.raises(Malformed, match=r"^certificate"):
        check(K4, K4_PROOF.read_bytes()[:-9])
    with pytest.raises(FileNotFoundError):
        check(K4, "absent.json")


@pytest.mark.parametrize(
    "paths",
    [
        [[1, 2, "a b"], ("a b", 2.0, 1), [2, (0, 1)]],
        {"first": Route([1, 2, "a b"], 2), "left out": None, "third": iter([2, (0, 1)])},
        b'1 2 "a b" * 2\n2 "(0, 1)"',
    ],
)
def test_paths_come_in_any_usual_shape(paths: Any) -> None:
    assert check_paths(LINE, paths) == Accepted("FEASIBLE", 3, None)


@pytest.mark.parametrize(
    ("path", "rule"),
    [
        ([1, "a b"], "no-edge"),
        ([1, 2], "no-demand"),
        ([2, 7], "unknown-vertex"),
        ([2, '(0, 1)"\n"2'], "unknown-vertex"),
        ([2, "\ud800"], "unknown-vertex"),
        (["value", 0], "unknown-vertex"),
        (Route([2, (0, 1)], 2), "capacity"),
        (Route([2, (0, 1)], 0.5), "syntax"),
        (Route([2, (0, 1)], -1), "syntax"),
        ("2 1", "syntax"),
        (2, "syntax"),
        ([2, [0, 1]], "syntax"),
    ],
)
def test_a_rejection_carries_the_rule_and_the_place(path: Any, rule: str) -> None:
    with pytest.raises(Rejected) as caught:
        check_paths(LINE, [[1, 2, "a b"], [], path])
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert (error.rule, error.line, error.place) == (rule, 3, "path 3")
        assert str(error).startswith(f"path 3: {error.message} [{rule}]")


def test_nodes_that_print_alike_are_not_taken_for_one() -> None:
    instance = b"e 1 one\nd 1 one"
    with pytest.raises(ValueError, match="both written 1"):
        check_paths(instance, [[1, "1"]])
    assert check_paths(instance, [[1, "1"]], names={"1": "one"}).value == 1


def test_paths_are_held_against_a_bound() -> None:
    assert check_paths(K4, [[1, 2, 3]], K4_PROOF, min_ratio=1).optimal
    assert check_paths(K4, [], K4_PROOF, min_ratio=0).verdict == "VERIFIED"
    for ratio in "1/32", 0.9, Fraction(2, 3):
        with pytest.raises(Rejected, match=r"\[ratio\]"):
            check_paths(K4, [], K4_PROOF, min_ratio=ratio)
    with pytest.raises(ValueError, match="need a certificate"):
        check_paths(K4, [], min_ratio=0.5)
    with pytest.raises(ValueError, match="min_ratio must be"):
        check(K4, K4_PROOF, min_ratio=float("nan"))


def test_what_is_not_the_claimants_fault_is_no_rejection() -> None:
    Path("bad.edp").write_text("e 1 2\nx 1 2\n")
    with pytest.raises(Unjudged, match=r"^bad\.edp:2: "):
        check_paths("bad.edp", [])
    with pytest.raises(Unjudged, match="bad-input"):
        check_paths(LINE, [], K4_PROOF)
    assert not issubclass(Unjudged, Rejected)
