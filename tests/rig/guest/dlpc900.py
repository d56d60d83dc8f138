"""dlpsink and gst-dlp-ctl through hidapi, with a DLPC900 behind /dev/uhid."""

import glob
import json
import random

from rig import (UNPRIVILEGED, Board, Picture, Ports, control, draw_console,
                 equal, expect, forbid, launch, screen, source)

WIDTH, HEIGHT, TILES = 1920, 1080, 135
TI, DLPC900 = 0x0451, 0xC900
VIDEO, VIDEO_PATTERN = 0, 2
SINK = "dlpsink board=lightcrafter6500 sync=false"


class Hid(Board):
    def __init__(self):
        others = glob.glob("/dev/hidraw*")
        super().__init__("dlpc900")
        self.node = self.wait_for_node("/dev/hidraw*", others)

    def state(self, *keys):
        state = json.loads(self.do("state", 0))
        return [state[key] for key in keys]


def make_patterns():
    """24 patterns, and the frame that holds them in TI's order: G, R, B, each
    from bit 0. Noise is repeated, to spare the emulated processor."""
    tile = Picture(WIDTH, HEIGHT // TILES).rgb
    patterns = [tile[channel::3].translate(
        bytes(255 * (value >> bit & 1) for value in range(256)))
        for channel in (1, 0, 2) for bit in range(8)]
    return patterns, Picture(WIDTH, HEIGHT, tile * TILES)


def status(prefix=()):
    return control("--board lightcrafter6500 --json status", prefix)


def test_24_patterns_in_a_frame():
    board = Hid()
    patterns, frame = make_patterns()
    player = launch(f"{source(WIDTH, HEIGHT, 'gray8', 1440)} ! dlpformat "
                    f"mode=pattern depth=1 ! dlppack ! {SINK}")
    for pattern in patterns:
        player.feed(pattern * TILES)
    player.wait_for(lambda: board.state("running") == [1], "sequence")
    player.wait_for(lambda: screen() == frame, "packed frame")
    # 90 % of a sixtieth of a second, in 24 parts.
    equal(board.state("mode", "entries"),
          [VIDEO_PATTERN, [[position, 1, 625] for position in range(24)]])
    player.succeeds()
    equal(board.state("running", "parked"), [0, 1])
    equal(board.events("warning"), [])
    draw_console()


def test_video_and_then_an_unplug():
    board = Hid()
    picture = Picture(WIDTH, HEIGHT, random.randbytes(3 * WIDTH) * HEIGHT)
    player = launch(f"{source(WIDTH, HEIGHT)} ! {SINK}")
    player.feed(picture.pack("BGRx"))
    player.wait_for(lambda: screen() == picture, "picture")
    equal(board.state("mode", "parked"), [VIDEO, 0])
    equal(board.events("warning"), [])
    board.unplug()
    player.fails(board.node, "unplugged")
    draw_console()


def test_lost_replies_and_missing_busy_and_forbidden_boards():
    status().fails("0451:c900", "lsusb")
    board, holder = Hid(), Ports()
    expect(holder.do("devices"), "lightcrafter6500")
    equal(board.events(), [])
    report = json.loads(status().succeeds())
    equal([report["bus"], report["firmware"]], [board.node, "6.2.0"])
    board.do("lose-replies", 1000)
    status().fails(board.node, "does not respond")

    holder.do("hid", TI, DLPC900, "-")
    status().fails(board.node, "in use")
    forbid(board.node)
    status(UNPRIVILEGED).fails(board.node, "No permission")
    Hid()
    status().fails("Several boards")
