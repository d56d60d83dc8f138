#!/usr/bin/python3
"""Boots Debian's kernel in QEMU and runs the cases of guest/ in it (TAP)."""

import argparse
import os
import platform
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
KERNEL = "linux-image-amd64"
TIME_LIMIT = 1700

# The order of the display drivers numbers the cards and connectors.
MODULES = ["virtio_pci", "virtio_console", "9pnet_virtio", "9p",
           "bochs", "virtio-gpu", "cirrus", "vgem", "vfb vfb_enable=1",
           "i2c-dev", "i2c-stub chip_addr=0x1b", "at24", "uhid", "hid-generic",
           "hid-cp2112", "dummy_hcd", "gadgetfs"]
PLUGINS = ["coreelements", "kms", "rawparse", "videotestsrc"]
COMMAND_LINE = ("console=ttyS0 quiet panic=-1 mitigations=off no_timer_check "
                "vt.global_cursor_default=0 video=Virtual-1:640x360M@60 "
                "video=Virtual-3:854x480@60e")
# The guest's clock counts a nanosecond for each instruction, so a busy host
# neither stretches a delay that is too short nor uses up a time limit. With
# one processor, a board at real-time priority answers before all else.
MACHINE = """
    -nodefaults -no-reboot -accel tcg -icount shift=0 -smp 1 -m 1024
    -display none -kernel kernel/vmlinuz -initrd initramfs
    -serial file:console.log -serial file:/dev/stdout
    -device VGA,id=bochs,edid=off,vgamem_mb=128
    -device virtio-gpu-pci,id=virtio,max_outputs=2,edid=off
    -device cirrus-vga,id=cirrus
    -virtfs local,path=out,mount_tag=out,security_model=none
    -device virtio-serial -device virtserialport,chardev=guest,nr=1
    -mon monitor,mode=control -virtfs
    local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap
"""


def output(*command, **options):
    return subprocess.run(command, check=True, text=True,
                          stdout=subprocess.PIPE, **options).stdout


def apt(program, folder, *arguments):
    return subprocess.run([program, "-qq", *arguments], cwd=folder, text=True,
                          stdout=subprocess.PIPE).stdout


def download_kernel(folder, *options):
    depends = apt("apt-cache", folder, *options, "depends", KERNEL)
    for name in re.findall(r"Depends: (linux-image-\S+)", depends)[:1]:
        apt("apt-get", folder, *options, "download", name)
    return next(folder.glob("*.deb"), None)


def download_with_new_lists(folder):
    """For when the system's lists are stale or absent. Needs no root."""
    (folder / "lists/partial").mkdir(parents=True)
    options = ["-o", f"Dir::State::Lists={folder}/lists",
               "-o", f"Dir::Cache={folder}"]
    apt("apt-get", folder, *options, "update")
    return download_kernel(folder, *options)


def fetch_kernel(kernel):
    """Leaves vmlinuz, and the modules with the order to load them in."""
    stamp = kernel / "wanted"
    if stamp.exists() and stamp.read_text() == repr(MODULES):
        return
    shutil.rmtree(kernel, ignore_errors=True)
    (kernel / "modules").mkdir(parents=True)

    with tempfile.TemporaryDirectory(dir=kernel) as name:
        tree = Path(name)
        package = download_kernel(tree) or download_with_new_lists(tree)
        if not package:
            print(f"Bail out! apt-get cannot download {KERNEL}")
            sys.exit(1)
        output("dpkg-deb", "-x", package, tree)
        if not (tree / "lib").exists():
            (tree / "lib").symlink_to("usr/lib")
        image = next(tree.glob("boot/vmlinuz-*"))
        version = image.name.removeprefix("vmlinuz-")
        image.rename(kernel / "vmlinuz")
        output("/sbin/depmod", "-b", tree, version)

        order = {}
        for module, *options in map(str.split, MODULES):
            for line in output("/sbin/modprobe", "-C", os.devnull, "-d", tree,
                               "-S", version, "-D", module).splitlines():
                if line.startswith("insmod "):
                    path = Path(line.removeprefix("insmod ").strip())
                    shutil.copy(path, kernel / "modules")
                    order.setdefault(path.name, [])
                    last = path.name
            if options:
                order[last] = options
    (kernel / "modules/order").write_text("".join(
        " ".join([name, *options]) + "\n" for name, options in order.items()))
    stamp.write_text(repr(MODULES))


