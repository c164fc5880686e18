import json
from pathlib import Path

import numpy as np
import pytest

import built
import sound
from ardour import Ardour, one_note, unpack_stored_song
from sound import RATE_HZ


@pytest.fixture(scope="module")
def ardour(tmp_path_factory):
    return Ardour(tmp_path_factory.mktemp("home"))


def test_the_scan_lists_all_three_plugins(ardour):
    cache = "".join(path.read_text() for path in ardour.home.rglob("*.v3i"))
    for name in ["Gyre", "Gyre Spatial", "Gyre Synth"]:
        assert f'name="{name}"' in cache


def test_speech_pans_as_the_lane_is_drawn_after_saving_and_reopening(ardour, tmp_path):
    voice = sound.speech(tmp_path)
    lane = {0: -80, 0.5: -80, 3.5: 80, 4: 80}
    song = ardour.make_song("Gyre", sound.write(tmp_path / "voice.wav", voice), 4, azimuths=lane)
    bounce = ardour.bounce(song)
    windows = bounce[:, : 4 * RATE_HZ].reshape(2, -1, 480)
    left, right = np.sqrt((windows**2).mean(axis=2))
    spoken = left + right > 0.01
    seconds = (np.arange(400) + 0.5) / 100
    # The source trails the lane by the default Glide.
    drawn = np.interp(seconds - 0.03, list(lane), list(lane.values()))
    error = np.abs(sound.stereo_azimuth(left, right) - drawn)[spoken]
    print(f"{spoken.sum()} windows, worst {error.max():.2f} degrees")
    assert spoken.sum() > 200
    assert error.max() < 1
    said = np.pad(voice[0], (0, 4 * RATE_HZ))[: 4 * RATE_HZ]
    assert sound.peak_db((np.hypot(*bounce[:, : len(said)]) - np.abs(said))[4800:-4800]) < -90


def test_a_mono_track_keeps_its_level_when_the_source_is_on_the_right(ardour, tmp_path):
    recording = sound.write(tmp_path / "one.wav", sound.steady(1, 0.25))
    bounce = ardour.bounce(ardour.make_song("Gyre", recording, 1, 1, {0: 90, 1: 90}))
    assert bounce[0, 24_000] == pytest.approx(0.25, abs=1e-5)


def test_gyre_spatial_gives_sixteen_right_channels(ardour, tmp_path):
    recording = sound.write(tmp_path / "one.wav", sound.steady(1, 0.25))
    high = {"parameters": {"elevation": 25}}
    bounce = ardour.bounce(ardour.make_song("Gyre Spatial", recording, 1, 16, {0: 70, 1: 70}, high))
    expected = 0.25 * sound.ambix_gains(3, 70, 25)
    assert bounce.shape[0] == 16
    assert np.abs(bounce[:, 24_000] - expected).max() < 1e-5


def test_a_surround_bounce_visits_each_speaker_on_its_own_channel(ardour, tmp_path):
    speakers = {4: -110, 0: -30, 2: 0, 1: 30, 5: 110}
    visits = enumerate(speakers.values())
    lane = {second + part: azimuth for second, azimuth in visits for part in (0, 0.8)}
    recording = sound.write(tmp_path / "one.wav", sound.steady(5, 0.25))
    surround = {"parameters": {"layout": "5.1", "width": 0}}
    bounce = ardour.bounce(ardour.make_song("Gyre Spatial", recording, 5, 16, lane, surround))
    for second, channel in enumerate(speakers):
        gains = bounce[:, int((second + 0.7) * RATE_HZ)] / 0.25
        assert np.abs(gains - np.eye(16)[channel]).max() < 1e-4


def test_a_kick_on_another_track_ducks_a_bass_on_the_hit_and_the_track_stays_aligned(
    ardour, tmp_path
):
    hits, seconds = [14_011, 40_000, 71_777], np.arange(RATE_HZ // 4) / RATE_HZ
    kicks = np.zeros((1, 2 * RATE_HZ), np.float32)
    # Ardour lines a sidechain up with the plugin's output, so the kick must lead by the latency.
    for hit in np.array(hits) - 240:
        kicks[0, hit : hit + len(seconds)] = np.sin(350 * seconds) * np.exp(-25 * seconds) / 2
    # Noise is in step with nothing but itself, so one frame out of line would show.
    bass = sound.noise(2, 1)
    duck = json.loads((built.ROOT / "assets" / "presets" / "kick-duck.gyre").read_text())
    duck["curves"]["volume"]["points"] = [[0, 0], [0.2, 0], [0.8, 1], [1, 1]]
    files = sound.write(tmp_path / "bass.wav", bass), sound.write(tmp_path / "kick.wav", kicks)
    song = ardour.make_song("Gyre", files[0], 2, preset=duck, key=files[1])
    heard = ardour.bounce(song)[0] * np.sqrt(2)
    for hit in hits:
        print(f"{sound.peak_db(heard[hit : hit + 2400]):.1f} dB is left at {hit}")
        assert sound.peak_db(heard[hit : hit + 2400]) < -66
        for whole in [slice(hit - 4800, hit - 300), slice(hit + 12_000, hit + 16_000)]:
            assert sound.peak_db(heard[whole] - bass[0, whole]) < -100


@pytest.mark.parametrize(
    ("debugger_commands", "complaint"),
    [
        (["break ARDOUR::ExportHandler::do_export"], "The export crashed"),
        (["break GetPluginFactory", "echo signal SIGINT"], "stalled inside Gyre"),
    ],
    ids=["a stop in Ardour", "a stall in Gyre"],
)
def test_only_a_stall_of_ardours_own_is_tried_again(ardour, tmp_path, debugger_commands, complaint):
    song = ardour.make_song("Gyre", sound.write(tmp_path / "one.wav", sound.steady(1, 0.25)), 1)
    with pytest.raises(AssertionError, match=complaint):
        ardour.bounce(song, *debugger_commands)


@pytest.mark.parametrize("plugin", ["effect", "synth"])
def test_a_song_saved_by_the_first_release_sounds_as_it_did(ardour, tmp_path, plugin):
    """Beside each song is every 601st frame of that release's own bounce."""
    stored = Path(__file__).with_name("stored")
    song = unpack_stored_song(stored / f"format-1-{plugin}.ardour", tmp_path)
    then = np.array(json.loads((stored / f"format-1-{plugin}.json").read_text()))
    assert sound.peak_db(then) > -20
    difference = ardour.bounce(song)[:, ::601] - then
    # An export begins with a seek. That release took 30 ms to land, where it now takes 5.
    assert sound.peak_db(difference[:, :2]) < -60
    assert sound.peak_db(difference[:, 2:]) < -100


def test_the_synth_plays_a_midi_track_and_lets_go(ardour, tmp_path):
    left, right = ardour.bounce(ardour.make_song("Gyre Synth", one_note(tmp_path), 1.25))
    assert abs(np.flatnonzero(left)[0] - 12_000) <= 1
    assert sound.pitch_hz(left[14_000:34_000]) == pytest.approx(440, abs=0.01)
    assert sound.peak_db(right) == pytest.approx(-15, abs=0.1)
    assert not left[48_000:].any()
