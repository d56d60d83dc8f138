#!/usr/bin/python3
"""Builds each example with the command in its header, and runs it."""

import re
import shutil
import subprocess
from functools import partial
from pathlib import Path

from common import BUILD, TOP, media_folder, run_tests

EVM = "dlpsink board=dlpdlcr2000evm emulate=true"


def run(*command, keys=""):
    return subprocess.run(command, input=keys, text=True, timeout=120,
                          stdout=subprocess.PIPE, check=True).stdout


def build(name):
    source = Path(shutil.copy(TOP / "examples" / f"{name}.c", "."))
    header = source.read_text().replace("\\\n *", "")
    run("sh", "-c", re.search(r"\*   (cc .*)", header)[1])
    return f"./{name}"


def check_player(find_player):
    player = find_player()
    for sink in (EVM, "dlpsim ! fakesink sync=true"):
        said = run(player, "clip.mp4", sink, keys="g9pmfctppq")
        for line in ("led-blue = 1", "parked = true", "parked = false",
                     "video-direction = horiz", "freeze = true",
                     "curtain = black", "test-pattern = checkerboard"):
            assert line in said, said
        leds = re.search("led-enable = (.*)", said)[1].lower()
        assert "red" in leds and "blue" in leds and "green" not in leds, said

    said = run(player, "clip.mp4", "dlpsink board=pico-kit emulate=true",
               keys="p")
    assert "no parked control" in said, said
    assert subprocess.run([player, "missing.mp4", EVM], timeout=120,
                          input=b"", capture_output=True).returncode == 1


def check_fade():
    run(build("led-fade"),
        EVM + ' sync=false preview-sink="filesink location=fade.bgrx"')
    frames = Path("fade.bgrx").read_bytes()
    size = 640 * 360 * 4
    blue, green, red = (list(frames[size // 2 + 1280 + channel::size])
                        for channel in range(3))
    assert len(red) == 61 and max(green) == 0
    assert red == sorted(red, reverse=True) and blue == sorted(blue)
    assert (red[0], red[-1], blue[0], blue[-1]) == (255, 0, 0, 255)
    assert 0 < red[30] == blue[30] < 255


def check_two_projectors():
    said = run(build("two-projectors"))
    left, right = (re.findall(side + r" shows the frame of (.*)", said)
                   for side in ("left", "right"))
    assert len(set(left)) == 60 and left == right, said


def check_demo(arguments, n_frames):
    result = run(TOP / "examples/demo", *arguments).splitlines()[-1]
    frames = subprocess.check_output(
        ["ffmpeg", "-nostdin", "-v", "error", "-i", result, "-f", "rawvideo",
         "-vsync", "passthrough", "-pix_fmt", "gray", "-"])
    assert len(frames) == n_frames * 640 * 360, len(frames) / 640 / 360
    assert len(set(frames[-640 * 360:])) > 100


# The demo installs and builds, so it is run only after tests/run did both.
demos = [("its own clip", [], 120), ("a file", ["clip.mp4"], 60),
         ("a still", ["photo.png"], 150)]
if BUILD != TOP / "build" or not (BUILD / "options").exists():
    demos = []

with media_folder(seconds=2):
    run_tests([
        *((f"demo of {name}", partial(check_demo, *rest))
          for name, *rest in demos),
        ("C player", partial(check_player, lambda: build("player"))),
        ("Python player",
         partial(check_player, lambda: TOP / "examples/player.py")),
        ("LED fade", check_fade),
        ("two projectors", check_two_projectors),
    ])
