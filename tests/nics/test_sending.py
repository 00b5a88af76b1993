"""replay, bench and --forward."""

from case import NicTest, port
from frames import CUSTOMER_TAG, damaged, sound, to_pcap, with_fcs
from guest import DPDK_EM, DPDK_IGB, DPDK_PAIR, E1000E, IGB, VIRTIO

BARE = [sound(64), sound(65), sound(600, CUSTOMER_TAG), sound(1514)]
SEALED = [with_fcs(frame) for frame in BARE] + [damaged(100) + bytes(4)]


class Replay(NicTest):
    def replay(self, nic, frames, options):
        (self.guest.jobs / "sent.pcap").write_bytes(to_pcap(frames))
        if not nic.dpdk:
            self.guest.await_link(nic.name)
        return self.start(f"wiresum replay sent.pcap --format json {options} {port(nic)}")

    def check(self, nics, frames, options, expected):
        for nic in nics:
            with self.subTest(nic.name):
                report = self.report(self.replay(nic, frames, options), 0)
                self.assertEqual(report["frames"], len(frames))
                self.assertEqual(nic.receive(len(frames)), expected)

    def test_strip(self):
        nics = E1000E, IGB, VIRTIO, DPDK_EM
        self.check(nics, SEALED, "--tx-fcs strip", [frame[:-4] for frame in SEALED])

    def test_keep(self):
        self.check((E1000E, IGB, DPDK_IGB), SEALED, "--tx-fcs keep", SEALED)

    # QEMU never adds an FCS, so this shows that the drivers take the frames, and no more.
    def test_raw(self):
        self.check((E1000E, IGB), SEALED, "--tx-fcs raw", SEALED)
        self.check((E1000E,), BARE, "--tx-fcs raw --fcs absent", SEALED[:-1])

    def test_raw_is_refused_where_the_driver_cannot(self):
        for nic in (VIRTIO, DPDK_IGB):
            job = self.replay(nic, SEALED, "--tx-fcs raw")
            self.assertEqual(job.wait(), 2, job)
            self.assertIn("send a chosen FCS", job.err)


class Forward(NicTest):
    def test_between_a_nic_with_many_queues_and_one_with_one(self):
        sizes = [64, 1518, 8190, 9018] * 10
        good = [sound(size, flow=flow) for flow, size in enumerate(sizes)]
        ports = f"--port {DPDK_IGB.address} --forward {DPDK_EM.address}"
        live = self.listen(f"--count 90 --fcs present {ports} {port(DPDK_IGB, DPDK_EM, workers=3)}")
        for entry, way_out in ((DPDK_IGB, DPDK_EM), (DPDK_EM, DPDK_IGB)):
            entry.send([damaged(200, flow=flow) for flow in range(5)] + good)
            self.assertEqual(way_out.receive(len(good)), good)
        self.assertEqual(self.report(live, 1)["forwarding"], {"sent": 80, "blocked": 10, "lost": 0})


class Bench(NicTest):
    """The rate is the emulator's, so only that there is one is checked."""

    def check(self, ports):
        job = self.start(f"wiresum bench --size 512 --duration 0.1 --format json {ports}")
        (result,) = self.report(job, 0)["results"]
        self.assertEqual(result["size"], 512)
        self.assertGreater(result["mpps"], 0)

    def test_kernel(self):
        self.guest.await_link("near", "far")
        self.check("--from near --to far")

    def test_dpdk(self):
        near, far = DPDK_PAIR
        self.check(f"--from {near.address} --to {far.address} {port(near, far)}")
