"""Test signals and measurements. Audio is an array of channels."""

import subprocess
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal, special
from scipy.io import wavfile

RATE_HZ = 48_000
Audio = NDArray[np.float32]


def noise(seconds: float, channels: int = 2) -> Audio:
    shape = (channels, round(seconds * RATE_HZ))
    return np.random.default_rng(1).uniform(-0.5, 0.5, shape).astype(np.float32)


def steady(seconds: float, *levels: float) -> Audio:
    """A constant in each channel, so that what comes out is the gain."""
    return np.outer(levels, np.ones(round(seconds * RATE_HZ))).astype(np.float32)


def speech(scratch: Path) -> Audio:
    words = "I begin on your left, pass in front of you, and finish on your right."
    subprocess.run(["espeak-ng", "-w", scratch / "said.wav", words], check=True)
    rate_hz, samples = wavfile.read(scratch / "said.wav")
    return signal.resample_poly(samples / 65_536, RATE_HZ, rate_hz)[None].astype(np.float32)


def read(path: Path) -> Audio:
    with warnings.catch_warnings(action="ignore", category=wavfile.WavFileWarning):
        return np.atleast_2d(wavfile.read(path)[1].T)


def write(path: Path, audio: Audio, rate_hz: int = RATE_HZ) -> Path:
    wavfile.write(path, rate_hz, audio.T)
    return path


def peak_db(audio: NDArray) -> float:
    return float(20 * np.log10(np.abs(audio).max() + 1e-30))


def pitch_hz(samples: NDArray) -> float:
    """From the slope of a single tone's phase."""
    phase = np.unwrap(np.angle(signal.hilbert(samples * signal.windows.hann(len(samples)))))
    middle = phase[len(phase) // 4 : -len(phase) // 4]
    return float(np.polyfit(np.arange(len(middle)), middle, 1)[0] * RATE_HZ / (2 * np.pi))


def stereo_azimuth(left: NDArray, right: NDArray) -> NDArray:
    """The degrees, between -90 and 90, at which the stereo law gives these two levels."""
    return np.degrees(np.arcsin(np.clip(np.arctan2(right, left) * 4 / np.pi - 1, -1, 1)))


def ambix_gains(order: int, azimuth_degrees: float, elevation_degrees: float) -> NDArray:
    """ACN and SN3D from Legendre functions, for a clockwise azimuth."""
    azimuth, height = np.radians(-azimuth_degrees), np.sin(np.radians(elevation_degrees))

    def gain(degree: int, index: int) -> float:
        m = abs(index)
        ratio = special.factorial(degree - m) / special.factorial(degree + m)
        legendre = (-1) ** m * special.lpmv(m, degree, height)
        around = np.sin(m * azimuth) if index < 0 else np.cos(m * azimuth)
        return np.sqrt((2 - (m == 0)) * ratio) * legendre * around

    return np.array([gain(n, m) for n in range(order + 1) for m in range(-n, n + 1)])


def degrees_apart(one: NDArray, other: NDArray) -> NDArray:
    """Between the columns of two arrays of vectors."""
    sines = np.linalg.norm(np.cross(one, other, axis=0), axis=0)
    return np.degrees(np.arctan2(sines, np.sum(one * other, axis=0)))
