"""A lane on Azimuth in DawDreamer, which sends one step for each block."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

import built
import juce
from juce import Dreamer
from sound import RATE_HZ

TIMES = np.arange(5 * RATE_HZ) / RATE_HZ
TONE = np.tile(0.5 * np.sin(2 * np.pi * 1000 * TIMES), (2, 1)).astype(np.float32)
LANES = {"straight": (TIMES + 0.5) % 1, "sine": 0.5 + np.sin(np.pi * TIMES) / 6}
BLOCKS = [256, 1024, 2048, 4096]
LIMITS_DB = {"straight": [-140, -140, -140, -140], "sine": [-120, -100, -80, -65]}


@pytest.fixture(scope="module")
def spatial(tmp_path_factory) -> Path:
    """DawDreamer takes a bundle's first plugin, so this copy's index lists only Gyre Spatial."""
    bundle = shutil.copytree(built.VST3, tmp_path_factory.mktemp("spatial") / "Gyre.vst3")
    plugin = {
        "CID": b"GyreAudioSpatial".hex().upper(),
        "Category": "Audio Module Class",
        "Name": "Gyre Spatial",
        "Vendor": "Gyre",
        "Version": "0",
        "SDKVersion": "VST 3",
        "Class Flags": 0,
        "Cardinality": 2**31 - 1,
    }
    factory = {"Vendor": "Gyre", "URL": "", "E-Mail": "", "Flags": {"Unicode": True}}
    index = {"Name": "Gyre", "Version": "0", "Factory Info": factory, "Classes": [plugin]}
    resources = bundle / "Contents" / "Resources"
    resources.mkdir(exist_ok=True)
    (resources / "moduleinfo.json").write_text(json.dumps(index))
    return bundle


def sideband_db(host: Dreamer) -> float:
    """Channel 9's worst line more than 9 Hz from the tone, over the last four seconds."""
    samples = host.render(TONE)[9, RATE_HZ:].astype(float)
    lines = np.abs(np.fft.rfft(samples * signal.windows.kaiser(len(samples), 24)))
    far = np.abs(np.fft.rfftfreq(len(samples), 1 / RATE_HZ) - 1000) > 9
    return float(20 * np.log10(lines[far].max() / lines.max()))


@pytest.mark.parametrize("block_frames", BLOCKS)
@pytest.mark.parametrize("lane", LANES)
def test_a_lane_is_smoother_than_in_iems_encoder_at_any_buffer_size(spatial, lane, block_frames):
    gyre = Dreamer(spatial, block_frames=block_frames)
    gyre.set("Width", 0)
    gyre.automate("Azimuth", LANES[lane])

    iem = Dreamer(juce.IEM / "libStereoEncoder.so", block_frames=block_frames)
    iem.set("Ambisonics Order", 4 / 8)
    iem.set("Sample-wise Panning", 1)
    iem.automate("Azimuth Angle", LANES[lane])

    ours, theirs = sideband_db(gyre), sideband_db(iem)
    print(f"{lane}, {block_frames} frames: Gyre {ours:.1f} dB, IEM {theirs:.1f} dB")
    assert ours < min(theirs, LIMITS_DB[lane][BLOCKS.index(block_frames)])
