"""Headless Chromium, driven over the WebDriver protocol with a real pointer and keyboard."""

import json
import os
import re
import shutil
import subprocess
import urllib.error
import urllib.request
from pathlib import Path
from typing import Any

Point = tuple[int, int]

TAB, ENTER, ESCAPE, RIGHT, DOWN = "\ue004", "\ue007", "\ue00c", "\ue014", "\ue015"

FLAGS = [
    "--headless",
    "--window-size=1400,900",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


class Browser:
    def __init__(self) -> None:
        self.driver = subprocess.Popen(
            ["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True
        )
        try:
            self.address = f"http://127.0.0.1:{self.port()}/session"
            # Chromium refuses to start its sandbox as root.
            is_root = hasattr(os, "geteuid") and os.geteuid() == 0
            options = {
                "binary": shutil.which(os.environ.get("CHROMIUM", "chromium")),
                "args": FLAGS + ["--no-sandbox"] * is_root,
            }
            wanted = {
                "goog:chromeOptions": options,
                "goog:loggingPrefs": {"browser": "ALL"},
                "timeouts": {"script": 300_000},
            }
            session = self.ask("", {"capabilities": {"alwaysMatch": wanted}})
            self.address += "/" + session["sessionId"]
        except BaseException:
            self.driver.terminate()
            raise

    def port(self) -> str:
        for line in self.driver.stdout or []:
            if started := re.search(r"successfully on port (\d+)", line):
                return started[1]
        raise RuntimeError("chromedriver did not start")

    def ask(self, path: str, body: object = None, method: str | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(self.address + path, data, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(request) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise RuntimeError(json.load(error)["value"]["message"]) from None

    def close(self) -> None:
        try:
            self.ask("", method="DELETE")
        finally:
            self.driver.terminate()
            self.driver.communicate()

    def open(self, page: Path) -> None:
        self.ask("/url", {"url": page.resolve().as_uri()})

    def value(self, expression: str) -> Any:
        """The value of JavaScript, after the next frame. `$` finds an element and `$$` all."""
        script = f"""
            const $ = selector => document.querySelector(selector);
            const $$ = selector => [...document.querySelectorAll(selector)];
            return new Promise(requestAnimationFrame).then(() => ({expression}));"""
        return self.ask("/execute/sync", {"script": script, "args": []})

    def errors(self) -> list[str]:
        """What the console has shown since the last call, refused requests included."""
        return [entry["message"] for entry in self.ask("/se/log", {"type": "browser"})]

    def middle(self, selector: str) -> Point:
        box = self.value(f"$({json.dumps(selector)}).getBoundingClientRect()")
        return round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)

    def act(self, device: str, actions: list[dict[str, object]]) -> None:
        self.ask(
            "/actions",
            {"actions": [{"type": device, "id": device, "actions": actions}]},
        )

    def hover(self, at: Point) -> None:
        self.act("pointer", [move(at)])

    def drag(self, start: Point, *stops: Point) -> None:
        """Without stops, this is a click."""
        down: dict[str, object] = {"type": "pointerDown", "button": 0}
        up = down | {"type": "pointerUp"}
        self.act("pointer", [move(start), down, *map(move, stops), up])

    def click(self, selector: str) -> None:
        self.drag(self.middle(selector))

    def scroll(self, at: Point, pixels: int) -> None:
        place = {"x": at[0], "y": at[1]}
        self.act("wheel", [{"type": "scroll", "deltaX": 0, "deltaY": pixels, **place}])

    def press(self, keys: str) -> None:
        kinds = ("keyDown", "keyUp")
        self.act("key", [{"type": kind, "value": key} for key in keys for kind in kinds])


def move(to: Point) -> dict[str, object]:
    return {"type": "pointerMove", "x": to[0], "y": to[1], "duration": 0}
