"""What the cases work with: programs, boards and the screen."""

import contextlib
import glob
import os
import random
import signal
import subprocess
import time

BUILD = os.environ["RIG_BUILD"]
SCRATCH = f"{BUILD}/tests/rig/scratch"
PATIENCE = 30  # seconds of the guest's clock
# Root without this capability is refused by a node's permissions.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override"]
VIDEO_GROUP = 44
SINK_ERROR = "ERROR: from element /GstPipeline:pipeline0/GstDlpSink"

# Unwound at the end of each case.
clean_up = contextlib.ExitStack()


def read(path):
    with open(path, "rb") as file:
        return file.read()


def write(path, data):
    with open(path, "wb") as file:
        file.write(data.encode() if isinstance(data, str) else data)
    return path


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.1)
    return result


def expect(text, *parts):
    for part in parts:
        assert part in text, f"{part!r} is not in {text!r}"


def equal(got, wanted):
    assert got == wanted, f"got {got!r}, wanted {wanted!r}"


def forbid(path):
    """Gives a node to a group that UNPRIVILEGED programs are not in."""
    clean_up.callback(os.chown, path, 0, 0)
    os.chown(path, 1, VIDEO_GROUP)
    os.chmod(path, 0o660)


def hide(folder):
    subprocess.run(["mount", "-n", "-t", "tmpfs", "none", folder], check=True)
    clean_up.callback(subprocess.run, ["umount", "-n", folder])


def start(command, **options):
    process = subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0,
                               **options)
    clean_up.callback(process.wait)
    clean_up.callback(process.kill)
    return process


class Servant:
    """A program that answers each line with a line."""

    def __init__(self, *command):
        self.process = start(command, stdout=subprocess.PIPE)

    def ask(self, *words):
        self.process.stdin.write("\t".join(map(str, words)).encode() + b"\n")
        return self.process.stdout.readline().decode().strip()

    def do(self, *words):
        code, _, result = self.ask(*words).partition(" ")
        assert code == "ok", f"{words}: {code} {result}"
        return result


class Ports(Servant):
    """The system's ports, with the commands of ports.c."""

    def __init__(self, prefix=()):
        super().__init__(*prefix, f"{BUILD}/tests/rig/rig-ports")

    def fails(self, words, code, *parts):
        answer = self.ask(*words)
        assert answer.startswith(code), f"{words}: not {code}: {answer}"
        expect(answer, *parts)


class Board(Servant):
    """A model as a device, with the commands of boards/."""

    def __init__(self, name):
        self.log_path = write(f"board-{id(self)}.log", "")
        super().__init__(f"{BUILD}/tests/rig/rig-board", name, self.log_path)

    def wait_for_node(self, pattern, others):
        return wait_for(lambda: set(glob.glob(pattern)) - set(others),
                        pattern).pop()

    def unplug(self):
        self.process.stdin.close()

    def log(self):
        """Each event, after its time in microseconds."""
        lines = read(self.log_path).decode().split("\n")[:-1]
        return [(int(when), event) for when, event
                in (line.split(" ", 1) for line in lines)]

    def events(self, *starts):
        return [event for _, event in self.log()
                if event.startswith(starts or "")]

    def assert_order(self, *steps):
        """Each step is the start of an event, or the least number of
        microseconds between the events on either side of it."""
        log, last, delay = iter(self.log()), 0, 0
        for step in steps:
            if isinstance(step, int):
                delay = step
                continue
            when = next((when for when, event in log
                         if event.startswith(step)), None)
            assert when, f"no {step!r} in its place in {self.events()}"
            assert when - last >= delay, f"{step!r} after {when - last} us"
            last, delay = when, 0

    def look(self, video=None):
        """The pictures that it projects, as one, given this video."""
        if video:
            self.do("show", write("video", video.pack("BGRx")))
        self.do("look", "projected")
        return unpack_bgrx(read("projected"))


