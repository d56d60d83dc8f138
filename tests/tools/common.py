"""Shared by the scripts here, whose argument is the build folder."""

import contextlib
import os
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

TOP = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv[1]).resolve()
ELEMENTS = ("dlpformat", "dlppack", "dlpsim", "dlpsink")

for name in ("DISPLAY", "WAYLAND_DISPLAY"):
    os.environ.pop(name, None)
Gst.init(None)


def run_tests(tests):
    """Prints TAP for pairs of a name and a function."""
    print(f"1..{len(tests)}")
    for number, (name, test) in enumerate(tests, 1):
        try:
            test()
            print(f"ok {number} - {name}", flush=True)
        except Exception:
            traceback.print_exc()
            print(f"not ok {number} - {name}", flush=True)


@contextlib.contextmanager
def media_folder(seconds):
    """Works in a new folder that holds the files that the manual names."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        subprocess.run(
            f"ffmpeg -v error -f lavfi -i testsrc2=s=320x180:r=30:d={seconds}"
            " -pix_fmt yuv420p -g 15 -bf 0 clip.mp4"
            " -frames:v 1 -pix_fmt rgb24 photo.png"
            " -frames:v 4 -pix_fmt gray pattern-%02d.png".split(),
            stdin=subprocess.DEVNULL, check=True)
        yield


def own_properties(element):
    """Those that are ours, not the base classes'."""
    owners = ("GstDlp", "GstVideoDirection")
    return [spec for spec in element.list_properties()
            if spec.owner_type.name.startswith(owners)]


def nicks(element, spec):
    """By number, for a property that is an enum or flags."""
    members = vars(type(element.get_property(spec.name)))
    enums, flags = (members.get(name, {})
                    for name in ("__enum_values__", "__flags_values__"))
    return ({number: value.value_nick for number, value in enums.items()} |
            {number: value.first_value_nick
             for number, value in flags.items()})
