#!/usr/bin/python3
"""Holds the manual to the product: pipelines, reference tables and links."""

import os
import re
import shlex
import threading
import time
from functools import partial

from common import (ELEMENTS, TOP, Gst, media_folder, nicks, own_properties,
                    run_tests)

PAGES = [TOP / "README.md", *sorted(TOP.glob("docs/*.md")),
         *sorted(TOP.glob("examples/**/*.md"))]
ENOUGH_FRAMES = 2


def find_pipelines(text):
    """In Markdown, and in the comments of C, which wrap them."""
    for example in re.findall(r"\|\[(.*?)\]\|", text, re.S):
        text += "\n" + re.sub(r"\\?\n \* *", " ", example).strip()
    return re.findall(r"^(?:\$ )?gst-launch-1\.0 (.*)",
                      text.replace("\\\n", " "), re.M)


def parse_for_a_test(command):
    command = command.replace("$PWD", os.getcwd()).replace(
        " dlpsink ", " dlpsink emulate=true ")
    assert "dlpsink" not in command or "emulate=true" in command
    words = [re.sub(r"\b(autovideosink|kmssink)\b", "fakesink", word)
             for word in shlex.split(command.split(" | ")[0], comments=True)
             if not word.startswith("-")]
    return Gst.parse_launchv_full(words, None, Gst.ParseFlags.FATAL_ERRORS)


def check_pipeline(command):
    """Every sink gets frames, with no error or warning."""
    pipeline = parse_for_a_test(command)
    counts, lock = {}, threading.Lock()

    def count(pad, info):
        with lock:
            counts[pad] += 1
        return Gst.PadProbeReturn.OK

    for sink in ([pipeline.props.video_sink]
                 if pipeline.find_property("video-sink")
                 else pipeline.iterate_sinks()):
        counts[sink.sinkpads[0]] = 0
        sink.sinkpads[0].add_probe(Gst.PadProbeType.BUFFER, count)

    endings = (Gst.MessageType.EOS | Gst.MessageType.ERROR
               | Gst.MessageType.WARNING)
    deadline, ended = time.monotonic() + 120, False
    pipeline.set_auto_flush_bus(False)
    pipeline.set_state(Gst.State.PLAYING)
    try:
        while not ended and min(counts.values()) <= ENOUGH_FRAMES:
            assert time.monotonic() < deadline, "no frames came"
            message = pipeline.get_bus().timed_pop_filtered(
                10 * Gst.MSECOND, endings)
            ended = message and message.type == Gst.MessageType.EOS
            assert not message or ended or is_about_load(message), (
                message.get_structure()["gerror"])
    finally:
        pipeline.set_state(Gst.State.NULL)
    assert min(counts.values()) > 0


def is_about_load(message):
    return (message.type == Gst.MessageType.WARNING and
            message.parse_warning()[0].matches(Gst.CoreError.quark(),
                                               Gst.CoreError.CLOCK))


def first_column(text):
    """The names in the tables that are headed Property or Properties."""
    tables = re.findall(r"^\| Propert(?:y|ies) \|.*\n((?:\|.*\n)+)", text,
                        re.M)
    cells = re.findall(r"^\|([^|]*)\|", "".join(tables), re.M)
    return set(re.findall(r"`([\w-]+)`", " ".join(cells)))


def check_reference(name):
    page = (TOP / f"docs/{name}.md").read_text()
    element = Gst.ElementFactory.make(name)
    listed = first_column(page)
    if element.find_property("parked"):
        listed |= first_column((TOP / "docs/control.md").read_text())
    actual = {spec.name for spec in element.list_properties()}
    assert listed <= actual, f"not in the element: {listed - actual}"

    manual = "".join(path.read_text() for path in PAGES)
    for spec in own_properties(element):
        assert spec.name in listed, f"{spec.name} is not in the reference"
        if not spec.value_type.name.startswith("GstVideo"):
            for nick in nicks(element, spec).values():
                assert re.search(f"[`=+]{nick}[`+]", manual), (
                    f"{spec.name}={nick} is not in the manual")


def check_links():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page}: {target}"
    index = PAGES[0].read_text()
    for page in TOP.glob("docs/*.md"):
        assert f"(docs/{page.name})" in index, f"{page} is not in the index"


sources = [*PAGES, *sorted(TOP.glob("[ge][sx]t/**/gstdlp*.c"))]
pipelines = {command: source.name for source in sources
             for command in find_pipelines(source.read_text())}
assert len(pipelines) > 10
with media_folder(seconds=0.5):
    run_tests([
        *((f"{source}: {command.split('#')[0]}",
           partial(check_pipeline, command))
          for command, source in pipelines.items()),
        *((f"the reference of {name}", partial(check_reference, name))
          for name in ELEMENTS),
        ("links and the index", check_links),
    ])
