#!/usr/bin/python3
"""Measures the dithers of dlpformat beside their peers: see docs/dither.md.

With --pictures it also remakes docs/images/dither-*.png. It fails if blue
noise over 8 frames, or error diffusion on one, falls behind.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

IMAGES = Path(__file__).resolve().parents[2] / "docs" / "images"
SIZE = 256
SIGMA = 1.5
MARGIN = 8


def to_light(value):
    curve = ((value + 0.055) / 1.055) ** 2.4
    return np.where(value > 0.04045, curve, value / 12.92)


def to_value(light):
    curve = 1.055 * light ** (1 / 2.4) - 0.055
    return np.where(light > 0.0031308, curve, light * 12.92)


def draw_scene():
    """A lit ball on a checked floor, under a graded sky."""
    y, x = np.mgrid[0:SIZE, 0:SIZE] / SIZE - 0.5
    far = 0.5 / (np.maximum(y, 0) + 0.12)
    checks = np.tanh(4 * np.sin(9 * x * far) * np.sin(7 * far))
    shadow = 1 - 0.9 * np.exp(-((x - 0.12) / 0.3) ** 2 - (y * 12 - 3.6) ** 2)
    value = np.where(y > 0, (0.55 + 0.4 * y * checks) * shadow, 0.9 + 1.5 * y)
    front = np.sqrt(np.maximum(0.09 - x * x - y * y, 0))
    lit = np.clip((front - x - y) / 0.52, 0, 1)
    return to_light(np.where(front > 0, 0.08 + 0.92 * lit**1.5, value))


def draw_dark_ramp():
    """From black to the sRGB code 48."""
    return to_light(np.tile(np.linspace(0, 48 / 255, SIZE), (SIZE, 1)))


def launch(samples, description):
    with tempfile.NamedTemporaryFile() as file:
        file.write(samples.round().astype(">u2").tobytes())
        file.flush()
        words = (
            f"! rawvideoparse format=gray16-be width={SIZE} height={SIZE} "
            f"! {description} ! fdsink"
        ).split()
        source = ["gst-launch-1.0", "-q", "filesrc", f"location={file.name}"]
        return subprocess.check_output(source + words)


def dlpformat(dither, n_frames=1):
    def run(light, depth):
        data = launch(
            light * 65535,
            f"imagefreeze num-buffers={n_frames} ! dlpformat degamma=none "
            f"dither={dither} depth={depth}",
        )
        bits = np.unpackbits(np.frombuffer(data, np.uint8))
        planes = bits.reshape(n_frames, depth, SIZE, SIZE).mean(0)
        return np.tensordot(2.0 ** np.arange(depth)[::-1], planes, 1)

    return run


# The peers have no output of a few bits. They get the light scaled so that
# their steps are our levels, with as many bits below as they can use.
def videoconvert(dither, step):
    def run(light, depth):
        unit = min(step, 65536 >> depth)
        data = launch(
            light * (2**depth - 1) * unit,
            f"videoconvert dither={dither} dither-quantization={unit} "
            "! video/x-raw,format=GRAY16_LE",
        )
        return np.frombuffer(data, "<u2").reshape(SIZE, SIZE) / unit

    return run


def zscale(light, depth):
    samples = (light * (2**depth - 1) * 256).round().astype("<u2")
    data = subprocess.check_output(
        f"ffmpeg -v error -f rawvideo -pix_fmt gray16le -s {SIZE}x{SIZE} -i - "
        "-vf zscale=rin=full:r=full:dither=ordered,format=gray "
        "-f rawvideo -".split(),
        input=samples.tobytes(),
    )
    return np.frombuffer(data, np.uint8).reshape(SIZE, SIZE)


METHODS = {
    "none": ("`dither=none`", dlpformat("none")),
    "bayer": ("`dither=bayer`", dlpformat("bayer")),
    "bayer-8": ("`dither=bayer`, 8 frames", dlpformat("bayer", 8)),
    "blue": ("`dither=blue-noise`", dlpformat("blue-noise")),
    "blue-8": ("`dither=blue-noise`, 8 frames", dlpformat("blue-noise", 8)),
    "diffusion": ("`dither=error-diffusion`", dlpformat("error-diffusion")),
    "peer-bayer": ("`videoconvert`, Bayer", videoconvert("bayer", 256)),
    "peer-floyd": (
        "`videoconvert`, Floyd-Steinberg",
        videoconvert("floyd-steinberg", 1024),
    ),
    "peer-zscale": ("`zscale`, ordered", zscale),
}
SHOWN = ["none", "peer-bayer", "peer-floyd", "blue", "blue-8", "diffusion"]


def measure(duty, light):
    offsets = np.arange(-MARGIN, MARGIN + 1)
    bell = np.exp(-(offsets**2) / (2 * SIGMA**2))
    error = duty - light
    for axis in (0, 1):
        error = np.apply_along_axis(
            np.convolve, axis, error, bell / bell.sum(), "valid"
        )
    return -10 * np.log10(np.mean(error**2))


def save_row(duties, name):
    tiles = [np.pad(to_value(d), 2, constant_values=1) for d in duties]
    rows = np.vstack([np.hstack(tiles[:3]), np.hstack(tiles[3:])])
    subprocess.run(
        "ffmpeg -v error -y -f rawvideo -pix_fmt gray -s".split()
        + ["{1}x{0}".format(*rows.shape), "-i", "-", str(IMAGES / name)],
        input=(255 * rows).round().astype(np.uint8).tobytes(),
        check=True,
    )


def main():
    scene, ramp = draw_scene(), draw_dark_ramp()
    cases = [(f"Depth {depth}", scene, depth) for depth in (1, 2, 4, 6)]
    cases += [(f"Dark ramp, {depth}", ramp, depth) for depth in (4, 8)]
    duties, scores = {}, {}

    print("| dB, higher is better |", " | ".join(c[0] for c in cases), "|")
    print("|---|" + "--:|" * len(cases))
    for key, (title, run) in METHODS.items():
        duties[key] = [run(light, d) / (2**d - 1) for _, light, d in cases]
        scores[key] = np.array(
            [measure(duty, case[1]) for duty, case in zip(duties[key], cases)]
        )
        print(f"| {title} |", " | ".join(f"{s:.1f}" for s in scores[key]), "|")

    if "--pictures" in sys.argv:
        save_row([duties[key][0] for key in SHOWN], "dither-1.png")
        save_row([duties[key][4][:96] for key in SHOWN], "dither-dark.png")

    peers = np.max([scores[key] for key in scores if "peer" in key], 0)
    if any(scores["blue-8"] <= peers):
        sys.exit("Blue noise over 8 frames does not beat every peer.")
    if any(scores["diffusion"] < scores["peer-floyd"]):
        sys.exit("Error diffusion does not match Floyd-Steinberg.")


if __name__ == "__main__":
    main()
