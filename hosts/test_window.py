"""The real window inside a host, worked with the mouse."""

import json
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import built
import sound
from sound import RATE_HZ
from window import Window, on_graph, on_rim


@contextmanager
def editor(desktop, scratch, scale):
    environment = {**desktop, "HOME": str(scratch)}
    resources = ["xprop", "-root", "-format", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER"]
    subprocess.run([*resources, f"Xft.dpi: {96 * scale:.0f}\n"], env=desktop, check=True)
    script = Path(__file__).with_name("editing_host.py")
    with subprocess.Popen([sys.executable, script, scratch], env=environment) as host:
        try:
            window = Window(environment, scale)
            yield window
            window.xdotool("key alt+F4")
            assert host.wait(60) == 0
        finally:
            host.kill()
            subprocess.run([*resources, ""], env=desktop, check=True)


@pytest.mark.parametrize("scale", [1, 1.5, 2])
def test_what_is_drawn_and_dragged_in_the_window_is_heard(desktop, tmp_path, scale):
    with editor(desktop, tmp_path, scale) as window:
        window.double_click(on_graph(0.5, 0.6))
        window.drag(on_graph(0.5, 0.6), on_graph(0.4, 0.4), on_graph(0.25, 0.2))
        window.drag(*map(on_rim, [0, 60, 120, 170, 190, 210]))
        window.photograph(tmp_path / "window.png")

    preset = json.loads((tmp_path / "after.gyre").read_text())
    assert preset["parameters"]["azimuth"] == pytest.approx(-150, abs=1)
    assert np.hypot(*sound.read(tmp_path / "before.wav")) == pytest.approx(1, abs=1e-5)
    left, right = sound.read(tmp_path / "after.wav")
    gains = np.hypot(left, right)
    assert gains.min() == pytest.approx(0.2, abs=0.01)
    assert gains.argmin() / RATE_HZ == pytest.approx(0.5, abs=0.01)
    assert gains[-1] == pytest.approx(1, abs=0.001)
    assert sound.stereo_azimuth(left, right)[-1] == pytest.approx(-30, abs=1)


@pytest.mark.parametrize(("host", "count"), [("clap", 7), ("vst3", 6)])
def test_the_editor_in_the_strict_hosts(desktop, tmp_path, host, count):
    command = f"cargo test --locked --workspace --test {host} window -- --ignored --test-threads 1"
    library = str(built.CLAP)
    environment = {**desktop, "GYRE_CLAP": library, "GYRE_VST3": library}
    environment["XDG_DATA_HOME"] = str(tmp_path)
    done = subprocess.run(
        [*command.split(), "--nocapture"],
        cwd=built.ROOT,
        env=environment,
        capture_output=True,
        text=True,
        timeout=900,
        check=False,
    )
    print(done.stdout)
    assert done.returncode == 0, done.stderr
    assert f"{count} passed" in done.stdout
