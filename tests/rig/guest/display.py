"""gst-launch-1.0 with a plain projector on a KMS output."""

import random

from rig import Picture, draw_console, launch, screen, source


def show(board, width, height, properties=""):
    player = launch(f"{source(width, height)} ! dlpsink board={board} "
                    f"device=/dev/dri/card0 sync=false {properties}")
    picture = Picture(width, height)
    player.feed(picture.pack("BGRx"))
    return player, picture


def test_a_1080p_projector_gets_the_picture_unchanged():
    player, picture = show("dlp650ne-video", 1920, 1080)
    player.wait_for(lambda: screen() == picture, "picture")
    player.succeeds()
    draw_console()


def test_any_size_with_a_flip_drawn_in_the_picture():
    player, picture = show("dlp670re-video", 640, 480,
                           "video-size=640x480 video-direction=vert")
    rows = [picture.rgb[y * 3 * 640:(y + 1) * 3 * 640] for y in range(480)]
    flipped = Picture(640, 480, b"".join(reversed(rows)))
    player.wait_for(lambda: screen() == flipped, "flipped picture")
    player.succeeds()


def test_dlppack_alone_into_kmssink():
    player = launch(f"{source(640, 480, 'gray8', 1440)} ! dlpformat "
                    "mode=pattern depth=1 ! dlppack ! "
                    "video/x-raw,width=640,height=480 ! kmssink sync=false "
                    "driver-name=bochs-drm force-modesetting=true")
    rgb = random.randbytes(3 * 640 * 480)
    for channel in 1, 0, 2:  # G, R, B
        for bit in range(8):
            lit = bytes(255 * (value >> bit & 1) for value in range(256))
            player.feed(rgb[channel::3].translate(lit))
    player.wait_for(lambda: screen() == Picture(640, 480, rgb), "patterns")
    player.succeeds()
