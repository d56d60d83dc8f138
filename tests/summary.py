#!/usr/bin/python3
"""Adds up meson's test logs, counting each case inside a test program."""

import json
import re
import sys
from collections import Counter
from pathlib import Path

CHECK_TOTALS = re.compile(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)")
TAP_LINE = re.compile(r"^(not )?ok\b.*?(# SKIP.*)?$", re.MULTILINE)


def count(result: str, output: str) -> Counter[str]:
    cases: Counter[str] = Counter()
    for checks, failures, errors in CHECK_TOTALS.findall(output):
        cases["failed"] += int(failures) + int(errors)
        cases["passed"] += int(checks) - int(failures) - int(errors)
    for failed, skipped in TAP_LINE.findall(output):
        cases["failed" if failed else "skipped" if skipped else "passed"] += 1

    verdict = {"OK": "passed", "SKIP": "skipped"}.get(result, "failed")
    cases[verdict] = max(cases[verdict], 1)
    return cases


def main() -> int:
    total: Counter[str] = Counter()
    for log in map(Path, sys.argv[1:]):
        lines = log.read_text().splitlines() if log.exists() else []
        if not lines:
            print(f"No test ran for {log.stem}")
            total["failed"] += 1
        for test in map(json.loads, lines):
            total += count(test["result"], test.get("stdout", ""))
    print(", ".join(f"{total[kind]} {kind}"
                    for kind in ("passed", "failed", "skipped")))
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
