"""The command on longer and larger files."""

import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import h5py
import numpy as np

import built
import sound


def cost(*arguments: object) -> tuple[float, float]:
    """The command's least time in seconds, and its peak memory in MB."""

    def once() -> tuple[float, float]:
        words = ["time", "-f", "%M", built.TARGET / "release" / "gyre", *arguments]
        began = time.perf_counter()
        said = subprocess.run([str(word) for word in words], capture_output=True, check=True).stderr
        return time.perf_counter() - began, int(said.split()[-1]) / 1000

    return min(once() for _ in range(3))


def scaling(scratch: Path) -> None:
    short, out = sound.write(scratch / "short.wav", sound.noise(0.01)), scratch / "out.wav"

    def text(name: str, lines: list[str]) -> Path:
        (scratch / name).write_text("\n".join(lines))
        return scratch / name

    def audio(seconds: int) -> list[object]:
        moving = ["--set", "spin=1", "--set", "gain=-12", "--layout", "binaural"]
        return [sound.write(scratch / "long.wav", sound.noise(seconds)), out, *moving]

    def automation(rows: int) -> list[object]:
        lines = [f"{row / 100},{row % 360}" for row in range(rows)]
        return [short, out, "--automation", text("lane.csv", ["time,azimuth", *lines])]

    def measurement(rows: int) -> list[object]:
        lines = [f"{hz:.4f} {np.sin(np.log(hz) * 3):.3f}" for hz in np.linspace(20, 20_000, rows)]
        return [short, out, "--eq", text("eq.txt", lines)]

    def filters(count: int) -> list[object]:
        centres_hz = enumerate(np.geomspace(30, 16_000, count))
        lines = [f"Filter: ON PK Fc {hz:.1f} Hz Gain {(-1) ** at} dB Q 4" for at, hz in centres_hz]
        return [short, out, "--eq", text("eq.txt", lines)]

    def preset(count: int) -> list[object]:
        points = [[point / count, point % 2] for point in range(count)]
        document = json.dumps({"format": 1, "curves": {"volume": {"points": points}}})
        return [short, out, "--preset", text("big.gyre", [document])]

    def scale(degrees: int) -> list[object]:
        cents = [f"{1200 * (degree + 1) / degrees:.5f}" for degree in range(degrees)]
        return [short, out, "--scale", text("big.scl", ["Many steps", str(degrees), *cents])]

    def song(notes: int) -> list[object]:
        # A tick of 0.1 ms keeps the song to seconds.
        header = b"MThd\0\0\0\6\0\0\0\1" + (5000).to_bytes(2) + b"MTrk"
        keys = (48 + note % 24 for note in range(notes))
        track = b"".join(bytes([1, 0x90, key, 90, 1, 0x80, key, 0]) for key in keys)
        track += bytes([0, 0xFF, 0x2F, 0])
        (scratch / "song.mid").write_bytes(header + len(track).to_bytes(4) + track)
        return [scratch / "song.mid", out, "--set", "gain=-30"]

    def head(directions: int) -> list[object]:
        steps = np.arange(directions)
        ups = np.degrees(np.arcsin(2 * (steps + 0.5) / directions - 1))
        taps = np.random.default_rng(1).normal(size=(directions, 2, 256))
        with h5py.File(scratch / "head.sofa", "w") as file:
            file.attrs.update({"Conventions": "SOFA", "DataType": "FIR"})
            file.create_dataset("Data.IR", data=taps * 0.9 ** np.arange(256), compression="gzip")
            file["Data.SamplingRate"] = [48_000]
            file["SourcePosition"] = np.c_[steps * 137.508 % 360, ups, np.ones(directions)]
            file["SourcePosition"].attrs["Type"] = "spherical"
        return [short, out, "--layout", "binaural", "--sofa", scratch / "head.sofa"]

    jobs: list[tuple[str, int, Callable[[int], list[object]]]] = [
        ("seconds of audio on headphones", 60, audio),
        ("notes in a MIDI file", 20_000, song),
        ("directions in a SOFA head", 1500, head),
        ("rows of automation", 100_000, automation),
        ("rows of an EQ measurement", 50_000, measurement),
        ("EQ filters", 20, filters),
        ("points in a preset", 1000, preset),
        ("degrees in a scale", 1000, scale),
    ]
    print("\n| `gyre render` | s | MB | Ten times as much: s | MB |\n|---|---|---|---|---|")
    for name, size, arguments in jobs:
        costs = [cost("render", *arguments(times * size)) for times in (1, 10)]
        print(f"| {size} {name} |", *(f"{seconds:.3f} | {mb:.0f} |" for seconds, mb in costs))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        scaling(Path(folder))
