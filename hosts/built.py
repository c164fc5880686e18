"""What the release build made, and the state that its VST3 stores."""

import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parent.parent
TARGET = Path(os.environ.get("GYRE_TARGET", ROOT / "target"))
BUNDLES = Path(os.environ.get("GYRE_BUNDLES", TARGET / "bundled"))
CLAP, VST3 = BUNDLES / "Gyre.clap", BUNDLES / "Gyre.vst3"
NIH_PLUG = Path(os.environ.get("GYRE_NIH_PLUG_BUNDLES", TARGET / "nih-plug"))


def gyre(*arguments: object) -> str:
    """Runs the command, which must succeed, and returns its standard error."""
    words = [str(word) for word in (TARGET / "release" / "gyre", *arguments)]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stderr


def state_holding(preset: dict) -> bytes:
    """The VST3's state for a preset document."""
    fields = {"preset": json.dumps({"format": 1, **preset})}
    return json.dumps({"version": "", "params": {}, "fields": fields}).encode()


def preset_in(state: bytes) -> dict:
    return json.loads(json.loads(state)["fields"]["preset"])
