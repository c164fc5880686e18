"""A SOFA file as the command plays it, against the same file as h5py reads it."""

import os
import shutil

import h5py
import numpy as np
import pytest
from scipy import signal

import built
import sound

SOFA = os.environ.get("GYRE_SOFA", "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa")
# Rows any closer would be played as a line, and not as jumps.
STEP_S = 0.12


def differences(ears, rate_hz):
    """By how many dB the left ear is louder, and by how many seconds it is later."""
    spectra = np.fft.rfft(ears, round(STEP_S * rate_hz))
    hz = np.arange(spectra.shape[1]) / STEP_S
    left, right = (np.abs(spectra[:, hz < 18_000]) ** 2).sum(axis=1)
    # Time is heard below about 1.5 kHz.
    cross = spectra[0] * spectra[1].conj() * ((hz > 200) & (hz < 1500))
    correlation = np.fft.fftshift(np.fft.irfft(cross, 1 << 15))
    return 10 * np.log10(left / right), (correlation.argmax() / (1 << 15) - 0.5) * STEP_S


def third_octaves_db(responses, rate_hz):
    """From 100 Hz to 16 kHz."""
    power = np.abs(np.fft.rfft(responses, round(rate_hz / 2))) ** 2
    edges = np.round(50 * 10 ** ((np.arange(24) - 0.5) / 10)).astype(int)
    return 10 * np.log10(np.add.reduceat(power, edges, axis=-1)[..., :-1])


@pytest.mark.parametrize("rate_hz", [44_100, 48_000, 96_000])
def test_at_measured_directions_the_ears_sound_as_in_the_file(tmp_path, rate_hz):
    with h5py.File(SOFA) as file:
        places, responses = file["SourcePosition"][:, :2], file["Data.IR"][:]
        file_rate_hz = file["Data.SamplingRate"][0]
    rows = [f"{at * STEP_S:.2f},{-left},{up}" for at, (left, up) in enumerate(places)]
    (tmp_path / "tour.csv").write_text("\n".join(["time,azimuth,elevation", *rows]))
    step = round(STEP_S * rate_hz)
    clicks = np.tile(signal.unit_impulse(step, step // 2, np.float32), (1, len(places))) / 8
    source = sound.write(tmp_path / "in.wav", clicks, rate_hz)
    at_once = ["--set", "glide=0", "--set", "max_speed=36000"]
    head = ["--layout", "binaural", "--sofa", SOFA, "--automation", tmp_path / "tour.csv"]
    built.gyre("render", source, tmp_path / "out.wav", *head, *at_once)

    heard = sound.read(tmp_path / "out.wav").reshape(2, len(places), step).swapaxes(0, 1)
    ours = np.array([differences(ears, rate_hz) for ears in heard])
    theirs = np.array([differences(ears, file_rate_hz) for ears in responses])
    level_db, time_s = np.abs(ours - theirs).max(axis=0)
    print(
        f"{len(places)} directions: {level_db:.2f} dB, {time_s * file_rate_hz:.2f} of its samples"
    )
    errors_db = third_octaves_db(heard, rate_hz) - third_octaves_db(responses, file_rate_hz)
    # The whole head is matched in loudness.
    band_db = np.abs(errors_db - np.median(errors_db)).max()
    print(f"The worst third octave: {band_db:.2f} dB")
    assert band_db < 1
    assert level_db < 1
    assert time_s * file_rate_hz < 1


@pytest.mark.parametrize("sound_swapped", [False, True])
def test_left_is_left_in_a_file_that_lists_the_right_ear_first(tmp_path, sound_swapped):
    with h5py.File(shutil.copy(SOFA, tmp_path / "ears.sofa"), "r+") as file:
        file["ReceiverPosition"][:, 1, 0] = [-0.09, 0.09]
        if sound_swapped:
            file["Data.IR"][:] = file["Data.IR"][:][:, ::-1]
    source = sound.write(tmp_path / "in.wav", sound.noise(0.1, 1) / 8)
    head = ["--layout", "binaural", "--sofa", tmp_path / "ears.sofa"]
    built.gyre("render", source, tmp_path / "out.wav", *head, "--set", "azimuth=-70")
    left, right = sound.read(tmp_path / "out.wav")
    assert sound.peak_db(left) > sound.peak_db(right) + 6
