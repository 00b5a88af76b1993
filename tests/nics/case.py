"""What the NIC tests share."""

import json
import unittest

from guest import PATIENCE, the_guest, wait_for


def eal(*nics, workers=1):
    allowed = " ".join(f"-a {nic.address}" for nic in nics)
    return f"--no-telemetry --lcores '0@0,(1-{workers})@1' {allowed}"


def port(nic, *others, workers=1):
    """The last arguments of `live` or `replay`."""
    return f"--dpdk -- {eal(nic, *others, workers=workers)}" if nic.dpdk else f"-i {nic.name}"


class NicTest(unittest.TestCase):
    maxDiff = 2000

    def setUp(self):
        self.guest = the_guest()

    def start(self, command):
        job = self.guest.start(f"exec {command}")
        self.addCleanup(self._stop, job)
        return job

    def _stop(self, job):
        if not job.has_ended():
            job.signal("CONT")
            job.signal("TERM")
            job.wait()

    def listen(self, arguments):
        """Starts `wiresum live`, and returns once it is receiving."""
        job = self.start(f"wiresum live --duration {PATIENCE // 2} --format json {arguments}")
        job.wait_to_hear("listening")
        return job

    def report(self, job, status):
        """Its JSON, once it has ended with that status."""
        self.assertEqual(job.wait(), status, job)
        return json.loads(job.out)

    def deliver(self, nic, frames):
        """Sends them to a kernel driver, and returns once it has handed them all on."""

        def handed_on():
            processors = self.guest.run("cat /proc/net/softnet_stat").splitlines()
            return sum(int(line.split()[0], 16) for line in processors)

        # Fewer at a time than its ring holds, since QEMU's igb would drop the rest uncounted.
        expected = handed_on()
        for start in range(0, len(frames), 200):
            batch = frames[start : start + 200]
            expected += len(batch)
            nic.send(batch)
            wait_for(lambda: handed_on() >= expected, lambda: "the frames did not arrive")

    def feature(self, nic, name):
        return self.guest.run(f"ethtool -k {nic.name}").split(f"\n{name}: ")[1].split()[0]

    def assert_fields(self, found, **expected):
        self.assertEqual({name: found[name] for name in expected}, expected, found)
