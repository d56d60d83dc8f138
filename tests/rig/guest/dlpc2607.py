"""gst-launch-1.0 and dlpsink, with a DLPC2607 on real KMS, I2C and GPIO nodes.

Bytes are those of TI's driver for the EVM; delays are the data sheet's."""

from rig import (UNPRIVILEGED, Bridge, Picture, draw_console, equal, forbid,
                 hold_master, launch, screen, source, write)

PROFILE = """
[board]
controller = dlpc2607
dmd = dlp2000
[i2c]
adapter = cp2112
[lines]
proj-on = cp2112_gpio:0
resetz = cp2112_gpio:1
park = cp2112_gpio:2
led-enable = cp2112_gpio:3
init-done = cp2112_gpio:4
[leds]
max-current = 300
"""
PROJ_ON, RESETZ, PARK, LED_ENABLE = (f"pin {pin}" for pin in range(4))
POWER_DOWN = [f"{PARK} low", 500, f"{RESETZ} low", f"{PROJ_ON} low"]
ENDLESS = "videotestsrc pattern=red ! video/x-raw,framerate=5/1"
RED = Picture(640, 360, b"\xff\0\0" * 640 * 360)


def register(address, value):
    return f"write 1b {address:02x}{value:08x}"


def profile():
    return write("rig.ini", PROFILE)


def play(start=ENDLESS, properties="", prefix=(), **variables):
    return launch(f"{start} ! dlpsink board={profile()} sync=false "
                  + properties, prefix, **variables)


def play_until_lit(board, start=ENDLESS):
    player = play(start)
    player.wait_for(lambda: board.events(f"{LED_ENABLE} high")
                    and screen() == RED, "light")
    return player


def show_three(player, order):
    for _ in range(3):
        picture = Picture(640, 360)
        player.feed(picture.pack(order))
        player.wait_for(lambda: screen() == picture, "picture")


def assert_nothing_written(board):
    equal([event for event in board.events("write")
           if not event.startswith("write 1b 15")], [])


def test_patterns_from_power_up_to_power_off():
    board = Bridge()
    player = play(source(640, 360) + " ! dlpformat mode=pattern",
                  "on-stop=power-off")
    show_three(player, "BGRx")
    picture = screen()
    player.wait_for(lambda: board.look(picture) == picture.rgb, "projection")
    player.succeeds()

    board.assert_order(
        f"{PROJ_ON} high", f"{PARK} high", f"{RESETZ} high", 100_000, "",
        register(0x0C, 27), register(0x0B, 0), f"{LED_ENABLE} low",
        register(0x2D, 1), *POWER_DOWN)
    equal(board.events("warning"), [])
    draw_console()


def count_copies_with_padded_rows(start, order):
    Bridge(powered=True)
    player = play(start, GST_DEBUG="GST_PERFORMANCE:6",
                  LD_PRELOAD="../libpitch.so")
    show_three(player, order)
    output = player.succeeds()
    assert f"pitch {4 * (640 + 24)}" in output, output
    return output.count("copying a frame to the display")


def test_dlpformat_draws_in_scan_out_memory_at_the_drivers_pitch():
    start = source(640, 360, "rgb") + " ! dlpformat mode=pattern"
    equal(count_copies_with_padded_rows(start, "RGB"), 0)


def test_other_frames_are_copied_at_the_drivers_pitch():
    equal(count_copies_with_padded_rows(source(640, 360), "BGRx"), 3)


def test_the_evms_own_profile_on_a_frame_buffer():
    board = Bridge("evm")
    console = draw_console()
    player = launch(
        f"{source(640, 360)} ! dlpsink board=dlpdlcr2000evm device=/dev/fb0 "
        f"i2c-device={board.bus} proj-on-line=cp2112_gpio:0 sync=false "
        "chip-gain=off chip-color-adjust=off chip-dither=off")
    show_three(player, "BGRx")
    picture = screen()
    player.wait_for(lambda: board.look(picture) == picture.rgb, "projection")
    player.succeeds()
    assert screen() == console
    board.assert_order(f"{PROJ_ON} high", 300_000, "", register(0x0F, 1),
                       register(0x2D, 1))
    # A DRM driver's frame buffer hides the sync polarity, so it is left alone.
    equal([text for text in board.events("warning") if "polarity" not in text],
          [])


def test_ctrl_c_parks_and_restores_the_display():
    board = Bridge()
    scaled = f"{ENDLESS},format=RGB,width=320,height=180 ! dlpformat"
    play_until_lit(board, scaled).interrupt()
    board.assert_order(f"{LED_ENABLE} high", register(0x2D, 1))
    assert not any(board.look(RED))
    equal(board.events("warning", f"{PROJ_ON} low"), [])
    draw_console()


def test_sigkill_leaves_the_board_lit_and_the_devices_free():
    board = Bridge()
    play_until_lit(board).process.kill()
    draw_console()
    equal(board.events(*(f"pin {pin} low" for pin in range(4))), [])
    play("videotestsrc num-buffers=1", "device=/dev/fb0").succeeds()
    equal(board.events("warning"), [])


def test_a_fault_flag_is_reported_and_then_a_nak_ends_the_stream():
    board = Bridge()
    player = play_until_lit(board)
    board.do("raise-faults", 1 << 5)
    player.wait_for(lambda: "formatter starved" in player.output(), "warning")
    board.do("refuse", 10000)
    player.fails("Nothing answers", board.bus)
    board.assert_order("failed", f"{LED_ENABLE} low", *POWER_DOWN)
    equal(board.events("warning"), [])


def test_a_chip_that_never_answers_is_switched_off_again():
    board = Bridge()
    play(properties="i2c-address=0x1d").fails("0x1d", board.bus)
    board.assert_order(f"{RESETZ} high", 5_000_000, *POWER_DOWN)


def test_a_stuck_busy_flag():
    board = Bridge()
    board.do("stick-busy-flag", 1)
    play(properties="led-green=1").fails("busy")
    board.assert_order(register(0x38, 0xD3), 2_000_000, register(0x2D, 1))
    assert not any(board.look(RED))


def test_an_unplug_in_mid_stream():
    board = Bridge()
    player = play_until_lit(board)
    board.unplug()
    player.fails(board.bus, "unplugged")
    draw_console()


def test_a_wrong_chip_id_stops_before_any_write():
    board = Bridge()
    board.do("id", 0x82)
    play().fails("0x82", "ignore-chip-id")
    assert_nothing_written(board)
    board.assert_order("read 1b", *POWER_DOWN)
    play("videotestsrc num-buffers=1", "ignore-chip-id=true").succeeds()
    board.assert_order(register(0x0C, 27))


def test_unusable_nodes_switch_nothing_on():
    board = Bridge()
    play(properties="i2c-device=/dev/i2c-9").fails("/dev/i2c-9", "modprobe")
    play(properties="i2c-device=/dev/i2c-0").fails("/dev/i2c-0", "SMBus")
    forbid(board.chip)
    play(prefix=UNPRIVILEGED).fails(board.chip, "No permission", "usermod")
    hold_master()
    play().fails("/dev/dri/card0", "desktop")
    equal(board.events(), [])
