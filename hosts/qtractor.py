"""Qtractor's own window, on a JACK server of its own that has no sound card."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

import sound
from ardour_window import wait_until
from sound import RATE_HZ, Audio
from window import Window, find_window

OUTPUTS = ["Qtractor:Master/out_1", "Qtractor:Master/out_2"]
# In the pixels of Qtractor's window.
FIRST_PLUGIN = "176 180"


class Qtractor:
    def __init__(self, environment: dict[str, str]) -> None:
        self.environment = environment
        self.id = find_window(environment, "/song.qtr")
        wait_until(lambda: OUTPUTS[1] in self.run("jack_lsp"), "Qtractor has its outputs")

    def run(self, line: str, typed: str = "") -> str:
        words = line.split()
        return subprocess.check_output(
            words, input=typed, env=self.environment, timeout=120, text=True
        )

    def open_editor(self) -> Window:
        """Opens the first track's plugin, and moves it clear of Qtractor's window."""
        self.run(f"xdotool windowmove {self.id} 0 0 windowactivate --sync {self.id} sleep 1")
        self.run(f"xdotool mousemove --window {self.id} {FIRST_PLUGIN} click 1 sleep 1")
        self.run("xdotool click --repeat 2 --delay 80 1")
        self.run(f"xdotool windowmove {self.editor_frame()} 1100 100 sleep 1")
        return Window(self.environment)

    def editor_frame(self) -> str:
        return find_window(self.environment, "^Gyre - ")

    def close_editor(self) -> None:
        frame = int(self.editor_frame())
        self.run(f"xdotool windowactivate --sync {frame} key alt+F4")
        shown = "xprop -root _NET_CLIENT_LIST"
        wait_until(lambda: hex(frame) not in self.run(shown), "the editor closes")

    def has_unsaved_changes(self) -> bool:
        return "[modified]" in self.run(f"xdotool getwindowname {self.id}")

    def save(self) -> None:
        self.run(f"xdotool windowactivate --sync {self.id} key ctrl+s")
        wait_until(lambda: not self.has_unsaved_changes(), "the song is saved")

    def is_playing(self) -> bool:
        """By JACK's transport, which Qtractor both follows and drives."""
        with running(["jack_showtime"], self.environment, stdout=subprocess.PIPE) as clock:
            return b"Rolling" in clock.stdout.readline()

    def stop(self) -> None:
        self.run("jack_transport", "stop\nquit\n")

    def play_from(self, seconds: int) -> None:
        self.run("jack_transport", f"locate {seconds * RATE_HZ}\nplay\nquit\n")

    def listen(self, seconds: int) -> Audio:
        """What comes out of the master bus from now on."""
        file = Path(self.environment["HOME"]) / "heard.wav"
        self.run(f"jack_rec -f {file} -d {seconds} -b 32 -B {RATE_HZ * 10} {' '.join(OUTPUTS)}")
        return (sound.read(file) / 2**31).astype(np.float32)


@contextmanager
def running(
    words: list[str], environment: dict[str, str], stdout: int | None = None
) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(words, env=environment, stdout=stdout) as process:
        try:
            yield process
        finally:
            process.terminate()
            # With unsaved changes, Qtractor asks before it quits.
            with suppress(subprocess.TimeoutExpired):
                process.wait(10)
            process.kill()


@contextmanager
def qtractor(desktop: dict[str, str], song: Path) -> Iterator[Qtractor]:
    """Opens the song, with a home beside its folder. Ends by saving and quitting, with no crash."""
    home = song.parent.parent / "home"
    home.mkdir(mode=0o700, exist_ok=True)
    sequencer = home / "sequencer.so"
    source = Path(__file__).with_name("qtractor_sequencer.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", sequencer], check=True)
    # JACK has room for eight names, and frees that of a killed server only when it is used again.
    name = "gyre-" + desktop["DISPLAY"].lstrip(":")
    environment = {
        **{key: value for key, value in desktop.items() if not key.startswith("XDG_")},
        "HOME": str(home),
        "XDG_RUNTIME_DIR": str(home),
        # Qtractor would hand over to any other that runs for the same user.
        "USER": name,
        "JACK_DEFAULT_SERVER": name,
        "JACK_NO_START_SERVER": "1",
        "JACK_NO_AUDIO_RESERVATION": "1",
        "DBUS_SESSION_BUS_ADDRESS": "disabled:",
    }
    # The server waits for each client, so a busy machine makes the song slower and drops nothing.
    jack = f"jackd -n {name} --no-realtime --sync -t 60000 -d dummy -r {RATE_HZ} -p 2048"
    with running(jack.split(), environment):
        subprocess.run(["jack_wait", "--wait", "--timeout", "60"], env=environment, check=True)
        with_sequencer = {**environment, "LD_PRELOAD": str(sequencer)}
        with running(["qtractor", str(song)], with_sequencer) as process:
            daw = Qtractor(environment)
            yield daw
            daw.stop()
            if daw.has_unsaved_changes():
                daw.save()
            daw.run(f"xdotool windowactivate --sync {daw.id} key alt+F4")
            assert process.wait(60) == 0
