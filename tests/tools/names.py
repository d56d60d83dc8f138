#!/usr/bin/python3
"""Holds the public names to the dumps in tests/frozen.

A line of a dump may never go or change. Run with --add, after the build
folder, to freeze new names.
"""

import json
import re
import subprocess
import sys
from functools import partial
from xml.etree import ElementTree

from common import (BUILD, ELEMENTS, TOP, Gst, nicks, own_properties,
                    run_tests)
from gi.repository import GObject

CORE = "{http://www.gtk.org/introspection/core/1.0}"
C = "{http://www.gtk.org/introspection/c/1.0}"
GLIB = "{http://www.gtk.org/introspection/glib/1.0}"


def output_of(*command):
    return subprocess.check_output(command, text=True)


def c_type(node):
    callback = node.find(CORE + "callback")
    if callback is not None:
        return signature(callback)
    array = node.find(CORE + "array")
    if array is not None and array.get("fixed-size"):
        return f"{c_type(array)}[{array.get('fixed-size')}]"
    kind = array if array is not None else node.find(CORE + "type")
    return kind.get(C + "type") or kind.get("name")


def owned_type(node):
    full = node.get("transfer-ownership") in ("full", "container")
    return c_type(node) + (" (owned)" if full else "")


def signature(function):
    parameters = list(map(owned_type,
                          function.findall(CORE + "parameters/*")))
    parameters += ["GError**"] * (function.get("throws") == "1")
    result = owned_type(function.find(CORE + "return-value"))
    return f"({', '.join(parameters)}) -> {result}"


def describe_abi():
    library = BUILD / "gst/lib/libgstdlp-1.0.so"
    yield "soname " + re.search(r"SONAME +(\S+)",
                                output_of("objdump", "-p", library))[1]
    for line in output_of("nm", "-D", "--defined-only", library).splitlines():
        yield "symbol " + line.split()[-1]

    for node in ElementTree.parse(BUILD / "gst/lib/GstDlp-1.0.gir").iter():
        kind, name = node.tag.removeprefix(CORE), node.get(C + "type")
        if kind in ("function", "method", "constructor"):
            yield f"function {node.get(C + 'identifier')} {signature(node)}"
        elif kind == "member":
            yield (f"value {node.get(C + 'identifier')} {node.get('value')}"
                   f" {node.get(GLIB + 'nick')}")
        elif kind == "constant":
            yield f"constant {name} {node.get('value')}"
        elif kind == "record":
            yield from describe_record(name, node.findall(CORE + "field"))


def describe_record(name, fields):
    """A new field may take a reserved pointer's place, and no other."""
    slots = 0
    for field in fields:
        if field.get("name") == "_gst_reserved":
            slots += int(field.find(CORE + "array").get("fixed-size"))
        else:
            yield f"field {name} {slots} {field.get('name')} {c_type(field)}"
            slots += 1
    if fields:
        yield f"struct {name} of {slots} fields, reserved ones included"


def describe_property(element, spec):
    name, default = spec.name, element.get_property(spec.name)
    yield f"{name} {spec.value_type.fundamental.name}"
    for number, nick in nicks(element, spec).items():
        yield f"{name} value {number} {nick}"
    if isinstance(default, (int, float, str)):
        yield f"{name} default {json.dumps(default)}"
    if hasattr(spec, "maximum"):
        yield f"{name} range {spec.minimum} {spec.maximum}"
    for flag, word in ((GObject.ParamFlags.WRITABLE, "writable"),
                       (Gst.PARAM_CONTROLLABLE, "controllable"),
                       (Gst.PARAM_MUTABLE_PLAYING, "mutable-playing")):
        if spec.flags & flag:
            yield f"{name} {word}"


def describe_elements():
    for name in ELEMENTS:
        element = Gst.ElementFactory.make(name)
        for interface in element.__gtype__.interfaces:
            yield f"{name} implements {interface.name}"
        for template in element.get_pad_template_list():
            for caps in template.get_caps().to_string().split("; "):
                yield f"{name} caps {template.name_template} {caps}"
        for spec in own_properties(element):
            for line in describe_property(element, spec):
                yield f"{name} property {line}"

    for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)",
                           output_of("gst-dlp-ctl", "--help-all"), re.M):
        if not flag.startswith(("--gst-", "--help")):
            yield "gst-dlp-ctl flag " + flag
    for board in re.findall(r'"(?:name|board)": *("[^"]+")',
                            output_of("gst-dlp-ctl", "--json", "boards")):
        yield "board " + json.loads(board)


def covers(line, frozen):
    """Caps and ranges may widen."""
    head, kind, *rest = re.split(r"( caps \w+ | range )", frozen, 1) + [""]
    if not kind or not line.startswith(head + kind):
        return False
    now = line.removeprefix(head + kind)
    if kind == " range ":
        (low, high), (old_low, old_high) = (map(float, text.split())
                                            for text in (now, rest[0]))
        return low <= old_low and high >= old_high
    return Gst.Caps.from_string(rest[0]).is_subset(Gst.Caps.from_string(now))


def find_breaks(frozen, current):
    return sorted(old for old in frozen - current
                  if not any(covers(line, old) for line in current))


def check_dump(name, describe):
    dump = TOP / "tests/frozen" / name
    frozen, current = set(dump.read_text().splitlines()), set(describe())
    breaks = find_breaks(frozen, current)
    assert not breaks, "removed or changed:\n" + "\n".join(breaks)
    if "--add" in sys.argv:
        dump.write_text("".join(line + "\n" for line in sorted(current)))
    else:
        # A newer GStreamer widens the caps by itself.
        new = sorted(line for line in current - frozen if " caps " not in line)
        assert not new, "new; freeze them with --add:\n" + "\n".join(new)


def check_that_a_break_is_seen():
    old = {"a caps src video/x-raw, width=(int)[ 1, 9 ]", "b range 0 5", "c"}
    wider = {"a caps src video/x-raw, width=(int)[ 1, 99 ]", "b range -1 5"}
    narrower = {"a caps src video/x-raw, width=(int)5", "b range 1 9", "c 2"}
    assert find_breaks(old, wider) == ["c"]
    assert find_breaks(old, narrower) == sorted(old)


run_tests([
    ("the C ABI", partial(check_dump, "abi.txt", describe_abi)),
    ("elements, tool flags and boards",
     partial(check_dump, "elements.txt", describe_elements)),
    ("a break is seen", check_that_a_break_is_seen),
])
