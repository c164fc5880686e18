"""Songs in Qtractor's format, with Gyre's CLAP on every track."""

import base64
import struct
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

import built
import sound
from sound import RATE_HZ

LENGTH_S = 300
TONE_HZ, TONE_LEVEL = 1000, 0.25
NOTE, NOTE_HZ = 69, 440
# At 120 bpm, with 960 ticks a beat.
TICKS_PER_S = 1920
AZIMUTH_CONTROLLER = 1


@dataclass
class Track:
    """The effect's track plays a tone, and the synth's repeats a note."""

    is_synth: bool = False
    preset: dict = field(default_factory=dict)
    # An automation lane. Each azimuth holds from its time in seconds until the next.
    azimuths: dict[int, float] = field(default_factory=dict)


def make_song(folder: Path, *tracks: Track) -> Path:
    folder.mkdir(parents=True)
    cycles = np.arange(LENGTH_S * RATE_HZ) % RATE_HZ * TONE_HZ / RATE_HZ
    tone = np.round(TONE_LEVEL * 32768 * np.sin(2 * np.pi * cycles)).astype(np.int16)
    sound.write(folder / "tone.wav", tone[None])
    notes = {}
    for start in range(0, LENGTH_S * TICKS_PER_S, TICKS_PER_S):
        notes |= {start: [0x90, NOTE, 127], start + TICKS_PER_S - 1: [0x80, NOTE, 0]}
    write_midi(folder / "notes.mid", notes)
    elements = [track_xml(track, folder / f"lane-{n}.mid") for n, track in enumerate(tracks)]
    song = folder / "song.qtr"
    song.write_text(f"""<!DOCTYPE qtractorSession>
<session name="song">
  <properties>
    <directory>{folder}</directory><sample-rate>{RATE_HZ}</sample-rate>
    <tempo>120</tempo><ticks-per-beat>960</ticks-per-beat>
  </properties>
  <devices>
    <audio-engine>
      <audio-bus name="Master" mode="duplex"><channels>2</channels></audio-bus>
    </audio-engine>
    <midi-engine><midi-bus name="Master" mode="duplex"/></midi-engine>
  </devices>
  <tracks>{"".join(elements)}</tracks>
</session>""")
    return song


def track_xml(track: Track, lane_file: Path) -> str:
    kind, file, index = ("midi", "notes.mid", 2) if track.is_synth else ("audio", "tone.wav", 0)
    state = built.state_holding(track.preset)
    state = struct.pack("<Q", len(state)) + state
    # As Qt's qCompress has it.
    packed = base64.b64encode(struct.pack(">I", len(state)) + zlib.compress(state)).decode()
    return f"""
<track name="{kind}" type="{kind}">
  <properties><input-bus>Master</input-bus><output-bus>Master</output-bus></properties>
  <clips><clip name="{file}">
    <properties><start>0</start><length>{LENGTH_S * RATE_HZ}</length></properties>
    <{kind}-clip><filename>{file}</filename><track-channel>0</track-channel></{kind}-clip>
  </clip></clips>
  <plugins><plugin type="CLAP">
    <filename>{built.CLAP}</filename><index>{index}</index><activated>1</activated>
    <configs><config key="state">{packed}</config></configs>
    {lane_xml(track.azimuths, lane_file) if track.azimuths else ""}
  </plugin></plugins>
</track>"""


def lane_xml(azimuths: dict[int, float], file: Path) -> str:
    """Qtractor keeps a lane in a MIDI file, as a controller."""
    moves = {
        seconds * TICKS_PER_S: [0xB0, AZIMUTH_CONTROLLER, round((azimuth + 180) / 360 * 127)]
        for seconds, azimuth in azimuths.items()
    }
    write_midi(file, moves)
    return f"""
<curve-file><filename>{file.name}</filename><curve-items>
  <curve-item name="Azimuth" index="0" mode="Hold">
    <type>CONTROLLER</type><channel>0</channel><param>{AZIMUTH_CONTROLLER}</param>
    <process>1</process>
  </curve-item>
</curve-items></curve-file>"""


def write_midi(path: Path, messages: dict[int, list[int]]) -> None:
    """One track, from each message's tick, in order."""
    events, last_tick = b"", 0
    for tick, message in messages.items():
        wait, last_tick = tick - last_tick, tick
        leading = [wait >> shift & 127 | 128 for shift in (21, 14, 7) if wait >> shift]
        events += bytes([*leading, wait & 127, *message])
    events += b"\x00\xff\x2f\x00"
    header = struct.pack(">4sIHHH", b"MThd", 6, 0, 1, TICKS_PER_S // 2)
    path.write_bytes(header + struct.pack(">4sI", b"MTrk", len(events)) + events)


def saved_presets(song: Path) -> list[dict]:
    """Each track's preset document."""
    states = ElementTree.parse(song).iterfind(".//track//config[@key='state']")
    unpacked = [zlib.decompress(base64.b64decode(state.text or "")[4:]) for state in states]
    return [built.preset_in(state[8:]) for state in unpacked]
