import json
import shutil

import h5py
import numpy as np
import pytest

import built
import juce
import sound
from sound import RATE_HZ
from test_sofa import SOFA

BUSY = {
    "parameters": {
        "azimuth": -30,
        "spin": 0.7,
        "walk": "sphere",
        "layout": "binaural",
        "oscillator": "shift",
        "volume_time": 300,
    },
    "curves": {
        "volume": {"points": [[0, 0], [0.1, 1, "corner"], [1, 0.2]]},
        "eq": {"points": [[50, 4], [1000, -6], [9000, 3]]},
    },
}


def test_at_its_defaults_the_output_is_the_input():
    audio = sound.noise(0.5)
    assert np.array_equal(juce.in_pedalboard()(audio, RATE_HZ), audio)


def test_at_ninety_degrees_the_left_is_silent():
    plugin = juce.in_pedalboard()
    plugin.parameters["azimuth"].raw_value = 0.75
    left, right = plugin(sound.noise(0.5), RATE_HZ)
    assert sound.peak_db(left) < sound.peak_db(right) - 80


def test_saved_state_gives_the_same_samples_in_a_new_instance_and_in_the_command(tmp_path):
    audio, first, second = sound.noise(1), juce.in_pedalboard(BUSY), juce.in_pedalboard()
    first.parameters["width"].raw_value = 0.1
    heard = first(audio, RATE_HZ)
    second.raw_state = first.raw_state
    assert np.array_equal(second(audio, RATE_HZ), heard)

    preset = tmp_path / "saved.gyre"
    preset.write_text(json.dumps(built.preset_in(juce.unwrap(first.raw_state))))
    source = sound.write(tmp_path / "in.wav", audio)
    built.gyre("render", source, tmp_path / "out.wav", "--preset", preset)
    assert sound.peak_db(sound.read(tmp_path / "out.wav") - heard) < -120
    assert sound.peak_db(heard - audio) > -10


def test_the_host_takes_out_exactly_the_linear_phase_latency():
    plugin, audio = juce.in_pedalboard({"parameters": {"eq": "linear-phase"}}), sound.noise(1)
    assert sound.peak_db(plugin(audio, RATE_HZ) - audio) < -120
    assert plugin.reported_latency_samples == 16_384


def test_a_song_whose_sofa_file_has_gone_plays_the_built_in_head_and_keeps_the_path(tmp_path):
    gone, audio = str(tmp_path / "gone.sofa"), sound.noise(0.2)
    plugin = juce.in_pedalboard({**BUSY, "sofa": gone})
    assert np.array_equal(plugin(audio, RATE_HZ), juce.in_pedalboard(BUSY)(audio, RATE_HZ))
    assert built.preset_in(juce.unwrap(plugin.raw_state))["sofa"] == gone


def test_the_synth_plays_bends_and_lets_go():
    notes = [([0x90, 69, 127], 0.1), ([0xE0, 0, 0], 0.6), ([0x80, 69, 0], 1.1)]
    synth = juce.in_pedalboard(name="Gyre Synth")
    left, _ = synth([(bytes(message), time) for message, time in notes], 1.5, RATE_HZ)
    assert np.flatnonzero(left)[0] == 4800
    assert sound.pitch_hz(left[6000:28_000]) == pytest.approx(440, abs=0.002)
    assert sound.pitch_hz(left[30_000:52_000]) == pytest.approx(391.995, abs=0.002)
    assert not left[60_000:].any()


@pytest.mark.parametrize(
    ("channels", "azimuth", "channel"),
    [(4, 45, 1), (4, -135, 2), (6, 0, 2), (6, 110, 5), (8, -90, 6), (8, 135, 5)],
)
def test_wide_tracks_get_the_speaker_that_the_host_names(channels, azimuth, channel):
    plugin = juce.in_pedalboard({"parameters": {"azimuth": azimuth, "width": 0}})
    gains = plugin(sound.steady(0.1, *[0.5] * channels), RATE_HZ)[:, -1]
    assert np.abs(gains / gains.max() - np.eye(channels)[channel]).max() < 1e-4


@pytest.mark.parametrize("closing", [[], [(101, 127), (100, 127)]])
def test_the_bend_range_is_set_by_midi(closing):
    controls = [(101, 0), (100, 0), (6, 12), (38, 0), *closing]
    messages = [[0xB0, *control] for control in controls] + [[0xE0, 127, 127], [0x90, 69, 127]]
    synth = juce.in_pedalboard(name="Gyre Synth")
    left, _ = synth([(bytes(message), 0) for message in messages], 0.5, RATE_HZ)
    assert sound.pitch_hz(left[2000:]) == pytest.approx(880, abs=0.1)
    assert len(synth.parameters) < 100


def test_a_sofa_file_that_was_replaced_is_read_again_when_state_loads(tmp_path):
    path = shutil.copy(SOFA, tmp_path / "head.sofa")
    preset = {"parameters": {"layout": "binaural", "azimuth": -70}, "sofa": str(path)}
    plugin, audio = juce.in_pedalboard(preset), sound.noise(0.2)
    left, right = plugin(audio, RATE_HZ)
    assert sound.peak_db(left) > sound.peak_db(right) + 3
    with h5py.File(path, "r+") as file:
        file["Data.IR"][:] = file["Data.IR"][:][:, ::-1]
    plugin.raw_state = plugin.raw_state
    left, right = plugin(audio, RATE_HZ)
    assert sound.peak_db(right) > sound.peak_db(left) + 3