class Bridge(Board):
    """A DLPC2607 with its pins on .chip, and its I2C port on .bus."""

    def __init__(self, name="dlpc2607", powered=False):
        buses, chips = glob.glob("/dev/i2c-*"), glob.glob("/dev/gpiochip*")
        super().__init__(name)
        self.bus = self.wait_for_node("/dev/i2c-*", buses)
        self.chip = self.wait_for_node("/dev/gpiochip*", chips)
        if powered:
            self.power_up()

    def power_up(self):
        for pins in 0b001, 0b100, 0b010:
            self.do("power", pins)
        time.sleep(0.3)


class Program:
    """One of the programs that users run."""

    def __init__(self, *command, **variables):
        self.path = f"program-{id(self)}.log"
        with open(self.path, "w") as log:
            self.process = start(command, stdout=log, stderr=log,
                                 env={**os.environ, **variables})

    def output(self):
        return read(self.path).decode()

    def wait_for(self, condition, what):
        def holds():
            ended = self.process.poll() is not None
            result = condition()
            assert result or not ended, f"no {what}: {self.output()}"
            return result
        return wait_for(holds, what)

    def feed(self, data):
        with contextlib.suppress(BrokenPipeError):
            self.process.stdin.write(data)

    def succeeds(self):
        self.process.stdin.close()
        assert self.process.wait() == 0, self.output()
        return self.output()

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        assert self.process.wait() == 0, self.output()

    def fails(self, *parts):
        """It must end by itself, with no crash and at most one error."""
        assert self.process.wait() > 0, self.output()
        assert self.output().count(SINK_ERROR) <= 1, self.output()
        expect(self.output(), *parts)
        return self.process.returncode


def launch(pipeline, prefix=(), **variables):
    return Program(*prefix, "gst-launch-1.0", "--no-position",
                   *pipeline.split(), **variables)


def control(arguments, prefix=()):
    return Program(*prefix, f"{BUILD}/ext/tool/gst-dlp-ctl",
                   *arguments.split())


def source(width, height, pixel_format="bgrx", rate=60):
    """The start of a pipeline that plays what it is fed."""
    return (f"fdsrc blocksize=65536 ! rawvideoparse format={pixel_format} "
            f"width={width} height={height} framerate={rate}/1")


class Picture:
    def __init__(self, width, height, rgb=None):
        """Noise, unless the pixels are given."""
        self.width, self.height = width, height
        self.rgb = rgb or random.randbytes(3 * width * height)

    def __eq__(self, other):
        return (self.width, self.rgb) == (other.width, other.rgb)

    def pack(self, order):
        """The pixels with their bytes in an order such as "BGRx"."""
        packed = bytearray(len(order) * self.width * self.height)
        for index, channel in enumerate("RGB"):
            packed[order.index(channel)::len(order)] = self.rgb[index::3]
        return packed


def unpack_bgrx(data):
    rgb = bytearray(len(data) // 4 * 3)
    for index in range(3):
        rgb[index::3] = data[2 - index::4]
    return rgb


def ask_qemu(request):
    monitor.write(request.encode())
    while not (answer := monitor.readline()).startswith(b'{"return"'):
        assert not answer.startswith(b'{"error"'), answer


def screen(device="bochs", head=0):
    """What QEMU's display device scans out."""
    ask_qemu('{"execute": "screendump", "arguments": {"filename": '
             f'"out/screen.ppm", "device": "{device}", "head": {head}}}}}\n')
    _, size, _, rgb = read("out/screen.ppm").split(b"\n", 3)
    return Picture(*map(int, size.split()), rgb)


def wait_for_screen(picture, *display):
    wait_for(lambda: screen(*display) == picture, "the picture on screen")


def draw_console():
    """Returns a new picture, drawn on the first display's console. Fails
    unless the console is what is scanned out."""
    picture = Picture(640, 360)
    write("/dev/fb0", picture.pack("BGRx"))
    wait_for_screen(picture)
    return picture


def hold_master(card="/dev/dri/card0"):
    """Does as a desktop does. Returns the open device."""
    return clean_up.enter_context(open(card, "r+b", buffering=0))


random.seed(1)
monitor = open(glob.glob("/dev/vport*p1")[0], "r+b", buffering=0)
ask_qemu('{"execute": "qmp_capabilities"}\n')
