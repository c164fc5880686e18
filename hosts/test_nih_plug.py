"""The nih-plug build in outside hosts, against the direct one."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

import built
import sound
from ardour import Ardour, unpack_stored_song
from ardour_window import ardour_window
from juce import Dreamer
from sound import RATE_HZ
from window import on_graph, on_rim

STORED_SONGS = sorted(Path(__file__).with_name("stored").glob("*.ardour"))


@pytest.fixture(scope="module")
def direct(tmp_path_factory):
    return Ardour(tmp_path_factory.mktemp("direct"))


@pytest.fixture(scope="module")
def framework(tmp_path_factory):
    return Ardour(tmp_path_factory.mktemp("framework"), built.NIH_PLUG / "Gyre.vst3")


def test_only_the_second_build_holds_the_framework():
    [direct], [framework] = (own.glob("*.vst3/**/*.so") for own in (built.BUNDLES, built.NIH_PLUG))
    assert b"nice_plug" in framework.read_bytes()
    assert b"nice_plug" not in direct.read_bytes()


@pytest.mark.parametrize("host", ["clap", "vst3"])
def test_it_equals_the_direct_build_in_the_strict_hosts(desktop, tmp_path, host):
    command = f"cargo test --locked --workspace --test {host} nih_plug -- --ignored"
    libraries = {"GYRE_CLAP": built.CLAP, "GYRE_VST3": built.CLAP}
    libraries["GYRE_NIH_PLUG"] = built.NIH_PLUG / "Gyre.clap"
    done = subprocess.run(
        command.split(),
        cwd=built.ROOT,
        env={**desktop, **libraries, "XDG_DATA_HOME": tmp_path},
        capture_output=True,
        text=True,
        timeout=900,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "every_stored_song_renders_alike ... ok" in done.stdout


@pytest.mark.parametrize("stored", STORED_SONGS, ids=lambda stored: stored.stem)
def test_a_stored_song_bounces_alike(direct, framework, tmp_path, stored):
    song = unpack_stored_song(stored, tmp_path)
    expected = direct.bounce(song)
    assert sound.peak_db(expected) > -20
    assert sound.peak_db(framework.bounce(song) - expected) < -100


def test_a_sidechain_and_a_latency_bounce_alike(direct, framework, tmp_path):
    kick = np.zeros((1, RATE_HZ), np.float32)
    kick[0, 20_000:21_000] = 0.5
    files = [(tmp_path / "bass.wav", sound.noise(1, 1)), (tmp_path / "kick.wav", kick)]
    bass, key = (sound.write(*file) for file in files)
    duck = json.loads((built.ROOT / "assets" / "presets" / "kick-duck.gyre").read_text())
    # On a mono track the framework clears the buffer that Ardour keeps the sidechain in.
    song = direct.make_song("Gyre", bass, 1, preset=duck, key=key, inputs=2)
    expected = direct.bounce(song)
    assert sound.peak_db(expected[:, 20_500:21_000]) < sound.peak_db(expected[:, :19_000]) - 10
    assert sound.peak_db(framework.bounce(song) - expected) < -100


def test_dawdreamer_renders_alike(tmp_path):
    def render(bundles: Path) -> sound.Audio:
        host = Dreamer(bundles / "Gyre.vst3")
        host.load_preset({"parameters": {"spin": 1, "gain": -6}}, tmp_path)
        return host.render(sound.noise(1))

    expected = render(built.BUNDLES)
    assert sound.peak_db(expected - sound.noise(1)) > -20
    assert sound.peak_db(render(built.NIH_PLUG) - expected) < -120


def test_a_drawing_and_a_drag_survive_saving_and_open_in_both_builds(
    direct, framework, desktop, tmp_path
):
    recording = sound.write(tmp_path / "one.wav", sound.steady(4, 0.25))
    song = framework.make_song("Gyre", recording, 4)
    with ardour_window(framework, desktop["DISPLAY"], song) as daw:
        editor = daw.open_editor()
        editor.drag(*map(on_rim, [0, 20, 40, 60]))
        daw.save()
        # This build cannot tell Ardour of a drawing, so the second save is of an unmarked song.
        editor.double_click(on_graph(0.25, 0.2))
        editor.photograph(tmp_path / "drawn.png")
        daw.save()

    for ardour in framework, direct:
        left, right = ardour.bounce(song)[:, 1000 : 2 * RATE_HZ]
        gains = np.hypot(left, right) / 0.25
        assert gains.min() == pytest.approx(0.2, abs=0.01)
        assert (gains.argmin() + 1000) / RATE_HZ == pytest.approx(0.5, abs=0.02)
        assert sound.stereo_azimuth(left, right)[-1] == pytest.approx(60, abs=1.5)