def make_registry(build, work):
    """The guest is slow to scan plugins, so it gets a ready registry."""
    system = Path(output("pkg-config", "--variable=pluginsdir",
                         "gstreamer-1.0").strip())
    links = work / "out/plugins"
    links.mkdir()
    for name in PLUGINS:
        (links / f"libgst{name}.so").symlink_to(system / f"libgst{name}.so")
    settings = {"GST_PLUGIN_SYSTEM_PATH_1_0": str(links),
                "GST_PLUGIN_PATH_1_0": f"{build}/gst:{build}/ext/sink",
                "GST_REGISTRY_1_0": str(work / "out/registry.bin")}
    output("gst-inspect-1.0", "dlpsink",
           env={"PATH": os.environ["PATH"], **settings})
    return {**settings, "GST_REGISTRY_UPDATE": "no"}


def make_initramfs(work, command):
    with tempfile.TemporaryDirectory(dir=work) as name:
        tree = Path(name)
        shutil.copytree(work / "kernel/modules", tree / "modules")
        shutil.copy("/bin/busybox", tree)
        shutil.copy(HERE / "init", tree)
        (tree / "settings").write_text(
            f"work={shlex.quote(str(work))}\nset -- {shlex.join(command)}\n")
        names = "\n".join(str(path.relative_to(tree))
                          for path in sorted(tree.rglob("*")))
        output("cpio", "--quiet", "-o", "-H", "newc", "-O", work / "initramfs",
               cwd=tree, input=names)


def boot(work):
    """Relays the guest's TAP. The guest gets QEMU's monitor as a port."""
    ends = socket.socketpair()
    command = ["timeout", str(TIME_LIMIT), "qemu-system-x86_64",
               *MACHINE.split(), "-append", COMMAND_LINE]
    for name, end in zip(("monitor", "guest"), ends):
        command += ["-chardev", f"socket,id={name},fd={end.fileno()}"]

    finished, failed = False, False
    with subprocess.Popen(command, cwd=work, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          pass_fds=[end.fileno() for end in ends]) as qemu:
        try:
            for line in qemu.stdout:
                print(line.rstrip(), flush=True)
                finished |= line.startswith("1..")
                failed |= line.startswith("not ok")
        finally:
            qemu.terminate()
    if not finished:
        print(f"Bail out! The guest stopped early: see {work}/console.log")
    return finished and not failed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=HERE / "../../build",
                        help="the build folder")
    parser.add_argument("cases", nargs="*", metavar="WORD",
                        help="run only cases with one of these in their name")
    arguments = parser.parse_args()
    if platform.machine() != "x86_64" or not shutil.which("apt-get"):
        print("1..0 # SKIP the rig needs Debian on x86-64")
        return 0

    build = arguments.build.resolve()
    work = build / "tests/rig"
    fetch_kernel(work / "kernel")
    shutil.rmtree(work / "out", ignore_errors=True)
    (work / "out").mkdir()
    (work / "scratch").mkdir(exist_ok=True)
    settings = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin",
                "RIG_BUILD": str(build), **make_registry(build, work)}
    make_initramfs(work, [
        "/usr/bin/env", *(f"{key}={value}" for key, value in settings.items()),
        "/usr/bin/python3", "-BSu", str(HERE / "guest/main.py"),
        *arguments.cases])
    return 0 if boot(work) else 1


if __name__ == "__main__":
    sys.exit(main())
