"""A search can be watched, stopped and run beside another, and its crash spares the caller."""

import _thread
import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
from judged import checked, crowded_grid
from places import BIN
from planar_edp import Instance, Progress, Solution, SolveError, _process, solve

# A solve of this with `optimal` ends only when it is stopped.
ENDLESS = Instance(*crowded_grid(40, 150))


def endless(progress: Any) -> Solution:
    return solve(ENDLESS, optimal=True, time_limit=600, threads=1, progress=progress)


def small_value(capacity: int = 2) -> int:
    return solve([(1, 2, capacity)], [(1, 2, 9)]).value


def stop_once_routed(state: Progress) -> None:
    if state.value > 0:
        raise StopIteration


def waiting_worker() -> int:
    """The process that will take the next call."""
    _process._idle.append(worker := _process._Worker())
    assert worker.process is not None
    return worker.process.pid


def test_progress_is_told_in_the_callers_thread_and_can_end_the_search() -> None:
    seen = []

    def watch(state: Progress) -> None:
        seen.append((threading.current_thread(), state.value))
        stop_once_routed(state)

    solution = endless(watch)
    assert {thread for thread, _ in seen} == {threading.current_thread()}
    assert solution.interrupted
    assert solution.value >= seen[-1][1] > 0
    checked(solution)


def test_an_error_in_progress_is_the_callers() -> None:
    with pytest.raises(ZeroDivisionError):
        endless(lambda state: 1 / 0)
    assert small_value() == 2


def test_progress_can_be_printed(capsys: pytest.CaptureFixture[str]) -> None:
    assert not solve(*crowded_grid(5, 9), progress=True).interrupted
    assert " of at most " in capsys.readouterr().err


def test_ctrl_c_returns_the_best_result() -> None:
    ENDLESS.write("net.edp")
    script = """
import planar_edp
tell = lambda state: state.value and print(state.value, flush=True)
solution = planar_edp.solve("net.edp", optimal=True, time_limit=600, progress=tell)
solution.write_certificate("net.json")
assert solution.interrupted and solution.value > 0
assert not planar_edp.solve([(1, 2)], [(1, 2)]).interrupted
"""
    with subprocess.Popen(
        [sys.executable, "-Werror", "-c", script],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert child.stdout is not None
        assert child.stdout.readline()
        os.killpg(child.pid, signal.SIGINT)
        complaints = child.communicate()[1]
    assert complaints == b"planar_edp: interrupted; returning the best result so far\n"
    assert child.returncode == 0
    check: list[Any] = [BIN / "edp-check", "net.edp", "net.json", "--min-ratio=0"]
    subprocess.run(check, check=True, capture_output=True)


def test_an_interrupt_from_another_thread_counts_as_ctrl_c() -> None:
    routed = threading.Event()

    def interrupt() -> None:
        routed.wait()
        _thread.interrupt_main()

    def watch(state: Progress) -> None:
        if state.value > 0:
            routed.set()

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    assert endless(watch).interrupted
    signal.signal(signal.SIGINT, earlier)


def test_two_threads_solve_at_once() -> None:
    both_under_way = threading.Barrier(2, timeout=300)

    def meet(state: Progress) -> None:
        if state.value > 0:
            both_under_way.wait()
            raise StopIteration

    with ThreadPoolExecutor(2) as pool:
        assert all(solution.value > 0 for solution in pool.map(endless, [meet, meet]))
        assert list(pool.map(small_value, [1, 2, 3] * 30)) == [1, 2, 3] * 30


@pytest.mark.parametrize("death", [signal.SIGABRT, signal.SIGKILL])
def test_a_crash_is_an_exception(death: signal.Signals) -> None:
    worker = waiting_worker()

    def crash(state: Progress) -> None:
        os.kill(worker, death)
        raise StopIteration

    with pytest.raises(SolveError, match=f"signal {death.value}"):
        endless(crash)
    assert small_value() == 2


def test_running_out_of_memory_is_an_exception() -> None:
    large = Instance(*crowded_grid(300, 100))
    resource.prlimit(waiting_worker(), resource.RLIMIT_DATA, (40 << 20, 40 << 20))
    with pytest.raises(SolveError):
        solve(large)
    assert small_value() == 2


@pytest.mark.filterwarnings("ignore:This process:DeprecationWarning")
def test_forks_have_workers_of_their_own() -> None:
    waiting_worker()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(small_value, [1, 2, 3] * 5, 1) == [1, 2, 3] * 5
    assert small_value() == 2


def test_a_program_with_no_python_to_start_solves_in_a_thread(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    _process._dismiss()
    monkeypatch.setattr(sys, "executable", "/usr/bin/editor")
    assert small_value() == 2
    assert endless(stop_once_routed).interrupted


def test_the_command_keeps_its_statuses() -> None:
    Path("bad.edp").write_text("e 1 2\nd 1\n")
    for arguments, status in (["--help"], 0), (["--none"], 2), (["solve", "bad.edp"], 2):
        for command in [str(BIN / "edp")], [sys.executable, "-m", "planar_edp"]:
            ended = subprocess.run([*command, *arguments], capture_output=True)
            assert ended.returncode == status
            assert ended.stdout or ended.stderr
            assert b"Traceback" not in ended.stderr
