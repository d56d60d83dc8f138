"""Runs the cases in the guest, and prints TAP."""

import importlib
import os
import signal
import sys
import traceback

import rig

GROUPS = ["kms", "fbdev", "i2c", "lines", "dlpc2607", "display", "tool",
          "discovery4100", "dlpc900"]
# Only a guard against a hang: no case asserts that anything is quick.
CASE_LIMIT = 120


def give_up(number, frame):
    raise TimeoutError(f"the case took more than {CASE_LIMIT} s")


def run(case):
    """Returns why the case failed, or nothing."""
    signal.alarm(CASE_LIMIT)
    try:
        with rig.clean_up:
            case()
        with open("/proc/sys/kernel/tainted") as flags:
            assert not int(flags.read()) & 1 << 7, "the kernel had an oops"
    except Exception:
        return traceback.format_exc()
    finally:
        signal.alarm(0)
    return ""


def main(words):
    os.chdir(rig.SCRATCH)
    signal.signal(signal.SIGALRM, give_up)
    count = 0
    for group in GROUPS:
        for name, case in vars(importlib.import_module(group)).items():
            title = f"{group}: {name.removeprefix('test_').replace('_', ' ')}"
            if not name.startswith("test_") or (
                    words and not any(word in title for word in words)):
                continue
            count += 1
            failure = run(case)
            print(f"{'not ok' if failure else 'ok'} {count} - {title}")
            for line in failure.splitlines():
                print("#", line)
    print(f"1..{count}")


main(sys.argv[1:])
