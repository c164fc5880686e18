"""Gyre's CLAP in Qtractor, heard at its master bus."""

import time

import numpy as np
import pytest

from ardour_window import wait_until
from qtractor import Qtractor, qtractor
from qtractor_song import NOTE_HZ, TONE_HZ, TONE_LEVEL, Track, make_song, saved_presets
from sound import RATE_HZ
from window import Window, on_rim

# In the editor's own pixels.
EQ_TAB, FILTER_LIST, LINEAR_PHASE = np.array([[1110, 72], [600, 522], [614, 581]])
CUT_OF_12_DB_AT_THE_TONE = np.array([890, 407])

SECOND_HALF_S = 150
LEFT, RIGHT = np.eye(2)
NOTE_LEVEL = 0.25


def changing_sides(first: float) -> dict[int, float]:
    """It also moves a little every second, as Qtractor loses a value that it queues in a block."""
    return {
        second: (first if second < SECOND_HALF_S else -first) + 3 * (second % 2)
        for second in range(2 * SECOND_HALF_S)
    }


def choose_linear_phase(editor: Window) -> None:
    for point in EQ_TAB, FILTER_LIST, LINEAR_PHASE:
        editor.move(point)
        editor.xdotool("click 1 sleep 1")


def wait_to_hear(daw: Qtractor, tone: np.ndarray, note: np.ndarray) -> None:
    """Waits for the left and right levels of both tracks, as Qtractor seeks in its own time."""
    wanted, deadline = np.column_stack([tone, note]), time.monotonic() + 60
    while True:
        spectrum = np.abs(np.fft.rfft(daw.listen(1), RATE_HZ)) / (RATE_HZ / 2)
        levels = spectrum[:, [TONE_HZ, NOTE_HZ]]
        if levels == pytest.approx(wanted, abs=0.015):
            return
        assert time.monotonic() < deadline, f"heard\n{levels.round(3)}\nand not\n{wanted}"


def assert_the_tracks_change_sides(daw: Qtractor, eq_gain: float) -> None:
    # At the side, both of the tone's channels are in one speaker.
    tone_level = 2 * TONE_LEVEL * eq_gain
    daw.play_from(0)
    wait_to_hear(daw, tone_level * LEFT, NOTE_LEVEL * RIGHT)
    daw.play_from(SECOND_HALF_S)
    wait_to_hear(daw, tone_level * RIGHT, NOTE_LEVEL * LEFT)


def test_both_plugins_follow_their_lanes_and_a_linear_phase_cut_is_saved(desktop, tmp_path):
    song = make_song(
        tmp_path / "song",
        Track(azimuths=changing_sides(-90)),
        Track(is_synth=True, preset={"name": "Mine"}, azimuths=changing_sides(90)),
    )
    with qtractor(desktop, song) as daw:
        editor = daw.open_editor()
        choose_linear_phase(editor)
        editor.double_click(CUT_OF_12_DB_AT_THE_TONE)
        daw.close_editor()
        assert_the_tracks_change_sides(daw, eq_gain=10 ** (-12 / 20))
        daw.stop()
        daw.save()

    effect, synth = saved_presets(song)
    assert (effect["parameters"]["eq"], synth["name"]) == ("linear-phase", "Mine")
    with qtractor(desktop, song) as daw:
        assert_the_tracks_change_sides(daw, eq_gain=10 ** (-12 / 20))


def test_each_edit_marks_the_song_and_is_saved_though_nothing_has_played(desktop, tmp_path):
    song = make_song(tmp_path / "song", Track())
    with qtractor(desktop, song) as daw:
        editor = daw.open_editor()
        assert not daw.has_unsaved_changes()
        choose_linear_phase(editor)
        wait_until(daw.has_unsaved_changes, "linear phase marks the song")
        daw.save()
        editor.drag(*map(on_rim, [0, 30, 60]))
        wait_until(daw.has_unsaved_changes, "the drag marks the song")
        daw.save()
        assert not daw.is_playing()
    assert saved_presets(song)[0]["parameters"]["azimuth"] == pytest.approx(60, abs=1.5)
