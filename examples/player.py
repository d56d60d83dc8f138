#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Plays a file, and sets the projector's controls from the keyboard.

    player.py clip.mp4 "dlpsink board=dlpdlcr2000evm"
    player.py clip.mp4 "dlpsim ! autovideosink"
"""

import contextlib
import os
import select
import sys
import termios
import tty
from collections.abc import Iterator

import gi

gi.require_versions({"Gst": "1.0", "GstDlp": "1.0", "GstVideo": "1.0"})
from gi.repository import GLib, Gst, GstDlp, GstVideo  # noqa: E402

EMULATED = ("dlpsink board=dlpdlcr2000evm emulate=true"
            " preview-sink=autovideosink")
KEYS = ("r g b: LEDs  1-9: current  p: park  m: mirror  f: freeze"
        "  c: curtain  t: test pattern  q: quit")
LEDS = {"r": GstDlp.Leds.RED, "g": GstDlp.Leds.GREEN, "b": GstDlp.Leds.BLUE}
# A key switches its control between this value and 0.
TOGGLES = {
    "p": ("parked", GstDlp.Control.set_parked, True),
    "m": ("video-direction", GstDlp.Control.set_video_direction,
          GstVideo.VideoOrientationMethod.HORIZ),
    "f": ("freeze", GstDlp.Control.set_freeze, True),
    "c": ("curtain", GstDlp.Control.set_curtain, GstDlp.Curtain.BLACK),
    "t": ("test-pattern", GstDlp.Control.set_test_pattern,
          GstDlp.TestPattern.CHECKERBOARD),
}


def show(control: GstDlp.Control, name: str) -> None:
    value = control.get_property(name)
    nicks = "+".join(getattr(value, "value_nicks", []))
    print(f"{name} = {nicks or getattr(value, 'value_nick', value)}".lower())


def press(control: GstDlp.Control, key: str) -> None:
    if key in LEDS:
        leds = control.get_property("led-enable") ^ LEDS[key]
        control.set_led_enable(GstDlp.Leds(leds))
        show(control, "led-enable")
    elif key in TOGGLES:
        name, setter, value = TOGGLES[key]
        is_set = control.get_property(name)
        setter(control, type(value)(0) if is_set else value)
        show(control, name)
    elif "1" <= key <= "9":
        control.set_led_red(int(key) / 9)
        control.set_led_green(int(key) / 9)
        control.set_led_blue(int(key) / 9)
        show(control, "led-blue")


@contextlib.contextmanager
def single_keys() -> Iterator[None]:
    cooked = termios.tcgetattr(0) if os.isatty(0) else None
    if cooked:
        tty.setcbreak(0)
    try:
        yield
    finally:
        if cooked:
            termios.tcsetattr(0, termios.TCSANOW, cooked)


def play(playbin: Gst.Element, control: GstDlp.Control) -> str | None:
    """Returns the error that ended the stream, if one did."""
    endings = Gst.MessageType.EOS | Gst.MessageType.ERROR
    keyboard = [0]
    playbin.set_state(Gst.State.PLAYING)
    while not (message := playbin.get_bus().pop_filtered(endings)):
        if not select.select(keyboard, [], [], 0.1)[0]:
            continue
        key = os.read(0, 1).decode("latin-1")
        if key == "q":
            return None
        if not key:
            keyboard.clear()
        try:
            press(control, key)
        except GLib.Error as lacking:
            print(lacking.message)
    if message.type == Gst.MessageType.ERROR:
        return str(message.parse_error()[0].message)
    return None


def main(path: str, sink: str = EMULATED) -> str | None:
    Gst.init(None)
    video_sink = Gst.parse_bin_from_description("dlpformat ! " + sink, True)
    control = video_sink.get_by_interface(GstDlp.Control)
    if not control:
        return "SINK must hold a dlpsink or a dlpsim"
    playbin = Gst.ElementFactory.make("playbin")
    playbin.set_property("uri", Gst.filename_to_uri(path))
    playbin.set_property("video-sink", video_sink)
    # dlpformat does the converting and the scaling.
    Gst.util_set_object_arg(playbin, "flags", "video+audio+native-video")

    print(KEYS)
    try:
        with single_keys():
            return play(playbin, control)
    except KeyboardInterrupt:
        return None
    finally:
        playbin.set_state(Gst.State.NULL)  # parks the projector


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3)
             else "Usage: player.py FILE [SINK]")
