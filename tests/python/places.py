"""Where the checkout, the build's output and the installed commands are."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("EDP_TARGET", ROOT / "target"))
BIN = Path(sys.executable).parent
