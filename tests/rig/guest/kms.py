"""The KMS port on bochs (one CRTC with only a primary plane), virtio-gpu (two
CRTCs) and cirrus."""

import fcntl

from rig import (UNPRIVILEGED, Picture, Ports, draw_console, equal, expect,
                 forbid, hold_master, screen, wait_for_screen, write)

DROP_MASTER = 0x641F


def show(ports, width, height, *display):
    picture = Picture(width, height)
    ports.do("show", write("frame", picture.pack("BGRx")))
    wait_for_screen(picture, *display)


def test_frames_are_scanned_out_and_the_console_comes_back():
    # While the device is open, the kernel itself restores nothing.
    fcntl.ioctl(hold_master(), DROP_MASTER)
    ports = Ports()
    equal(ports.do("video", "-", "-", 0), "/dev/dri/card0 (Virtual-1) BGRx")
    for width, height in (800, 600), (640, 480):
        ports.do("mode", width, height)
        wait_for_screen(Picture(width, height, bytes(3 * width * height)))
        for _ in range(3):
            show(ports, width, height)
    ports.do("close")
    draw_console()


def test_master_is_dropped_while_pool_buffers_live_on():
    first, second = Ports(), Ports()
    first.do("video", "/dev/dri/card0", "-", 0)
    first.do("mode", 640, 480)
    first.do("pool")
    show(first, 640, 480)
    show(first, 640, 480)
    second.fails(("video", "/dev/dri/card0", "-", 0), "busy")
    first.do("close")
    second.do("video", "/dev/dri/card0", "-", 0)
    second.do("mode", 640, 360)
    show(second, 640, 360)


def test_a_second_crtc_leaves_the_first_alone():
    ports = Ports()
    before = screen("virtio", 0), ports.do("outputs")
    expect(ports.do("video", "-", "virtual-3", 0), "card1 (Virtual-3)")
    ports.do("mode", 640, 480)
    show(ports, 640, 480, "virtio", 1)
    assert screen("virtio", 0) == before[0]
    ports.do("close")
    equal(ports.do("outputs"), before[1])


def test_a_desktop_blocks_playing_but_not_looking():
    hold_master()
    ports = Ports()
    ports.fails(("video", "-", "-", 0), "busy", "card0", "desktop")
    ports.fails(("video", "/dev/fb0", "-", 0), "busy", "fb0", "desktop")
    expect(ports.do("outputs"), "bochs-drm:Virtual-1:640x360:busy")
    ports.do("video", "-", "-", 1)


def test_missing_forbidden_and_unsuitable_devices():
    forbid("/dev/dri/card0")
    ports = Ports(UNPRIVILEGED)
    ports.fails(("video", "/dev/dri/card9", "-", 0), "missing", "card9")
    ports.fails(("video", "/dev/dri/card1", "DPI-1", 0), "missing", "DPI-1",
                "Virtual-2")
    ports.fails(("video", "/dev/dri/card3", "-", 0), "unsuitable", "card3")
    for device, connector in ("/dev/dri/card0", "-"), ("-", "Virtual-1"):
        ports.fails(("video", device, connector, 0), "forbidden", "card0",
                    "usermod -aG video")


def test_a_display_that_is_unplugged_in_mid_stream():
    """The last case that may use cirrus."""
    ports = Ports()
    ports.do("video", "-", "VGA-1", 0)
    ports.do("mode", 640, 480)
    show(ports, 640, 480, "cirrus")
    write("/sys/class/drm/card2/device/remove", "1")
    ports.fails(("show", "frame"), "gone", "card2", "unplugged")
    ports.do("close")
