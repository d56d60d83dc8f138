#!/usr/bin/python3
"""Input past a limit gets an error, with too little memory to take it in."""

import multiprocessing
import resource
from functools import partial

from common import Gst, run_tests
from gi.repository import GLib

MEMORY = 200 << 20
SHORT = "fakesrc num-buffers=1 sizetype=fixed sizemax=100 filltype=zero ! "
RAW = SHORT + "video/x-raw,format=I420,framerate=30/1,"
GRAY = SHORT + "video/x-dlp-bitplanes,format=GRAY,depth=1,framerate=30/1,"
RGB = SHORT + "video/x-dlp-bitplanes,format=RGB,depth=12,framerate=30/1,"
VIDEO = "videotestsrc num-buffers=1 ! "
HUGE = "width=2147483647,height=2147483647"
LARGEST = "width=16384,height=16384"
EMULATED = "dlpsink emulate=true board="

# A pipeline, and a part of its error.
CASES = [
    (f"{RAW}{HUGE} ! dlpformat ! fakesink", "16384"),
    (f"{RAW}width=16385,height=2 ! dlpformat ! fakesink", "16384"),
    (f"{RAW}{LARGEST} ! dlpformat ! fakesink", "100 bytes"),
    (f"{RGB}{HUGE} ! dlpsim ! fakesink", "could not link"),
    (f"{RGB}{LARGEST} ! dlpsim ! fakesink", "8192"),
    (f"{RGB}width=8192,height=8192 ! dlpsim ! fakesink", "100 bytes"),
    (f"{RGB}width=8192,height=8192 ! dlpsim view=wear ! fakesink",
     "100 bytes"),
    (f"{GRAY}{HUGE} ! dlppack ! fakesink", "could not link"),
    (f"{GRAY}{LARGEST} ! dlppack ! fakesink", "100 bytes"),
    (f"{GRAY}{LARGEST} ! {EMULATED}discovery4100", "caps"),
    (f"{GRAY}width=1024,height=768 ! {EMULATED}discovery4100", "100 bytes"),
    (f"{VIDEO}video/x-raw,framerate=2147483647/1 ! dlpformat"
     f" ! {EMULATED}dlpc410-stream", "frames"),
    (f"{VIDEO}dlpformat ! {EMULATED}/dev/zero", "/dev/zero"),
    (f"{VIDEO}dlpformat degamma=table degamma-table=/dev/zero ! fakesink",
     "/dev/zero"),
]


def play(line, complaint):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    GLib.log_set_always_fatal(GLib.LogLevelFlags.LEVEL_CRITICAL)
    try:
        pipeline = Gst.parse_launch(line)
    except GLib.Error as unlinked:
        said = unlinked.message
    else:
        pipeline.set_state(Gst.State.PLAYING)
        end = pipeline.get_bus().timed_pop_filtered(
            60 * Gst.SECOND, Gst.MessageType.EOS | Gst.MessageType.ERROR)
        pipeline.set_state(Gst.State.NULL)
        said = str(end.parse_error())
    assert complaint in said, said


def check_refusal(*case):
    child = multiprocessing.get_context("fork").Process(target=play, args=case)
    child.start()
    child.join()
    assert child.exitcode == 0


run_tests([(case[0].removeprefix(SHORT), partial(check_refusal, *case))
           for case in CASES])
