"""gst-dlp-ctl, with a DLPC2607 on real I2C and GPIO nodes."""

import json

from dlpc2607 import (LED_ENABLE, PARK, POWER_DOWN, PROJ_ON, RED, RESETZ,
                      assert_nothing_written, play_until_lit, profile,
                      register)
from rig import (UNPRIVILEGED, Bridge, control, equal, expect, forbid,
                 hold_master)

MISSING, BUSY, FORBIDDEN = 3, 4, 5


def run(arguments, prefix=()):
    return control(f"--board {profile()} {arguments}", prefix)


def ask(command):
    return json.loads(run(f"--json {command}").succeeds())


def findings(prefix=()):
    """The doctor's verdicts and advice, by check."""
    doctor = run("--json doctor", prefix)
    doctor.process.wait()
    found = {}
    for row in json.loads(doctor.output())["findings"]:
        found.setdefault(row["check"], "")
        found[row["check"]] += f"{row['result']}: {row['text']}\n"
    return found


def test_set_park_unpark_and_off():
    board = Bridge()
    equal(ask("status")["powered"], False)
    equal(board.events(), [])

    run("set led-red=0.5 test-pattern=red").succeeds()
    board.assert_order(
        f"{PROJ_ON} high", f"{PARK} high", f"{RESETZ} high", 100_000, "",
        register(0x12, 150), register(0x3A, 1), register(0x38, 0xD3),
        "write 1b 153a")
    status = ask("status")
    equal([status[key] for key in ("bus", "chip-id", "current-red", "source")],
          [board.bus, 0x8A, 150, "test-pattern"])

    for command, lit in ("park", False), ("unpark", True), ("off", False):
        run(command).succeeds()
        equal(any(board.look()), lit)
    board.assert_order(register(0x2D, 1), register(0x2D, 0),
                       f"{LED_ENABLE} low", *POWER_DOWN)
    equal(len(board.events(f"{RESETZ} high")), 1)
    equal(board.events("warning"), [])


def test_missing_busy_and_forbidden_have_their_own_exit_codes():
    board = Bridge()
    equal(run("--i2c-device /dev/i2c-9 park").fails("/dev/i2c-9"), MISSING)
    player = play_until_lit(board)
    equal(run("off").fails(board.bus, "in use"), BUSY)
    assert any(board.look(RED))
    player.interrupt()
    forbid(board.bus)
    equal(run("off", UNPRIVILEGED).fails(board.bus, "usermod"), FORBIDDEN)


def test_the_doctor_finds_faults_and_writes_nothing():
    board = Bridge()
    expect(findings()["power"], "PROJ_ON")
    equal(board.events("pin"), [])

    board.power_up()
    found = findings()
    for check in "power", "bus", "chip", "permissions":
        assert found[check].startswith("ok"), found
    expect(found["mode"], "640x360")

    board.do("id", 0x82)
    hold_master()
    found = findings()
    expect(found["chip"], "failed", "0x82")
    expect("".join(found.values()), "desktop")
    forbid(board.bus)
    expect(findings(UNPRIVILEGED)["permissions"], "failed", board.bus)
    assert_nothing_written(board)
