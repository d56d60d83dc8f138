"""Shared by the scripts here, whose argument is the build folder."""

import contextlib
import os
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


def play_to_end(pipeline):
    pipeline.set_state(Gst.State.PLAYING)
    end = pipeline.get_bus().timed_pop_filtered(
        120 * Gst.SECOND, Gst.MessageType.EOS | Gst.MessageType.ERROR)
    pipeline.set_state(Gst.State.NULL)
    assert end, "the stream did not end"
    assert end.type == Gst.MessageType.EOS, end.parse_error()


@contextlib.contextmanager
def media_folder(seconds):
    """Works in a new folder that holds clip.mp4 and photo.png."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        play_to_end(Gst.parse_launch(
            f"videotestsrc num-buffers={int(seconds * 30)}"
            " ! video/x-raw,width=320,height=180 ! avenc_mpeg4 ! mp4mux"
            " ! filesink location=clip.mp4"
            " videotestsrc num-buffers=1 ! video/x-raw,format=RGB ! pngenc"
            " ! filesink location=photo.png"))
        yield


def own_properties(element):
    """Those that are ours, not the base classes'."""
    owners = ("GstDlp", "GstVideoDirection")
    return [spec for spec in element.list_properties()
            if spec.owner_type.name.startswith(owners)]
