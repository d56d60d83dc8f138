"""GPIO and LED-class lines."""

import glob
import os
import time

from rig import (UNPRIVILEGED, Bridge, Ports, equal, forbid, read, wait_for)

INPUT, LOW, HIGH, AS_IS = range(4)
SPARE = "cp2112_gpio:6"


def test_levels_are_inverted_and_outlast_the_port():
    board, ports = Bridge(), Ports()
    ports.do("line", f"led:none, GPIO22, {SPARE}", HIGH)
    equal(board.events(), ["pin 6 high"])
    ports.do("close")
    ports.do("line", f"!{SPARE}", AS_IS)
    equal(ports.do("get"), "0")
    equal(board.events(), ["pin 6 high"])
    for level in 0, 1, 0:
        ports.do("set", level)
        equal(ports.do("get"), str(level))
    ports.do("close")
    ports.do("line", f"!{SPARE}", HIGH)
    equal(board.events(), ["pin 6 high", "pin 6 low"] * 2)


def test_pulses_are_counted():
    board, ports = Bridge(), Ports()
    ports.do("line", SPARE, INPUT)
    equal((ports.do("get"), ports.do("pulses")), ("0", "0"))
    board.do("spare-inputs", 1 << 6)
    equal(ports.do("get"), "1")
    equal(wait_for(lambda: int(ports.do("pulses")), "a pulse"), 1)
    board.do("spare-inputs", 0)
    time.sleep(0.2)
    equal((ports.do("get"), ports.do("pulses")), ("0", "0"))


def test_missing_busy_forbidden_and_ambiguous_lines():
    board, first, second = Bridge(), Ports(), Ports(UNPRIVILEGED)
    for line in "cp2112_gpio:8", os.path.basename(board.chip) + ":6", "":
        first.fails(("line", line, LOW), "missing", "gpioinfo")
    first.do("line", SPARE, LOW)
    second.fails(("line", f"{SPARE}, cp2112_gpio:7", LOW), "busy", board.chip,
                 '"gst-dlp"')
    forbid(board.chip)
    second.fails(("line", SPARE, LOW), "forbidden", board.chip)
    first.do("close")
    other = Bridge()
    first.fails(("line", SPARE, HIGH), "unsuitable", board.chip, other.chip)
    equal(board.events() + other.events(), [])


def test_an_led_serves_as_a_line():
    folder = glob.glob("/sys/class/leds/*capslock")[0]
    line, node = "led:" + os.path.basename(folder), folder + "/brightness"
    first, second = Ports(), Ports(UNPRIVILEGED)
    first.do("line", line, HIGH)
    wait_for(lambda: read(node) == b"1\n", "the LED")
    second.fails(("line", line, LOW), "busy", node)
    first.do("close")
    first.do("line", "!" + line, AS_IS)
    equal(first.do("get"), "0")
    first.do("set", 1)
    wait_for(lambda: read(node) == b"0\n", "the LED")
    forbid(node)
    second.fails(("line", line, LOW), "forbidden", node)
