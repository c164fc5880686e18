"""DawDreamer and pedalboard are both built on JUCE, which wraps a VST3's state in XML."""

import ctypes
import mmap
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import dawdreamer
import numpy as np
import pedalboard

import built
from sound import RATE_HZ, Audio

DIGITS = ".ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+"
IEM = Path("/usr/lib/lxvst/iem.at")


def wrap(state: bytes) -> bytes:
    number = int.from_bytes(state, "little")
    digits = "".join(DIGITS[number >> bit & 63] for bit in range(0, 8 * len(state), 6))
    xml = f"<VST3PluginState><IComponent>{len(state)}.{digits}</IComponent></VST3PluginState>"
    return b"VC2!" + struct.pack("<I", len(xml)) + xml.encode() + b"\0"


def unwrap(blob: bytes) -> bytes:
    size, digits = re.findall(rb"<IComponent>(\d+)\.(.*?)</IComponent>", blob)[0]
    number = sum(DIGITS.index(chr(digit)) << 6 * place for place, digit in enumerate(digits))
    return number.to_bytes(int(size), "little")


def in_pedalboard(preset: dict | None = None, name: str = "Gyre") -> pedalboard.VST3Plugin:
    plugin = pedalboard.load_plugin(str(built.VST3), plugin_name=name)
    if preset is not None:
        plugin.raw_state = wrap(built.state_holding(preset))
    return plugin


@contextmanager
def spatial_first() -> Iterator[None]:
    """Has the loaded library list Gyre Spatial first, as DawDreamer takes no other place.

    It swaps the factory's three methods that describe a class, in this process alone.
    """
    library = ctypes.CDLL(str(next(built.VST3.rglob("*.so"))))
    library.GetPluginFactory.restype = ctypes.POINTER(ctypes.POINTER(ctypes.c_void_p))
    table = library.GetPluginFactory()[0]
    start = ctypes.addressof(table.contents)
    page, writable = ctypes.c_void_p(start & -mmap.PAGESIZE), mmap.PROT_READ | mmap.PROT_WRITE
    assert ctypes.CDLL(None).mprotect(page, start % mmap.PAGESIZE + 80, writable) == 0
    method = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)
    kept = {slot: table[slot] for slot in (5, 7, 8)}

    def shifted(own: int) -> object:
        return method(lambda this, index, info: method(own)(this, (index + 1) % 3, info))

    swapped = {slot: shifted(own) for slot, own in kept.items()}
    try:
        for slot, own in swapped.items():
            table[slot] = ctypes.cast(own, ctypes.c_void_p)
        yield
    finally:
        for slot, own in kept.items():
            table[slot] = own


class Dreamer:
    """A chain of plugins in DawDreamer."""

    def __init__(self, *paths: Path, block_frames: int = 256) -> None:
        self.engine = dawdreamer.RenderEngine(RATE_HZ, block_frames)
        self.plugins = [
            self.engine.make_plugin_processor(f"plugin {index}", str(path))
            for index, path in enumerate(paths)
        ]

    def index(self, name: str, plugin: int = 0) -> int:
        listed = self.plugins[plugin].get_parameters_description()
        return next(parameter["index"] for parameter in listed if parameter["name"] == name)

    def set(self, name: str, fraction: float, plugin: int = 0) -> None:
        self.plugins[plugin].set_parameter(self.index(name, plugin), fraction)

    def automate(self, name: str, fractions: np.ndarray) -> None:
        self.plugins[0].set_automation(self.index(name), fractions.astype(np.float32))

    def load_preset(self, preset: dict, scratch: Path) -> None:
        (scratch / "state").write_bytes(wrap(built.state_holding(preset)))
        self.plugins[0].load_state(str(scratch / "state"))

    def preset(self, scratch: Path) -> dict:
        self.plugins[0].save_state(str(scratch / "state"))
        return built.preset_in(unwrap((scratch / "state").read_bytes()))

    def render(self, audio: Audio) -> Audio:
        chain = [self.engine.make_playback_processor("input", audio), *self.plugins]
        feeds = [[], *([processor.get_name()] for processor in chain)]
        assert self.engine.load_graph(list(zip(chain, feeds, strict=False)))
        assert self.engine.render(audio.shape[1] / RATE_HZ)
        return self.engine.get_audio()
