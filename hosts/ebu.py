"""The EBU's reference renderer. It needs an old NumPy, so it runs in an environment of its own."""

import json
import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import built

PROGRAMS = built.TARGET / "python" / "ebu" / "bin"


def run(program: str, *arguments: object, given: str = "") -> str:
    words = [str(word) for word in (PROGRAMS / program, *arguments)]
    done = subprocess.run(words, input=given, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def evaluate(code: str, given: object = None) -> object:
    """Runs Python that may import `ear`, reads `given` and sets `result`. Both pass as JSON."""
    script = f"import json, sys\ngiven = json.load(sys.stdin)\n{code}\nprint(json.dumps(result))"
    return json.loads(run("python", "-c", script, given=json.dumps(given)))


def render(adm: Path, system: str) -> Path:
    """Renders an ADM file in strict mode, to a system of ITU-R BS.2051 such as `4+5+0`."""
    output = adm.with_suffix(".rendered.wav")
    run("ear-render", "--strict", "-s", system, adm, output)
    return output


def point_gains(system: str, directions: list[list[float]]) -> tuple[NDArray, NDArray]:
    """For points at a clockwise azimuth and an elevation: the speakers' unit vectors as columns
    of right, front and up, and a row of gains for each speaker. The LFEs are left out."""
    code = """
from ear.core import bs2051, geom, point_source
layout = bs2051.get_layout(given["system"]).without_lfe
panner = point_source.configure(layout)
rows = [panner.handle(geom.cart(-a, e, 1.0)).tolist() for a, e in given["directions"]]
result = [layout.norm_positions.tolist(), rows]
"""
    speakers, gains = evaluate(code, {"system": system, "directions": directions})
    return np.transpose(speakers), np.transpose(gains)
