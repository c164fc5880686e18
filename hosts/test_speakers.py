"""Gyre's panning beside that of the EBU's renderer."""

import numpy as np
import pytest

import built
import ebu
import sound
from sound import RATE_HZ

SECONDS = 20


@pytest.mark.parametrize(
    ("name", "system", "lfes"), [("5.1.4", "4+5+0", [3]), ("22.2", "9+10+3", [3, 9])]
)
def test_the_energy_vector_is_as_near_the_source_as_the_ebus(tmp_path, name, system, lfes):
    # A spiral that rises at a steady speed spends equal times on equal areas of the sphere.
    times = np.linspace(0, SECONDS, 2001)
    rise = np.column_stack([times, np.degrees(np.arcsin(2 * times / SECONDS - 1))])
    table, trace, output = (tmp_path / file for file in ["rise.csv", "trace.csv", "out.wav"])
    np.savetxt(table, rise, "%.4f", ",", header="time,elevation", comments="")
    source = sound.write(tmp_path / "in.wav", sound.steady(SECONDS, 0.5))
    options = ["--speakers", name, "--set", "spin=2.03", "--automation", table, "--trace", trace]
    built.gyre("render", source, output, *options)
    seconds, azimuths, elevations = np.loadtxt(trace, delimiter=",", skiprows=1)[::7].T
    ours = np.delete(sound.read(output), lfes, axis=0)[:, np.round(seconds * RATE_HZ).astype(int)]

    speakers, theirs = ebu.point_gains(system, np.column_stack([azimuths, elevations]).tolist())
    around, up = np.radians(azimuths), np.radians(elevations)
    sources = np.array([np.sin(around) * np.cos(up), np.cos(around) * np.cos(up), np.sin(up)])
    for part, within in [("sphere", elevations >= -90), ("upper half", elevations >= 0)]:
        our_miss, their_miss = (
            sound.degrees_apart(speakers @ gains**2, sources)[within].mean()
            for gains in (ours, theirs)
        )
        print(f"{name}, {part}: Gyre {our_miss:.2f} degrees, the EBU's {their_miss:.2f}")
        assert our_miss < their_miss + 1
