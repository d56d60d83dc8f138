"""dlpsink and gst-dlp-ctl through libusb, with a Discovery 4100 gadget."""

import json
import os
import random
import signal
import struct

from rig import (UNPRIVILEGED, Board, Ports, control, equal, expect, forbid,
                 launch, read, source, wait_for, write)

WIDTH, HEIGHT = 1024, 768
TI, RUNNING = 0x0451, 0xAF33
DEVICE = "/sys/bus/usb/devices/1-1"
BLACK_OR_WHITE = bytes(255 * (value & 1) for value in range(256))


class Gadget(Board):
    def __init__(self, name="discovery4100"):
        wait_for(lambda: not os.path.exists(DEVICE), "the last board to go")
        super().__init__(name)
        wait_for(lambda: os.path.exists(f"{DEVICE}:1.0"), "the board")
        self.node = f"/dev/bus/usb/001/{int(read(f'{DEVICE}/devnum')):03}"

    def mirrors(self):
        self.do("look", "projected")
        return read("projected")[1::4]

    def hang(self):
        self.process.send_signal(signal.SIGSTOP)


def play(properties="", prefix=()):
    return launch(f"{source(WIDTH, HEIGHT, 'gray8')} ! dlpformat mode=pattern "
                  f"! dlpsink board=discovery4100 sync=false {properties}",
                  prefix)


def noise(rows=HEIGHT):
    return random.randbytes(WIDTH * rows).translate(BLACK_OR_WHITE)


def show(player, board, pattern):
    player.feed(pattern)
    player.wait_for(lambda: board.mirrors() == pattern, "pattern")
    return pattern


def play_until_shown(board):
    player = play()
    show(player, board, noise())
    return player


def write_start_files():
    """Stand-ins that have only the marks by which the real ones are known."""
    code = bytes([16, 0, 0, 0, *range(16)])
    write("firmware.hex",
          f":{code.hex()}{-sum(code) & 255:02x}\n:00000001ff\n")
    image = bytearray(1_569_584)
    struct.pack_into(">I", image, 0x30, 0xAA995566)
    struct.pack_into(">I", image, 0x80, 0x02896093)
    write("image.bin", image)


def status(prefix=()):
    return control("--board discovery4100 --json status", prefix)


def test_a_cold_start_then_patterns_and_a_second_run():
    board = Gadget("cold-discovery4100")
    write_start_files()
    play().fails("firmware")
    equal(board.events("control"), [])

    player = play("firmware=firmware.hex fpga-image=image.bin")
    pattern = show(player, board, noise())
    show(player, board,
         pattern[:WIDTH * 300] + noise(3) + pattern[WIDTH * 303:])
    player.succeeds()
    board.assert_order(
        "on the bus as af32", "control 40 a0 e600 01",
        f"control 40 a0 0000 {bytes(range(16)).hex()}",
        "control 40 a0 e600 00", "off the bus", "on the bus as af33",
        "control 40 bb", "control c0 bc")
    assert not any(board.mirrors())
    report = json.loads(status().succeeds())
    equal([report[key] for key in ("usb-port", "dmd", "parked")],
          ["1-1", "dlp7000", True])

    play_until_shown(board).interrupt()
    assert not any(board.mirrors())
    equal(board.events("warning", "stall"), [])


def test_a_stall_is_an_error_and_needs_no_replug():
    board = Gadget()
    player = play_until_shown(board)
    board.do("stall-bulk", 1)
    player.feed(noise())
    player.fails(board.node, "stall")
    assert not any(board.mirrors())
    board.do("stall-bulk", 0)

    board.do("refuse", 1)
    status().fails(board.node, "stall")
    play_until_shown(board).succeeds()


def test_a_time_out():
    board = Gadget()
    player = play_until_shown(board)
    board.hang()
    player.feed(noise())
    player.fails(board.node, "does not respond")


def test_an_unplug_in_mid_stream():
    board = Gadget()
    player = play_until_shown(board)
    board.unplug()
    player.feed(noise())
    player.fails(board.node, "unplugged")


def test_missing_busy_and_forbidden_and_a_cancelled_transfer():
    wait_for(lambda: not os.path.exists(DEVICE), "the last board to go")
    status().fails("0451:af33 or 0451:af32", "lsusb")
    board, first, second = Gadget(), Ports(), Ports(UNPRIVILEGED)
    expect(first.do("devices"), "discovery4100", "usb-port=(string)1-1")
    equal(board.events("control"), [])
    first.fails(("usb", TI, RUNNING, "2-1"), "missing", "2-1", "1-1")
    equal(first.do("usb", TI, RUNNING, "1-1"), "1-1")
    second.fails(("usb", TI, RUNNING, "-"), "busy", board.node)
    forbid(board.node)
    second.fails(("usb", TI, RUNNING, "-"), "forbidden", board.node)
    board.hang()
    first.fails(("bulk", 2, "cancel"), "other", "cancelled")
    first.fails(("bulk", 2, "-"), "timeout", board.node)
