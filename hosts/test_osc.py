"""OSC from a client that is not ours. Every packet goes to a loopback port that the test picked."""

import json
import socket
import time
from xml.etree import ElementTree

import numpy as np
import pedalboard
import pytest
from pythonosc import osc_message, udp_client

import built
import sound
from ardour import Ardour
from ardour_window import PLAY, STOP, ardour_window, wait_until
from juce import IEM, Dreamer, in_pedalboard, wrap
from sound import RATE_HZ


class Console:
    def __init__(self, replies: socket.socket) -> None:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.replies = replies
        self.client = udp_client.SimpleUDPClient("127.0.0.1", self.port)

    def state(self, **parameters: object) -> bytes:
        preset = {"format": 2, "parameters": {"osc_port": self.port, **parameters}}
        state = json.loads(built.state_holding(preset))
        state["fields"]["osc"] = json.dumps({"reply": self.replies.getsockname()[1]})
        return json.dumps(state).encode()

    def ask(self, address: str) -> list:
        self.client.send_message(address, [])
        reply = osc_message.OscMessage(self.replies.recv(1024))
        assert reply.address == address
        return reply.params

    def port_is_free(self) -> bool:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
            try:
                probe.bind(("127.0.0.1", self.port))
            except OSError:
                return False
            return True


@pytest.fixture
def console(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as replies:
        replies.bind(("127.0.0.1", 0))
        replies.settimeout(10)
        yield Console(replies)


def test_32_instances_on_one_port_go_to_32_places(console, monkeypatch):
    # pedalboard would take two seconds over each instance to list its parameters' values.
    monkeypatch.setattr(pedalboard.VST3Plugin, "__set_initial_parameter_values__", lambda *_: None)
    monkeypatch.setattr(pedalboard.VST3Plugin, "__setattr__", object.__setattr__)
    rng = np.random.default_rng(1)
    plugins = {}
    for number in map(int, rng.permutation(32) + 1):
        plugins[number] = in_pedalboard(name="Gyre Spatial")
        plugins[number].raw_state = wrap(console.state(osc_object=number, width=0, layout="ambi1"))
        # The first call sets the bus, for which pedalboard may load the plugin afresh.
        plugins[number](sound.steady(0.01, 0, 0, 0, 0), RATE_HZ, reset=False)
    places = {number: [90 + 11.25 * (number - 1), 2.0 * (number - 1)] for number in plugins}
    for number, (left, up) in places.items():
        console.client.send_message(f"/adm/obj/{number}/aed", [(left + 180) % 360 - 180, up, 1.0])
    assert console.ask("/adm/obj/1/azim") == [90]

    for number in map(int, rng.permutation(32) + 1):
        assert not console.port_is_free()
        heard = plugins.pop(number)(sound.steady(0.25, 1, 0, 0, 0), RATE_HZ, reset=False)[:, -1]
        left, up = places[number]
        assert heard / heard[0] == pytest.approx(sound.ambix_gains(1, -left, up), abs=1e-5)
        if number == 1:
            assert heard[1] / heard[0] == pytest.approx(1), "Y points to the left"
    assert console.port_is_free()


def test_ardour_writes_the_moves_as_automation_with_the_editor_closed(console, desktop, tmp_path):
    ardour = Ardour(tmp_path / "home")
    recording = sound.write(tmp_path / "one.wav", sound.steady(4, 0.25))
    preset = {"parameters": {"osc_object": 1, "osc_port": console.port}}
    song = ardour.make_song("Gyre", recording, 4, azimuths={0: 0}, preset=preset)
    with ardour_window(ardour, desktop["DISPLAY"], song) as daw:
        wait_until(lambda: not console.port_is_free(), "Gyre listens")
        daw.write_the_first_lane()
        daw.click(PLAY)
        for left in [20.0, 40.0, 60.0, -80.0]:
            console.client.send_message("/adm/obj/1/azim", left)
            time.sleep(0.4)
        daw.click(STOP)
        daw.save(editor_is_open=False)

    [lane] = ElementTree.parse(song / "song.ardour").iterfind(".//Processor[vst3]//events")
    azimuths = np.array((lane.text or "").split()[1::2], float)
    for visited in [-20, -40, -60, 80]:
        assert np.abs(azimuths - visited).min() < 0.01


def test_the_stored_rotations_are_scene_rotators():
    """The plugin's own tests turn the head by these, in real time, which this host cannot."""
    stored = built.ROOT / "plugin/tests/remote/scene-rotator.json"
    for case in json.loads(stored.read_text()):
        if "ypr" in case:
            names, fractions = (
                ["Yaw Angle", "Pitch Angle", "Roll Angle"],
                np.array(case["ypr"]) / 360,
            )
        else:
            names = [f"Quaternion {part}" for part in "WXYZ"]
            fractions = np.array(case["quaternions"]) / 2
        host = Dreamer(IEM / "libSceneRotator.so")
        for name, fraction in zip(names, fractions + 0.5, strict=True):
            host.set(name, fraction)
        source = np.pad(sound.ambix_gains(1, *case["source"]), (0, 60))
        _, left, up, front = host.render(sound.steady(0.1, *source))[:4, -1]
        assert [front, left, up] == pytest.approx(case["heard"], abs=1e-5)
