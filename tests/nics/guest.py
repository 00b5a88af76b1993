"""A guest under QEMU, and the commands that run in it.

Its NICs are joined only to each other, or to a Unix socket that the test holds.
"""

import atexit
import functools
import json
import os
import socket
import struct
import subprocess
import tempfile
import time
from pathlib import Path

PATIENCE = 120  # seconds; only a test that fails waits so long
PARTS = Path(os.environ["RIG_PARTS"])
BUILD = Path(os.environ["RIG_BUILD"])


def wait_for(condition, describe):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(describe())
        time.sleep(0.02)


class Nic:
    def __init__(self, name, model, slot, dpdk=False, hub=None):
        self.name, self.model, self.slot, self.dpdk, self.hub = name, model, slot, dpdk, hub
        self.address = f"0000:00:{slot:02x}.0"
        self.wire = None

    def send(self, frames):
        for frame in frames:
            self.wire.sendall(struct.pack("!I", len(frame)) + frame)

    def receive(self, count):
        """The next frames that it sent."""
        return [self._read(struct.unpack("!I", self._read(4))[0]) for _ in range(count)]

    def _read(self, size):
        data = b""
        while len(data) < size:
            part = self.wire.recv(size - len(data))
            if not part:
                raise EOFError("QEMU has ended")
            data += part
        return data


# An igb must sit below slot 0x10 and have a free slot after it, for its virtual functions.
E1000E = Nic("e1000e", "e1000e", 0x0A)
IGB = Nic("igb", "igb", 0x02)
VIRTIO = Nic("virtio", "virtio-net-pci", 0x0B)
IGB_PARENT = Nic("parent", "igb", 0x04)  # of the interface igbvf, whose link never comes up
DPDK_EM = Nic("dpdk_em", "e1000e", 0x0C, dpdk=True)
DPDK_IGB = Nic("dpdk_igb", "igb", 0x06, dpdk=True)
DPDK_VMXNET3 = Nic("dpdk_vmxnet3", "vmxnet3", 0x0D, dpdk=True)
PAIR = Nic("near", "e1000e", 0x0E, hub=0), Nic("far", "e1000e", 0x0F, hub=0)
DPDK_PAIR = Nic("dpdk_near", "e1000e", 0x09, True, hub=1), Nic("dpdk_far", "igb", 0x08, True, hub=1)
NICS = [E1000E, IGB, VIRTIO, IGB_PARENT, DPDK_EM, DPDK_IGB, DPDK_VMXNET3, *PAIR, *DPDK_PAIR]


class Job:
    """A shell command in the guest."""

    def __init__(self, guest, number, command):
        self.guest, self.number, self.command = guest, number, command
        self._file("sh").write_text(
            f"cd /run/jobs; PATH='{BUILD}/apps:{BUILD}/tests/nics':$PATH\n"
            f"echo $$ >{number}.pid\n{command}\n"
        )

    def _file(self, kind):
        return self.guest.jobs / f"{self.number}.{kind}"

    def _text(self, kind):
        return self._file(kind).read_text() if self._file(kind).exists() else ""

    out = property(lambda self: self._text("out"))
    err = property(lambda self: self._text("err"))

    def __str__(self):
        return f"{self.command}\n{self.out[-3000:]}\n{self.err[-3000:]}"

    def has_ended(self):
        self.guest.require_running()
        return self._text("status").endswith("\n")

    def wait(self):
        """Its exit status."""
        wait_for(self.has_ended, lambda: f"it did not end: {self}")
        return int(self._text("status"))

    def wait_to_hear(self, text):
        wait_for(lambda: text in self.err or self.has_ended(), lambda: f"no '{text}': {self}")
        assert text in self.err, f"it ended without '{text}': {self}"

    def signal(self, name):
        self.guest.run(f"kill -{name} {self._text('pid')}")


