"""Gyre's editor inside Ardour's own window."""

from xml.etree import ElementTree

import numpy as np
import pytest

import sound
from ardour import Ardour
from ardour_window import PLAY, STOP, ardour_window, wait_until
from sound import RATE_HZ
from window import EMPTY_PLACE, on_graph, on_rim


def test_a_drawing_marks_the_song_and_is_bounced_and_a_drag_is_written(desktop, tmp_path):
    ardour = Ardour(tmp_path / "home")
    recording = sound.write(tmp_path / "one.wav", sound.steady(4, 0.25))
    song = ardour.make_song("Gyre", recording, 4, azimuths={0: 0})

    with ardour_window(ardour, desktop["DISPLAY"], song) as daw:
        daw.write_the_first_lane()
        editor = daw.open_editor()
        editor.zoom_in()
        wait_until(editor.shows_the_curve, "Ardour makes room for the zoom")
        daw.save()
        editor.move(on_graph(0.5, 0.5))
        assert not daw.has_unsaved_changes()
        editor.double_click(on_graph(0.25, 0.2))
        wait_until(daw.has_unsaved_changes, "the drawing marks the song")
        editor.photograph(tmp_path / "drawn.png")
        daw.click(PLAY)
        editor.drag(*map(on_rim, [0, 20, 40, 60, 80]))
        daw.click(STOP)
        editor.photograph(tmp_path / "dragged.png")
        daw.save()

    [lane] = ElementTree.parse(song / "song.ardour").iterfind(".//Processor[vst3]//events")
    azimuths = np.array((lane.text or "").split()[1::2], float)
    for visited in [0, 20, 40, 60, 80]:
        assert np.abs(azimuths - visited).min() < 1.5
    gains = np.hypot(*ardour.bounce(song))[1000 : 2 * RATE_HZ] / 0.25
    assert gains.min() == pytest.approx(0.2, abs=0.01)
    assert (gains.argmin() + 1000) / RATE_HZ == pytest.approx(0.5, abs=0.02)


def test_space_starts_the_song_after_a_click_and_still_types_a_space(desktop, tmp_path):
    ardour = Ardour(tmp_path / "home")
    song = ardour.make_song("Gyre", sound.write(tmp_path / "one.wav", sound.steady(4, 0.25)), 4)

    with ardour_window(ardour, desktop["DISPLAY"], song) as daw:
        editor = daw.open_editor()
        editor.click(EMPTY_PLACE)
        editor.photograph(tmp_path / "clicked.png")
        assert not daw.is_playing()
        editor.xdotool("key space")
        wait_until(daw.is_playing, "Space starts the song")
        editor.save_preset_as("a space b")
        wait_until(daw.has_unsaved_changes, "the new name marks the song")
        assert daw.is_playing()
        editor.xdotool("key space")
        wait_until(lambda: not daw.is_playing(), "Space stops the song")
        editor.xdotool("key ctrl+s")
        wait_until(lambda: not daw.has_unsaved_changes(), "Ctrl+S saves the song")
    assert [preset.name for preset in ardour.home.rglob("*.gyre")] == ["a b.gyre"]
