"""The I2C port and its listings."""

import os

from rig import (UNPRIVILEGED, Bridge, Ports, clean_up, equal, forbid, write)

STUB = "/dev/i2c-0"
STATUS = 0x03
STARTED_DLPC2607 = "0000088a"


def add_kernel_device(bus, name, address):
    folder = f"/sys/bus/i2c/devices/{os.path.basename(bus)}"
    write(f"{folder}/new_device", f"{name} {address:#x}")
    clean_up.callback(write, f"{folder}/delete_device", f"{address:#x}")
    return f"{folder}/{bus.split('-')[1]}-{address:04x}"


def test_the_bus_is_found_late_and_by_reading_alone():
    stranger, board, ports = Bridge(), Bridge(), Ports()
    ports.do("i2c", "-", "*", 0x1B)
    ports.fails(("register", STATUS), "refused", stranger.bus, board.bus)
    board.power_up()
    equal(ports.do("register", STATUS), f"{board.bus} {STARTED_DLPC2607}")
    ports.do("close")

    stranger.power_up()
    for pattern in "CP2112 SMBus*", "0003:10C4:EA90.*", "cp2112":
        ports.do("i2c", "-", pattern, 0x1B)
        ports.fails(("register", STATUS), "unsuitable", "answers on both")
        ports.do("close")
    equal(stranger.events("write", "failed write"), [])
    ports.fails(("i2c", "-", "i2c-gpio", 0x1B), "missing", "CP2112")


def test_retries_are_bounded():
    board, ports = Bridge(powered=True), Ports()
    ports.do("i2c", board.bus, "-", 0x1B)
    board.do("refuse", 2)
    equal(ports.do("register", STATUS), f"{board.bus} {STARTED_DLPC2607}")
    board.do("refuse", 100)
    ports.fails(("register", STATUS), "refused", "0x1b", board.bus)
    equal(len(board.events("failed")), 2 + 3)
    board.do("stick-bus", 1)
    ports.fails(("register", STATUS), "timeout", board.bus, "pulled up")
    equal(len(board.events("failed")), 2 + 3 + 1)


def test_probes_and_busy_and_forbidden_buses():
    board, first, second = Bridge(powered=True), Ports(), Ports(UNPRIVILEGED)
    equal(first.do("probe", board.bus, 0x1B), "answers")
    equal(first.do("probe", board.bus, 0x1D), "silent")
    equal(board.events("write", "failed write"), [])

    first.do("i2c", board.bus, "-", 0x1B)
    second.fails(("i2c", board.bus, "-", 0x1B), "busy", board.bus)
    second.fails(("probe", board.bus, 0x1B), "busy")
    add_kernel_device(board.bus, "dummy", 0x1D)
    second.fails(("i2c", board.bus, "-", 0x1D), "busy", "kernel driver")
    equal(second.do("probe", board.bus, 0x1D), "claimed")
    forbid(board.bus)
    second.fails(("i2c", "-", "cp2112", 0x1B), "forbidden", board.bus)


def test_an_eeprom_is_read_only_through_its_driver():
    ports = Ports()
    ports.fails(("eeprom", STUB, 0x1B, 4), "missing", "at24")
    write(add_kernel_device(STUB, "24c02", 0x1B) + "/eeprom", "DLPDLCR2000")
    equal(ports.do("eeprom", STUB, 0x1B, 7), "DLPDLCR")
