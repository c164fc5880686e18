"""A lane on Azimuth in DawDreamer, which sends one step for each block."""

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
# DawDreamer takes only a plugin's first bus, which in this build is third order.
THIRD_ORDER = built.TARGET / "bench" / "ambi3" / "Gyre.vst3"

pytestmark = [
    pytest.mark.parametrize("block_frames", BLOCKS),
    pytest.mark.parametrize("lane", LANES),
]


def sideband_db(host: Dreamer, channel: int) -> float:
    """The worst line more than 9 Hz from the tone, over the last four seconds."""
    samples = host.render(TONE)[channel, RATE_HZ:].astype(float)
    lines = np.abs(np.fft.rfft(samples * signal.windows.kaiser(len(samples), 24)))
    far = np.abs(np.fft.rfftfreq(len(samples), 1 / RATE_HZ) - 1000) > 9
    return float(20 * np.log10(lines[far].max() / lines.max()))


def gyre_db(bundle: Path, layout: str, lane: str, block_frames: int, scratch: Path) -> float:
    host = Dreamer(bundle, block_frames=block_frames)
    host.load_preset({"parameters": {"layout": layout, "width": 0}}, scratch)
    host.automate("Azimuth", LANES[lane])
    return sideband_db(host, 9 if layout == "ambi3" else 0)


def test_a_lane_is_smooth_at_any_buffer_size(tmp_path, lane, block_frames):
    found_db = gyre_db(built.VST3, "stereo", lane, block_frames, tmp_path)
    assert found_db < LIMITS_DB[lane][BLOCKS.index(block_frames)]


@pytest.mark.skipif(not THIRD_ORDER.exists(), reason="`cargo xtask bench` builds this bundle")
def test_third_order_is_smoother_than_iems_encoder(tmp_path, lane, block_frames):
    iem = Dreamer(juce.IEM / "libStereoEncoder.so", block_frames=block_frames)
    iem.set("Ambisonics Order", 4 / 8)
    iem.set("Sample-wise Panning", 1)
    iem.automate("Azimuth Angle", LANES[lane])
    ours, theirs = gyre_db(THIRD_ORDER, "ambi3", lane, block_frames, tmp_path), sideband_db(iem, 9)
    print(f"{lane}, {block_frames} frames: Gyre {ours:.1f} dB, IEM {theirs:.1f} dB")
    assert ours < min(theirs, LIMITS_DB[lane][BLOCKS.index(block_frames)])
