"""Ardour in a home folder of its own."""

import base64
import os
import re
import shutil
import struct
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import built
import sound

LIBRARY = next(Path("/usr/lib").glob("ardour[0-9]*"), Path("/usr/lib/ardour7"))
TICKS_A_SECOND = 282_240_000
TICKS_A_BEAT = 1920
# An export takes a few seconds.
STALL_S = 60
# With its own ACE Amplifier in Gyre's place, Ardour 7.3 stalled in 2 exports of 116, and never
# crashed. At that rate, three stalls in a row come once in 200,000 exports.
MOST_TRIES = 3
# How gdb names the threads that Gyre starts, and nice-plug's one.
OWN_THREAD = re.compile('"(gyre|bg-worker)', re.IGNORECASE)
ALL_THREADS = "Every thread:"


class Ardour:
    def __init__(self, home: Path, vst3: Path = built.VST3) -> None:
        self.home = home
        self.environment = {"HOME": str(home), "PATH": os.environ["PATH"], "LANG": "C"}
        self.environment["LD_LIBRARY_PATH"] = str(LIBRARY)
        bundle = Path(shutil.copytree(vst3, home / ".vst3" / "Gyre.vst3"))
        # A scan made in the same second as the file counts as stale.
        for path in [bundle, *bundle.rglob("*")]:
            os.utime(path, (time.time() - 60,) * 2)
        self.run(LIBRARY / "ardour-vst3-scanner", "-f", bundle)

    def run(self, *words: object) -> str:
        done = subprocess.run(
            [str(word) for word in words],
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=120,
            check=False,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def make_song(
        self,
        plugin: str,
        recording: Path,
        seconds: float,
        outputs: int = 2,
        azimuths: dict[float, float] | None = None,
        preset: dict | None = None,
        key: Path | None = None,
        inputs: int = 1,
    ) -> Path:
        """Saves a song that plays a mono WAV or a MIDI file, and returns its folder.

        `key` is a mono WAV for a second track, which goes to the plugin's sidechain alone.
        """
        folder, kind = recording.parent / "song", "midi" if recording.suffix == ".mid" else "audio"
        lane = [number for point in (azimuths or {}).items() for number in point]
        self.lua("ardour_song.lua", folder, plugin, kind, inputs, outputs, bool(key), *lane)
        song = ElementTree.parse(folder / "song.ardour")
        for track, file in enumerate(filter(None, [recording, key])):
            shutil.copy(file, folder / "interchange" / "song" / f"{kind}files")
            _place_on_track(song.getroot(), track, file.name, kind, seconds)
        if preset is not None:
            _set_state(song.getroot(), built.state_holding(preset))
        song.write(folder / "song.ardour")
        return folder

    def lua(self, script: str, *arguments: object) -> None:
        self.run(f"{LIBRARY.name}-lua", "--", Path(__file__).parent / script, *arguments)

    def bounce(self, song: Path, *debugger_commands: str) -> sound.Audio:
        """Reopens a song and exports it, under a debugger.

        A crash fails at once, wherever it is. A stall is tried again if no thread is inside Gyre.
        """
        commands = ["set breakpoint pending on", *debugger_commands, "run", "backtrace"]
        commands += [f"echo {ALL_THREADS}", "thread apply all backtrace", "echo"]
        debugger = ["timeout", "--foreground", "--preserve-status", "--signal=INT", STALL_S, "gdb"]
        debugger += ["-batch", "-nx", *(word for own in commands for word in ("-ex", own))]
        export = [f"{LIBRARY.name}-export", "-b", "float", "-o", song / "out.wav", song, "song"]
        for _ in range(MOST_TRIES):
            said = self.run(*debugger, "--args", "sh", shutil.which(export[0]), *export[1:])
            if "exited normally" in said:
                return sound.read(song / "out.wav")
            stopped, every_thread = said.split(ALL_THREADS)
            assert "signal SIGINT" in stopped, f"The export crashed:\n{_frames(stopped) or said}"
            stacks = _stacks_of_ardour(every_thread)
            assert stacks, said
            assert "Gyre.vst3" not in stacks, f"The export stalled inside Gyre:\n{stacks}"
            print(f"Ardour stalled by itself:\n{stacks}")
        raise AssertionError("Ardour stalled every time")


def one_note(folder: Path) -> Path:
    track = bytes([48, 0x90, 69, 127, 96, 0x80, 69, 0, 96, 0xFF, 0x2F, 0])
    header = b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk" + len(track).to_bytes(4)
    (folder / "note.mid").write_bytes(header + track)
    return folder / "note.mid"


def unpack_stored_song(stored: Path, folder: Path) -> Path:
    """Makes `folder` that song's, with the recordings that the stored songs play."""
    sources = folder / "interchange" / "song"
    for kind in ("audiofiles", "midifiles"):
        (sources / kind).mkdir(parents=True)
    sound.write(sources / "audiofiles" / "noise.wav", sound.noise(1.25, 1))
    one_note(sources / "midifiles")
    shutil.copy(stored, folder / "song.ardour")
    return folder


def _frames(said: str) -> str:
    return "\n".join(line for line in said.splitlines() if line.startswith("#"))


def _stacks_of_ardour(every_thread: str) -> str:
    """Leaves out the threads that Gyre started, which wait inside it all the time."""
    threads = every_thread.split("\nThread ")
    return _frames("\n".join(own for own in threads if not OWN_THREAD.search(own.split("\n")[0])))


def _set_state(song: ElementTree.Element, state: bytes) -> None:
    """Ardour keeps a VST3 preset file, and each parameter's value again beside it."""
    [plugin] = song.iter("vst3")
    for port in plugin.findall("Port"):
        plugin.remove(port)
    for processor in song.iterfind(".//Processor[vst3]"):
        for value in processor.findall("Controllable"):
            processor.remove(value)
    [chunk] = plugin.iter("chunk")
    header = base64.b64decode(chunk.text or "")[:40] + struct.pack("<q", 48 + len(state))
    index = b"List" + struct.pack("<i4sqq", 1, b"Comp", 48, len(state))
    chunk.text = base64.b64encode(header + state + index).decode()


def _place_on_track(
    song: ElementTree.Element, track: int, file: str, kind: str, seconds: float
) -> None:
    """Without its editor, Ardour's Lua can neither import a file nor set the song's range."""

    def add(parent: str, tag: str, attributes: dict[str, str]) -> None:
        ElementTree.SubElement(song.findall(parent)[0], tag, attributes)

    source_id, region_id = f"9{track}0001", f"9{track}0002"
    end = f"a{round(seconds * TICKS_A_SECOND)}"
    length = f"b{round(2 * seconds * TICKS_A_BEAT)}@b0" if kind == "midi" else f"{end}@a0"
    source = {"name": file, "type": kind, "id": source_id, "flags": "", "origin": ""}
    add("Sources", "Source", source | {"channel": "0"})
    region = {"name": file, "type": kind, "id": region_id, "start": f"{length[0]}0"}
    region |= {"length": length, "source-0": source_id, "master-source-0": source_id}
    region |= {"channels": "1", "fade-in-active": "0", "fade-out-active": "0"}
    add(f"Playlists/Playlist[{track + 1}]", "Region", region)
    if track == 0:
        whole = {"id": "900003", "name": "session", "start": "a0", "end": end, "locked": "0"}
        add("Locations", "Location", whole | {"flags": "IsSessionRange"})
