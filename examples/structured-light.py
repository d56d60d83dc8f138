#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Projects Gray codes at 1,440 patterns a second, and decodes them again.

    structured-light.py

The board is an emulated LightCrafter 6500, and its preview stands in for a
camera that trigger output 2 fires. One video frame holds the whole scan:
white, black, then each of 11 bits of the column's code and its inverse. For a
real board, drop emulate and preview-sink, and give decode() your camera's
pictures from the first white one on.
"""

import sys

import gi
import numpy as np
from numpy.typing import NDArray

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

WIDTH, HEIGHT, RATE = 1920, 1080, 1440
BITS = (WIDTH - 1).bit_length()
TIMEOUT = 60 * Gst.SECOND
PIPELINE = f"""
    appsrc name=patterns format=time
    ! video/x-raw,format=GRAY8,width={WIDTH},height={HEIGHT},framerate={RATE}/1
    ! dlpformat mode=pattern depth=1 ! dlppack ! queue
    ! dlpsink name=projector board=lightcrafter6500 sync=false emulate=true
      preview-sink="appsink sync=false wait-on-eos=false"
"""

Picture = NDArray[np.uint8]


def make_patterns() -> list[Picture]:
    column = np.arange(WIDTH)
    code = column ^ (column >> 1)
    rows = [column >= 0, column < 0]
    for bit in reversed(range(BITS)):
        stripes = (code >> bit) & 1 == 1
        rows += [stripes, ~stripes]
    return [np.tile(row.astype(np.uint8) * 255, (HEIGHT, 1)) for row in rows]


def decode(pictures: list[Picture]) -> NDArray[np.int16]:
    """The column of mirrors that lights each pixel, or -1 in a shadow."""
    white, black, *stripes = pictures
    column = np.zeros(white.shape, np.int16)
    for plain, inverse in zip(stripes[::2], stripes[1::2]):
        column = (column << 1) | ((column & 1) ^ (plain > inverse))
    column[white <= black] = -1
    return column


def project(patterns: list[Picture]) -> list[Picture]:
    pipeline = Gst.parse_launch(PIPELINE)
    source = pipeline.get_by_name("patterns")
    camera = pipeline.get_by_name("projector").get_property("preview-sink")
    try:
        pipeline.set_state(Gst.State.PLAYING)
        for number, pattern in enumerate(patterns):
            buffer = Gst.Buffer.new_wrapped(pattern.tobytes())
            buffer.pts = number * Gst.SECOND // RATE
            source.emit("push-buffer", buffer)
        source.emit("end-of-stream")

        # A warning, such as of a repeated frame, spoils a scan too.
        end = pipeline.get_bus().timed_pop_filtered(
            TIMEOUT, Gst.MessageType.EOS | Gst.MessageType.ERROR
            | Gst.MessageType.WARNING)
        if not end or end.type != Gst.MessageType.EOS:
            sys.exit(end.get_structure()["gerror"].message if end
                     else "The scan did not end")

        pictures = []
        for _ in patterns:
            buffer = camera.emit("try-pull-sample", TIMEOUT).get_buffer()
            bgrx = np.frombuffer(buffer.extract_dup(0, buffer.get_size()),
                                 np.uint8).reshape(HEIGHT, WIDTH, 4)
            pictures.append(bgrx[:, :, 1].copy())
        return pictures
    finally:
        pipeline.set_state(Gst.State.NULL)


def main() -> int:
    patterns = make_patterns()
    columns = decode(project(patterns))
    right = np.count_nonzero(columns == np.arange(WIDTH))
    print(f"{len(patterns)} patterns: {right} of {columns.size} pixels"
          " decode to their own column")
    return 0 if right == columns.size else 1


if __name__ == "__main__":
    Gst.init(None)
    sys.exit(main())
