"""Ardour's own window, on its dummy sound card."""

import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ardour import Ardour
from window import Window, find_window

CONFIG = """<Ardour><Config>
  <Option name="try-autostart-engine" value="1"/>
  <Option name="hide-dummy-backend" value="0"/>
  <Option name="discover-plugins-on-start" value="0"/>
</Config><Extra><AudioMIDISetup><EngineStates>
  <State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device=""
    output-device="" sample-rate="48000" buffer-size="1024" n-periods="0" input-latency="0"
    output-latency="0" input-channels="0" output-channels="0" lm-input="" lm-output="" active="1"
    use-buffered-io="0" midi-option="No MIDI I/O" lru="1"><MIDIDevices/></State>
</EngineStates></AudioMIDISetup></Extra></Ardour>"""

# In the pixels of Ardour's window.
MIXER, FIRST_PLUGIN, PLAY, STOP = "1377 72", "345 215", "157 43", "183 43"
FIRST_LANES_MODE = "180 438"
CLOCK = "200x30+560+28"


def wait_until(done: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + 60
    while not done():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.2)


class ArdourWindow:
    def __init__(self, environment: dict[str, str]) -> None:
        self.environment = environment
        self.id = find_window(environment, "song - Ardour")
        self.xdotool(f"sleep 3 windowmove {self.id} 0 0 windowsize {self.id} 1400 900 sleep 2")

    def xdotool(self, line: str) -> str:
        words = ["xdotool", *line.split()]
        return subprocess.check_output(words, env=self.environment, timeout=120, text=True)

    def click(self, place: str, times: int = 1) -> None:
        move = f"mousemove --window {self.id} {place} sleep 0.5"
        self.xdotool(f"{move} click --repeat {times} --delay 80 1 sleep 1")

    def write_the_first_lane(self) -> None:
        """Its menu has Manual, Play and Write. A song never opens on Write."""
        self.click(FIRST_LANES_MODE)
        self.xdotool("key --delay 300 Home Down Down Return sleep 1")

    def editor_frame(self) -> str:
        return find_window(self.environment, "track: Gyre")

    def open_editor(self) -> Window:
        """Opens the first track's plugin, and moves it clear of the transport."""
        self.click(MIXER)
        self.xdotool("sleep 2")
        self.click(FIRST_PLUGIN, times=2)
        self.xdotool(f"windowmove {self.editor_frame()} 500 200 sleep 1")
        return Window(self.environment)

    def clock(self) -> bytes:
        """Its pixels, which change while the song plays."""
        words = ["import", "-window", self.id, "-crop", CLOCK, "-depth", "8", "ppm:-"]
        return subprocess.check_output(words, env=self.environment, timeout=60)

    def is_playing(self) -> bool:
        before = self.clock()
        time.sleep(1.5)
        return self.clock() != before

    def has_unsaved_changes(self) -> bool:
        return self.xdotool(f"getwindowname {self.id}").startswith("*")

    def save(self, *, editor_is_open: bool = True) -> None:
        self.xdotool(f"windowactivate --sync {self.id} key ctrl+s sleep 2")
        wait_until(lambda: not self.has_unsaved_changes(), "the song is saved")
        if editor_is_open:
            self.xdotool(f"windowraise {self.editor_frame()}")


@contextmanager
def ardour_window(ardour: Ardour, display: str, song: Path) -> Iterator[ArdourWindow]:
    """Ends by quitting, with the editor still open. That must ask nothing and not crash."""
    settings = ardour.home / ".config" / "ardour7"
    (settings / ".a7").touch()
    (settings / "config").write_text(CONFIG)
    (settings / "instant.xml").write_text("<instant><no-memory-warning/></instant>")
    environment = {**ardour.environment, "DISPLAY": display}
    words = ["ardour", "--no-announcements", "--no-splash", song / "song.ardour"]
    with subprocess.Popen(words, env=environment) as process:
        try:
            window = ArdourWindow(environment)
            yield window
            window.xdotool(f"windowactivate --sync {window.id} key ctrl+q")
            assert process.wait(60) == 0
        finally:
            process.kill()
