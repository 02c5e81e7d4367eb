"""Maturin as a build backend, with the `edp-check` executable added to the wheel.

Maturin packs a module or an executable, but not both. The command is the very program that cargo
builds, so no Python stands between an auditor and its verdict.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin
from maturin import (
    build_sdist,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_wheel",
]

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        name: str = maturin.build_wheel(scratch, config_settings, metadata_directory)
        wheel = [sys.executable, "-m", "wheel"]
        subprocess.run([*wheel, "unpack", name], cwd=scratch, check=True)
        release = "-".join(name.split("-")[:2])
        scripts = Path(scratch, release, f"{release}.data", "scripts")
        scripts.mkdir(parents=True)
        shutil.copy(_build_command(), scripts)
        subprocess.run([*wheel, "pack", Path(scratch, release), "-d", wheel_directory], check=True)
    return name


def _build_command() -> str:
    """Returns the path of the executable."""
    binding = Path(maturin.get_config()["manifest-path"])
    manifest = binding.parent.parent / "Cargo.toml"
    cargo = ["cargo", "build", "--release", "--message-format=json-render-diagnostics"]
    built = subprocess.run(
        [*cargo, "--manifest-path", str(manifest), "--bin", "edp-check"],
        stdout=subprocess.PIPE,
        check=True,
    )
    messages = map(json.loads, built.stdout.splitlines())
    return next(str(message["executable"]) for message in messages if message.get("executable"))
