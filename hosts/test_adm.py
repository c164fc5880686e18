"""`gyre render --adm`, read and played by the EBU's renderer."""

import numpy as np
import pytest

import built
import ebu
import sound
from sound import RATE_HZ


@pytest.mark.parametrize(
    "motion",
    [["spin=0.25"], ["spin=-1", "elevation=20"], ["walk=sphere", "elevation=40", "walk_range=60"]],
)
def test_the_5_1_4_render_follows_gyres_path(tmp_path, motion):
    source = sound.write(tmp_path / "in.wav", sound.steady(4, 0.5))
    settings = [word for setting in motion for word in ("--set", setting)]
    adm, trace = tmp_path / "objects.wav", tmp_path / "trace.csv"
    assert built.gyre("render", source, adm, "--adm", "--trace", trace, *settings) == ""
    seconds, azimuths, elevations = np.loadtxt(trace, delimiter=",", skiprows=1)[::5].T
    played = sound.read(ebu.render(adm, "4+5+0")) / 2.0**30
    gains = np.delete(played, 3, axis=0)[:, np.round(seconds * RATE_HZ).astype(int)]

    # Where speakers are few, no panner has a sound where it should be. So the render is held
    # against what the same renderer does for a point that stands at each place of the path.
    places = np.column_stack([azimuths, elevations]).tolist()
    speakers, ideal = ebu.point_gains("4+5+0", places)
    miss = sound.degrees_apart(speakers @ gains, speakers @ ideal).max()
    dip_db = 10 * np.log10(np.sum(gains**2, axis=0))
    print(f"{motion}: {miss:.2f} degrees, {dip_db.min():.2f} dB")
    assert miss < 0.5
    assert np.abs(dip_db).max() < 0.25


def test_a_stereo_file_with_a_size_is_taken_and_its_name_stays_text(tmp_path):
    name = 'Ré & "<b>\x07 ]]>'
    source = sound.write(tmp_path / f"{name}.wav", sound.steady(0.10002, 0.5, 0.25))
    built.gyre("render", source, tmp_path / "point.wav", "--adm")
    built.gyre("render", source, tmp_path / "wide.wav", "--adm", "--set", "size=100")
    code = "import ear.fileio as io\nwith io.openBw64Adm(given) as file:\n"
    code += "  result = [own.audioObjectName for own in file.adm.audioObjects]"
    names = ebu.evaluate(code, str(tmp_path / "point.wav"))
    assert names == [f'Ré & "<b>  ]]> {side}' for side in ["left", "right"]]

    point, wide = (
        sound.read(ebu.render(tmp_path / file, "4+5+0"))[:, 2400] / 2.0**31
        for file in ["point.wav", "wide.wav"]
    )
    assert point == pytest.approx([0.5, 0.25, *[0] * 8], abs=1e-4)
    assert np.delete(wide, 3).min() > 0.1