class Guest:
    def __init__(self):
        self._folder = tempfile.TemporaryDirectory(prefix="wiresum-nics-")
        self.folder = Path(self._folder.name)
        self.jobs = self.folder / "jobs"
        self.jobs.mkdir()
        self._count = 0
        self._boot()
        self._prepare_nics()

    def _listen(self, name):
        listener = socket.create_server(str(self.folder / name), family=socket.AF_UNIX)
        listener.settimeout(PATIENCE)
        return listener

    def _accept(self, listener):
        with listener:
            connection = listener.accept()[0]
        connection.settimeout(PATIENCE)
        return connection

    def _arguments(self):
        tree = PARTS / "tree/usr"
        yield tree / "bin/qemu-system-x86_64"
        yield from "-nodefaults -nic none -display none -no-reboot -serial stdio".split()
        yield from "-M q35 -accel tcg -cpu max -smp 2 -m 2G".split()
        yield from ("-L", tree / "share/qemu", "-L", tree / "share/seabios")
        yield from ("-kernel", PARTS / "kernel", "-initrd", PARTS / "initramfs.cpio")
        # Without IPv6 and without addresses, the kernel sends nothing of its own.
        options = "console=ttyS0 quiet panic=-1 no_timer_check mitigations=off ipv6.disable=1"
        yield from ("-append", f"{options} hugepages=256")
        yield from ("-qmp", f"unix:{self.folder}/monitor")
        for slot, tag, path in ((0x1C, "host", "/,readonly=on"), (0x1D, "jobs", self.jobs)):
            yield from ("-fsdev", f"local,id={tag},security_model=none,multidevs=remap,path={path}")
            yield from ("-device", f"virtio-9p-pci,fsdev={tag},mount_tag={tag},addr={slot:x}")
        for nic in NICS:
            if nic.hub is None:
                link = f"stream,server=off,addr.type=unix,addr.path={self.folder}/{nic.name}"
            else:
                link = f"hubport,hubid={nic.hub}"
            yield from ("-netdev", f"{link},id={nic.name}_link")
            place = f"id={nic.name},addr={nic.slot:x},mac=02:00:00:00:01:{nic.slot:02x}"
            yield from ("-device", f"{nic.model},netdev={nic.name}_link,romfile=,{place}")

    def _boot(self):
        monitor = self._listen("monitor")
        wires = {nic: self._listen(nic.name) for nic in NICS if nic.hub is None}
        libraries = [PARTS / "tree" / place / "x86_64-linux-gnu" for place in ("lib", "usr/lib")]
        with open(self.folder / "console", "w") as console:
            self._qemu = subprocess.Popen(
                list(self._arguments()),
                env={"LD_LIBRARY_PATH": ":".join(map(str, libraries))},
                stdin=subprocess.PIPE,
                stdout=console,
                stderr=console,
            )
        atexit.register(self._end)

        def is_ready():
            self.require_running()
            return (self.jobs / "ready").exists()

        wait_for(is_ready, self._console)
        for nic, listener in wires.items():
            nic.wire = self._accept(listener)
        self._monitor = self._accept(monitor).makefile("rw")
        self._ask_qemu("qmp_capabilities")

    def _prepare_nics(self):
        lines = ["cd /sys/bus/pci/devices", f"echo 1 >{IGB_PARENT.address}/sriov_numvfs"]
        for nic in NICS:
            if nic.dpdk:
                lines += [
                    f"driver={nic.address}/driver",
                    f"[ ! -e $driver ] || echo {nic.address} >$driver/unbind",
                    f"echo uio_pci_generic >{nic.address}/driver_override",
                    f"echo {nic.address} >../drivers_probe",
                ]
            else:
                old_name = f"$(ls {nic.address}/{'virtio*/' if nic is VIRTIO else ''}net)"
                lines.append(f"ip link set {old_name} name {nic.name} up")
        lines.append(f"ip link set $(ls {IGB_PARENT.address}/virtfn0/net) name igbvf up")
        # Linux spreads flows over the transmit queues, where they can overtake each other.
        lines.append(f"ethtool -L {IGB.name} combined 1")
        self.run("\n".join(lines))

    def _end(self):
        self._qemu.kill()
        self._qemu.communicate()
        self._folder.cleanup()

    def _console(self):
        return (self.folder / "console").read_text(errors="replace")[-3000:]

    def _ask_qemu(self, command, **arguments):
        print(json.dumps({"execute": command, "arguments": arguments}), file=self._monitor)
        self._monitor.flush()
        while "return" not in (reply := json.loads(self._monitor.readline())):
            assert "error" not in reply, reply

    def require_running(self):
        assert self._qemu.poll() is None, f"the guest has ended:\n{self._console()}"

    def plug(self, nic, is_in):
        """Pulls its cable, or puts it back."""
        self._ask_qemu("set_link", name=nic.name, up=is_in)

    def start(self, command):
        self._count += 1
        job = Job(self, self._count, command)
        self._qemu.stdin.write(f"{self._count}\n".encode())
        self._qemu.stdin.flush()
        return job

    def run(self, command):
        """What it prints. It must succeed."""
        job = self.start(f"set -e\n{command}")
        assert job.wait() == 0, str(job)
        return job.out

    def await_link(self, *names):
        for name in names:
            self.run(
                f"until read -r state </sys/class/net/{name}/operstate && [ $state = up ] &&"
                f" read -r state </sys/class/net/{name}/carrier && [ $state = 1 ]\n"
                "do sleep 0.1; done"
            )


@functools.cache
def the_guest():
    """All the tests share one, which ends with them."""
    return Guest()
