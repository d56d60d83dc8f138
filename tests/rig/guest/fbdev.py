"""The fbdev port on the console of bochs, and on vfb for other layouts."""

import fcntl
import random
import struct

from rig import (UNPRIVILEGED, Picture, Ports, clean_up, draw_console, equal,
                 forbid, hide, read, wait_for_screen, write)

VFB = "/dev/fb3"
PUT_VSCREENINFO, PAN_DISPLAY = 0x4601, 0x4606
WIDTH, HEIGHT, VIRTUAL_WIDTH, VIRTUAL_HEIGHT = 320, 240, 352, 300


def screen_info(bits, x=0, y=0):
    return struct.pack("7I", WIDTH, HEIGHT, VIRTUAL_WIDTH, VIRTUAL_HEIGHT,
                       x, y, bits).ljust(160, b"\0")


def set_layout(bits):
    device = clean_up.enter_context(open(VFB, "r+b", buffering=0))
    fcntl.ioctl(device, PUT_VSCREENINFO, screen_info(bits))
    return device


def test_it_is_taken_only_where_there_is_no_kms():
    console = draw_console()
    hide("/dev/dri")
    ports, picture = Ports(), Picture(640, 360)
    equal(ports.do("video", "-", "-", 0), "/dev/fb0 BGRx")
    ports.do("mode", 640, 360)
    ports.do("show", write("frame", picture.pack("BGRx")))
    wait_for_screen(picture)
    ports.do("close")
    wait_for_screen(console)


def test_depths_on_a_larger_panned_screen():
    ports = Ports()
    for bits, name in (16, "BGR16"), (24, "RGB"), (32, "RGBx"):
        device, size = set_layout(bits), bits // 8
        before = random.randbytes(VIRTUAL_WIDTH * VIRTUAL_HEIGHT * size)
        device.write(before)
        fcntl.ioctl(device, PAN_DISPLAY, screen_info(bits, 8, 50))

        frame = bytearray(random.randbytes(WIDTH * HEIGHT * size))
        equal(ports.do("video", VFB, "-", 0), f"{VFB} {name}")
        ports.do("mode", WIDTH, HEIGHT)
        ports.do("show", write("frame", frame))

        if bits == 32:  # vfb has an alpha channel
            frame[3::4] = b"\xff" * (WIDTH * HEIGHT)
        wanted, row = bytearray(before), WIDTH * size
        for y in range(HEIGHT):
            at = ((50 + y) * VIRTUAL_WIDTH + 8) * size
            wanted[at:at + row] = frame[y * row:(y + 1) * row]
        assert read(VFB).startswith(wanted), f"wrong memory at {bits} bits"
        ports.do("close")
        assert read(VFB).startswith(before), f"not restored at {bits} bits"


def test_busy_forbidden_and_unsuitable_devices():
    set_layout(16)
    first, second = Ports(), Ports(UNPRIVILEGED)
    first.do("video", VFB, "-", 0)
    first.do("mode", WIDTH, HEIGHT)
    second.fails(("video", VFB, "-", 0), "busy", VFB)
    set_layout(8)
    first.fails(("show", write("frame", bytes(WIDTH * HEIGHT * 2))), "busy",
                "changed the mode")
    second.fails(("video", VFB, "-", 0), "unsuitable", "fbset")
    forbid(VFB)
    second.fails(("video", VFB, "-", 0), "forbidden", VFB)
