#!/usr/bin/python3
"""Runs gst-dlp-ctl, whose path is the argument, and holds the manual to it."""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

PROGRAM = Path(sys.argv.pop(1)).resolve()
TOP = Path(__file__).resolve().parents[3]
USAGE, UNSUPPORTED = 2, 6

# The tool loads no plugin, and so no tracer.
os.environ.pop("GST_TRACERS", None)


def page(name):
    return (TOP / "docs" / name).read_text()


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def tool(self, arguments, expected=0, stdout=subprocess.PIPE,
             where="--emulate"):
        """Emulated, so that no board of the tester's is touched."""
        done = subprocess.run(
            [PROGRAM, where, *shlex.split(arguments, comments=True)],
            cwd=self.folder, stdout=stdout, stderr=subprocess.PIPE,
            timeout=120, errors="replace")
        self.assertEqual(done.returncode, expected, (arguments, done.stderr))
        self.assertNotRegex(done.stderr, "CRITICAL|WARNING|runtime error")
        return done

    def ask(self, arguments, expected=0):
        return json.loads(self.tool("--json " + arguments, expected).stdout,
                          parse_constant=self.fail)


class Commands(Case):
    def test_every_command_on_every_board(self):
        boards = self.ask("boards")["boards"]
        profiles = (TOP / "ext/sink/boards").glob("*.ini")
        self.assertCountEqual([board["name"] for board in boards],
                              [profile.stem for profile in profiles])
        for board in boards:
            with self.subTest(board["name"]):
                self.try_board(board["name"], board["controls"])

    def try_board(self, name, controls):
        status = self.ask(f"-b {name} status")
        self.assertEqual(
            (status["board"], status["emulated"], status["controls"]),
            (name, True, controls))
        self.assertTrue(self.ask(f"-b {name} doctor")["ok"])
        if "parked" in controls:
            parked = self.ask(f"-b {name} park")
            self.assertTrue(parked.get("parked") or not parked["powered"])
            self.assertIs(self.ask(f"-b {name} unpark")["parked"], False)
        else:
            refusal = self.ask(f"-b {name} park", UNSUPPORTED)
            self.assertIn("no parked control", refusal["message"])
        # Its LED register cannot be left changed unless the profile says how.
        self.ask(f"-b {name} off", UNSUPPORTED if name == "pico-kit" else 0)

    def test_a_recorded_stream_is_left_alone(self):
        recording = self.folder / "old.bin"
        recording.write_text("old")
        for command, expected in (("status", 0), ("doctor", 0), ("off", 0),
                                  ("park", UNSUPPORTED)):
            for name in "old.bin", "new.bin":
                self.tool(f"-b dlpc410-stream {command}", expected,
                          where=f"--device={name}")
        self.assertEqual(list(self.folder.iterdir()), [recording])
        self.assertEqual(recording.read_text(), "old")

    def test_an_error_is_json_too_whatever_it_quotes(self):
        odd = 'a"\\\t\x01\u00e9\U0001f4a1%n'
        answer = self.ask(shlex.quote(odd + os.fsdecode(b"\xff")), USAGE)
        self.assertEqual(answer["error"], "usage")
        self.assertIn(odd + "\ufffd", answer["message"])
        self.assertIn("--lamp", self.ask("--lamp", USAGE)["message"])

    def test_errors_go_to_standard_error(self):
        done = self.tool("status", USAGE)
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, "^gst-dlp-ctl: .*dlpdlcr2000evm-rpi")
        self.assertIn("none.ini", self.tool("-b ./none.ini off", USAGE).stderr)
        with open("/dev/full", "w") as full:
            self.assertIn("Cannot write", self.tool("boards", 1, full).stderr)


class Plan(Case):
    def test_the_data_sheets_rates(self):
        fastest = "plan --dmd dlp7000 --format gray --framerate max"
        self.assertEqual(self.ask(f"{fastest} --depth 1")["framerate"], 32552)
        plan = self.ask(f"{fastest} --depth 1 --reset-mode global")
        self.assertTrue(43000 <= plan["duration"] <= 44000)
        self.assertGreater(self.ask(fastest)["framerate"], 1900)

    def test_options_shape_the_plan(self):
        self.assertEqual(self.ask("plan -b discovery4100")["dmd"], "dlp7000")
        (self.folder / "own.ini").write_text(
            "[board]\nbase = dlpc410-stream\n"
            "[plan]\nreset-mode = dual\nshare-red = 50\nshare-blue = 1\n")
        plan = self.ask("plan -b ./own.ini --depth 3 --framerate 30000/1001 "
                        "--share-green 20 --share-blue 30")
        self.assertEqual(plan["reset-mode"], "dual")
        self.assertAlmostEqual(plan["duration"], 1001e9 / 30000, delta=40)
        lit = {}
        for slot in plan["slots"]:
            key = slot["channel"], slot["plane"]
            lit[key] = lit.get(key, 0) + slot["duration"]
        self.assertEqual(len(lit), 9)
        for (channel, plane), time in lit.items():
            self.assertAlmostEqual(
                time / sum(lit.values()),
                (0.5, 0.2, 0.3)[channel] * (4, 2, 1)[plane] / 7, places=4)

    def test_refusals_name_the_cure(self):
        for arguments, expected, cure in (
                ("", USAGE, "--dmd"),
                ("--dmd dlp7000 --framerate 5000", UNSUPPORTED, "at most"),
                ("--dmd dlp7000 --framerate 60/0", USAGE, "fraction"),
                ("--dmd dlp2000 --framerate max", USAGE, "a number"),
                ("--dmd dlp7000 --depth 13", USAGE, "12"),
                ("--dmd dlp7000 --share-red 0", USAGE, "at least 1 %"),
                ("--dmd dlp7000 --connector DPI-1", USAGE, "--connector"),
                ("--dmd dlp7000 --svg .", USAGE, "plain file"),
                ("--dmd dlp7000 --svg none/a.svg", 1, "none/a.svg: No such")):
            self.assertIn(cure, self.ask(f"plan {arguments}",
                                         expected)["message"])

    def test_a_drawing_replaces_a_file_only_when_it_succeeds(self):
        target, link = self.folder / "plan.svg", self.folder / "link.svg"
        target.write_text("old")
        link.symlink_to(target)
        command = "plan --dmd dlp9500 --svg link.svg --framerate"
        self.tool(f"{command} 9999", UNSUPPORTED)
        self.assertEqual(target.read_text(), "old")
        self.assertIn("Efficiency", self.tool(f"{command} 50").stdout)
        self.assertTrue(link.is_symlink())
        drawing = ElementTree.parse(target).getroot()
        self.assertEqual(drawing.tag, "{http://www.w3.org/2000/svg}svg")
        self.assertIn("50 frames/s", "".join(drawing.itertext()))


