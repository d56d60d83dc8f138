#!/usr/bin/python3
"""Plays GstValidate's own scenarios through each element, if it is there."""

import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

from common import media_folder, run_tests

SCENARIOS = ("change_state_intensive", "pause_resume", "seek_with_stop",
             "scrub_forward_seeking", "simple_seeks", "fast_forward",
             "reverse_playback")
SINKS = (
    "dlpformat depth=4 ! dlpsim ! fakesink sync=true",
    "dlpformat ! video/x-dlp-bitplanes,format=GRAY,depth=1"
    " ! dlppack patterns-per-frame=2 ! fakesink sync=true",
    "dlpformat ! dlpsink board=dlpdlcr2000evm emulate=true",
    "dlpformat ! dlpsink board=discovery4100 emulate=true",
)


def play(scenario, sink):
    result = subprocess.run(
        ["gst-validate-1.0", "--set-scenario", scenario, "playbin",
         f"uri={Path('clip.mp4').resolve().as_uri()}", "flags=0x41",
         f"video-sink={sink}"],
        text=True, timeout=300, capture_output=True)
    assert result.returncode == 0, result.stdout + result.stderr
    # Lesser issues do not fail the run, but name the element.
    ours = [line for line in result.stdout.splitlines()
            if "Detected on" in line and "dlp" in line]
    assert not ours, result.stdout


if not shutil.which("gst-validate-1.0"):
    print("1..0 # SKIP gst-validate-1.0 is not installed")
    sys.exit()
with media_folder(seconds=20):
    run_tests([(f"{scenario}: {sink}", partial(play, scenario, sink))
               for sink in SINKS for scenario in SCENARIOS])
