"""One small head, stored in each way that SOFA and HDF5 allow, always sounds the same."""

import re

import h5py
import numpy as np
import pytest

import built
import sound

PLACES = np.array([(left, up, 1.5) for up in (-40, 0, 40) for left in range(0, 360, 30)], float)


def cartesian(places):
    left, up = np.radians(places[:, :2].T)
    axes = [np.cos(left) * np.cos(up), np.sin(left) * np.cos(up), np.sin(up)]
    return (places[:, 2] * axes).T


def responses(places):
    """The left ear is louder by 12 dB on the left, and by 3 dB more overhead or in front."""
    lean_db = cartesian(places) / places[:, 2:] @ [3, 12, 3]
    taps = np.zeros((len(places), 2, 32))
    taps[:, :, 8] = 10 ** (np.outer(lean_db, [1, -1]) / 40)
    return taps


def write(
    path, sources=PLACES, taps=None, kind=b"spherical", units=b"degree, degree, metre", **more
):
    with h5py.File(path, "w", **more.get("file", {})) as file:
        file.attrs.update({"Conventions": np.bytes_("SOFA"), "DataType": "FIR"})
        file.attrs.update(more.get("attributes", {}))
        taps = responses(PLACES) if taps is None else taps
        file.create_dataset("Data.IR", data=taps, **more.get("storage", {}))
        file["Data.SamplingRate"] = [48_000]
        file["SourcePosition"] = sources
        text = np.bytes_ if isinstance(kind, bytes) else str
        file["SourcePosition"].attrs.update({"Type": text(kind), "Units": np.bytes_(units)})
        for name, point in more.get("listener", {}).items():
            file["Listener" + name] = [point]
    return path


def with_nearer(places):
    """A second set, whose ears are the wrong way round."""
    taps = np.concatenate([responses(places)[:, ::-1], responses(PLACES)])
    return {"sources": np.concatenate([places, PLACES]), "taps": taps}


# The listener lies on one side, away from the middle, and looks upward.
FRONT, LEFT, UP = np.array([[0, 0.6, 0.8], [0, -0.8, 0.6], [1, 0, 0]])
FORMS = {
    "plain": {},
    "accents": {"attributes": {"Author": np.bytes_("Zoë".encode("latin-1")), "Title": "Kopfhörer"}},
    "long attribute": {"attributes": {"History": np.bytes_("x" * 9000)}},
    "dense attributes": {
        "file": {"libver": "latest"},
        "attributes": {f"A{n}": n for n in range(40)},
    },
    "user block": {"file": {"userblock_size": 512}},
    "old chunks": {"storage": {"chunks": (5, 1, 16), "compression": "gzip", "shuffle": True}},
    "new chunks": {
        "file": {"libver": "latest"},
        "storage": {"chunks": (5, 2, 32), "fletcher32": True},
    },
    "growing": {"file": {"libver": "latest"}, "storage": {"maxshape": (None, 2, None)}},
    "big-endian": {"storage": {"dtype": ">f4"}},
    "type as a string": {"kind": "Spherical"},
    "radians": {"sources": PLACES * [np.pi / 180, np.pi / 180, 1], "units": b"rad, rad, metre"},
    "turned listener": {
        "sources": cartesian(PLACES) @ [FRONT, LEFT, UP] + [1, 2, 3],
        "kind": b"cartesian",
        "units": b"metre",
        "listener": {"View": FRONT, "Up": UP, "Position": [1.0, 2, 3]},
    },
    "close distances": with_nearer(PLACES * [1, 1, 0.98]),
    "nearer, on another grid": with_nearer(PLACES * [1, 1, 0.9] + [2, 0, 0]),
    "a distance for each ring": {"sources": PLACES + np.outer(PLACES[:, 1], [0, 0, 0.004])},
}


def render(folder, sofa, *settings):
    source = sound.write(folder / "in.wav", sound.noise(0.1, 1) / 8)
    head = ["--layout", "binaural", "--sofa", sofa]
    built.gyre("render", source, folder / "out.wav", *head, *(f"--set={one}" for one in settings))
    return sound.read(folder / "out.wav")


@pytest.mark.parametrize("form", FORMS)
def test_the_ears_differ_as_the_file_says(tmp_path, form):
    sofa = write(tmp_path / "head.sofa", **FORMS[form])
    for left, up in [(90, 0), (-150, -40), (62, 0), (30, 40)]:
        ears = render(tmp_path, sofa, f"azimuth={-left}", f"elevation={up}")
        expected_db = cartesian(np.array([[left, up, 1.0]])) @ [3, 12, 3]
        heard_db = 10 * np.log10((ears[0] ** 2).sum() / (ears[1] ** 2).sum())
        assert heard_db == pytest.approx(expected_db[0], abs=0.5)


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"kind": b"polar"}, 'SourcePosition: its type is "polar"'),
        ({"sources": PLACES[:5]}, "SourcePosition: its shape"),
        ({"listener": {"View": UP, "Up": UP}}, "ListenerUp: in measurement 1"),
        ({"storage": {"compression": "lzf"}}, "Data.IR: Gyre cannot unpack"),
    ],
)
def test_a_refusal_names_the_variable_and_the_cause(tmp_path, form, words):
    with pytest.raises(AssertionError, match=re.escape(f"head.sofa, {words}")):
        render(tmp_path, write(tmp_path / "head.sofa", **form))