class Manual(Case):
    def test_its_command_lines_run(self):
        text = "".join(path.read_text() for path in
                       (*TOP.glob("*.md"), *TOP.glob("docs/*.md")))
        blocks = "".join(re.findall(r"```sh\n(.*?)```", text, re.S))
        lines = set(re.findall(r"^gst-dlp-ctl (.*)",
                               blocks.replace("\\\n", ""), re.M))
        self.assertGreater(len(lines), 5)
        for line in lines:
            self.tool(line)

    def test_it_has_every_command_and_option(self):
        usage = self.tool("--help").stdout + self.tool("--help-plan").stdout
        commands = re.findall(r"^  ([a-z]+)  ", usage, re.M)
        options = re.findall(r"(?<= )--[a-z-]+", usage)
        self.assertEqual(len(set(commands)), 8)
        man = (TOP / "ext/tool/gst-dlp-ctl.1").read_text().replace("\\-", "-")
        for command in commands:
            self.assertRegex(man, rf"\.TP\n\.BI? {command}\b")
            self.assertIn(f"| `{command}", page("gst-dlp-ctl.md"))
        for option in options:
            self.assertIn(option, man)
            self.assertIn(option, page("gst-dlp-ctl.md"))

    def check_timing(self, clock, hactive, hfp, hsync, hbp, vactive, vfp,
                     vsync, vbp):
        """By the DLPC2607's data sheet, sections 6.8 to 6.10."""
        line_rate = Fraction(clock, hactive + hfp + hsync + hbp)
        self.assertEqual((hactive, vactive), (640, 360))
        self.assertEqual(line_rate / (vactive + vfp + vsync + vbp), 60)
        self.assertTrue(1e6 <= clock <= 33.5e6 and line_rate <= 48000)
        self.assertTrue(4 <= hsync <= 128 and hfp >= 8)
        self.assertTrue(vsync >= 1 and vfp >= 1 and vsync + vbp >= 7)
        self.assertGreaterEqual(vfp + vsync + vbp, 12)

        (self.folder / "board.ini").write_text(
            "[board]\nbase = dlpdlcr2000evm\n[lines]\nproj-on =\n[emulation]\n"
            f"clock = {clock // 1000}\nh-front = {hfp}\nh-sync = {hsync}\n"
            f"h-back = {hbp}\nv-front = {vfp}\nv-sync = {vsync}\n"
            f"v-back = {vbp}\n")
        findings = self.ask("-b ./board.ini doctor")["findings"]
        self.assertEqual(
            [row["text"] for row in findings if row["check"] == "mode"],
            ["640x360 at 60.00 Hz on emulated display"])

    def test_the_raspberry_pi_gets_60_hz(self):
        config = re.search(r"```ini\n(.*?)```", page("raspberry-pi.md"),
                           re.S)[1]
        self.assertLess(max(map(len, config.splitlines())), 78)
        names = "hactive hfp hsync hbp vactive vfp vsync vbp".split()
        others = config.split("[pi4]")[0]
        for text, crystal in (others, 19_200_000), (config, 54_000_000):
            values = dict(re.findall(r"([a-z-]+)=(\d+)", text))
            clock = int(values["clock-frequency"])
            self.assertIn(Fraction(crystal, clock), range(1, 16))
            self.check_timing(clock, *(int(values[name]) for name in names))

    def test_the_beaglebone_gets_60_hz(self):
        values = dict(re.findall(r"/([a-z-]+) = <\d+>/\1 = <(\d+)>/",
                                 page("beaglebone.md")))
        # The rest is as in the stock overlay.
        self.check_timing(int(values["clock-frequency"]),
                          640, int(values["hfront-porch"]), 4, 12,
                          360, int(values["vfront-porch"]), 3, 9)


unittest.main()
