"""Gyre's editor inside Qtractor's own window."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from ardour_window import wait_until
from qtractor import qtractor
from qtractor_song import TONE_LEVEL, Track, make_song, saved_presets
from window import EMPTY_PLACE


def leave_jacks_transport(song: Path) -> None:
    """While it follows JACK, Qtractor now and then takes back a Space in its own window too."""
    document = ElementTree.parse(song)
    [engine] = document.iter("audio-engine")
    control = ElementTree.SubElement(engine, "audio-control")
    ElementTree.SubElement(control, "transport-mode").text = "none"
    document.write(song)


def test_space_starts_the_song_after_a_click_and_still_types_a_space(desktop, tmp_path):
    song = make_song(tmp_path / "song", Track())
    leave_jacks_transport(song)
    with qtractor(desktop, song) as daw:

        def is_playing() -> bool:
            return np.abs(daw.listen(1)).max() > TONE_LEVEL / 2

        editor = daw.open_editor()
        editor.click(EMPTY_PLACE)
        assert not is_playing()
        editor.xdotool("key space")
        wait_until(is_playing, "Space starts the song")
        editor.save_preset_as("a space b")
        wait_until(daw.has_unsaved_changes, "the new name marks the song")
        assert is_playing()
        editor.xdotool("key space")
        wait_until(lambda: not is_playing(), "Space stops the song")
        editor.xdotool("key ctrl+s")
        wait_until(lambda: not daw.has_unsaved_changes(), "Ctrl+S saves the song")
        editor.zoom_in()
        wait_until(editor.shows_the_curve, "Qtractor makes room for the zoom")
    assert saved_presets(song)[0]["name"] == "a b"
