"""The editor's real window, worked with the mouse."""

import subprocess
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# In the editor's own pixels, at its default size.
SIZE = np.array([1200, 720])
SPHERE_CENTRE, SPHERE_RADIUS = np.array([201, 296]), 147
ZOOM_LIST, NEXT_ZOOM = np.array([1142, 706]), np.array([1144, 614])
SAVE_BUTTON, EMPTY_PLACE = np.array([440, 24]), np.array([700, 4])
GRAPH_ORIGIN, GRAPH_SPAN = np.array([492, 458]), np.array([674, -306])


def on_graph(x: float, gain: float) -> NDArray:
    return GRAPH_ORIGIN + GRAPH_SPAN * [x, gain]


def on_rim(degrees: float) -> NDArray:
    radians = np.radians(degrees)
    return SPHERE_CENTRE + SPHERE_RADIUS * np.array([np.sin(radians), -np.cos(radians)])


def find_window(environment: dict[str, str], name: str) -> str:
    """Waits for it to show. xdotool dies if another window closes as it looks: then look again."""
    words = ["xdotool", "search", "--sync", "--onlyvisible", "--name", name]
    while True:
        search = subprocess.run(words, env=environment, timeout=120, capture_output=True, text=True)
        if "BadWindow" not in search.stderr:
            assert search.returncode == 0, search.stderr
            return search.stdout.split()[0]


class Window:
    def __init__(self, environment: dict[str, str], scale: float = 1) -> None:
        self.environment, self.scale = environment, scale
        self.id = find_window(environment, "^Gyre$")
        deadline = time.monotonic() + 20
        while not self.shows_the_curve():
            if time.monotonic() > deadline:
                self.photograph(picture := Path(environment["HOME"]) / "unpainted.png")
                place = self.xdotool(f"getwindowgeometry {self.id}")
                raise AssertionError(f"it did not paint at its full size: see {picture}\n{place}")

    def run(self, line: str) -> bytes:
        return subprocess.check_output(line.split(), env=self.environment, timeout=60)

    def xdotool(self, line: str) -> str:
        return self.run(f"xdotool {line}").decode()

    def shows_the_curve(self) -> bool:
        _, size, _, pixels = self.run(f"import -window {self.id} -depth 8 ppm:-").split(b"\n", 3)
        width, height = map(int, size.split())
        if [width, height] != list(SIZE * self.scale):
            return False
        x, y = (on_graph(0.9, 1) * self.scale).astype(int)
        return np.frombuffer(pixels, np.uint8).reshape(height, width, 3)[y, x, 0] > 128

    def move(self, point: NDArray) -> None:
        x, y = np.round(self.scale * point).astype(int)
        self.xdotool(f"mousemove --window {self.id} {x} {y} sleep 0.3")

    def click(self, point: NDArray) -> None:
        self.move(point)
        self.xdotool("click 1 sleep 1")

    def save_preset_as(self, keys: str) -> None:
        """`keys` are xdotool's names for those that spell it."""
        self.click(SAVE_BUTTON)
        self.xdotool(f"sleep 1 key --delay 200 {keys} sleep 1 key Return sleep 1")

    def double_click(self, point: NDArray) -> None:
        self.move(point)
        self.xdotool("click --repeat 2 --delay 60 1 sleep 1")

    def drag(self, start: NDArray, *points: NDArray) -> None:
        self.move(start)
        self.xdotool("mousedown 1 sleep 0.3")
        for point in points:
            self.move(point)
        self.xdotool("mouseup 1 sleep 1")

    def zoom_in(self) -> None:
        for point in ZOOM_LIST, NEXT_ZOOM:
            self.click(point)
        self.scale *= 1.25

    def photograph(self, path: Path) -> None:
        self.run(f"import -window root {path}")
