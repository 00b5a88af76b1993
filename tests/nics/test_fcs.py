"""The FCS, kept by the driver and judged by wiresum."""

from case import NicTest, eal, port
from frames import CUSTOMER_TAG, SERVICE_TAG, damaged, sound
from guest import DPDK_EM, DPDK_IGB, E1000E

JUMBO = 9018


class EverySize(NicTest):
    def check(self, nic, options=""):
        sizes = range(64, JUMBO + 1)
        # Damage at each size on both sides of where a buffer may end, and at some between.
        spoilt = [size for size in sizes if (size + 8) % 1024 <= 16 or size % 61 == 3]
        tagged = [
            (size + len(tags), tags)
            for tags in (CUSTOMER_TAG, SERVICE_TAG, SERVICE_TAG + CUSTOMER_TAG)
            for size in (64, 65, 1514, 1518, 9000)
        ]
        good = [sound(size) for size in sizes] + [sound(*one) for one in tagged]
        bad = [damaged(size) for size in spoilt] + [damaged(*one) for one in tagged]
        live = self.listen(f"--count {len(good + bad)} {options} {port(nic)}")
        nic.send(good + bad)
        report = self.report(live, 1)
        self.assert_fields(report, bytes=sum(len(frame) + 4 for frame in good + bad), dropped=0)
        self.assertEqual(report["checks"]["eth.fcs"], {"good": len(good), "bad": len(bad)})
        self.assertEqual(report["causes"], {"eth.fcs": {"single-bit": len(bad)}})
        self.assertEqual(report["checks"]["ipv4"], {"good": len(good + bad)})
        return report["ports"][0]

    def test_kernel_e1000e(self):
        self.guest.run("ip link set e1000e mtu 9004")
        self.addCleanup(self.guest.run, "ip link set e1000e mtu 1500")
        found = self.check(E1000E, "--configure --promiscuous --buffer 128")
        self.assert_fields(found, shows_fcs="yes", shows_bad_frames="yes", nic_crc_errors=0)
        self.assert_fields(found, fcs_position="inside", advice=[])

    def test_dpdk_em(self):
        found = self.check(DPDK_EM)
        self.assert_fields(found, shows_fcs="yes", fcs_position="beyond", nic_crc_errors=None)
        self.assertIn("the FCS and bad frames to `-i", " ".join(found["advice"]))

    def test_dpdk_igb(self):
        found = self.check(DPDK_IGB)
        self.assert_fields(found, shows_fcs="yes", fcs_position="beyond", nic_crc_errors=0)
        self.assertIn("bad frames without their FCS", " ".join(found["advice"]))


class Rss(NicTest):
    def test_each_queue_gets_frames_and_they_add_up(self):
        frames = [make(200, flow=flow) for flow in range(200) for make in (sound, sound, damaged)]
        live = self.listen(f"--count 600 --queues 8 --fcs present {port(DPDK_IGB, workers=2)}")
        DPDK_IGB.send(frames)
        report = self.report(live, 1)
        self.assertEqual(report["checks"]["eth.fcs"], {"good": 400, "bad": 200})
        self.assertEqual([queue["frames"] > 0 for queue in report["queues"]], [True] * 8)


class Callback(NicTest):
    def check(self, nic):
        frames = [sound(size) for size in (64, 1518, 8192, JUMBO)] + [damaged(100), damaged(9000)]
        host = self.start(f"callback-host {len(frames)} {eal(nic)}")
        host.wait_to_hear("listening")
        nic.send(frames)
        self.assertEqual(self.report(host, 0), {"frames": 6, "good": 4, "bad": 2, "delivered": 4})

    def test_igb(self):
        self.check(DPDK_IGB)

    def test_em(self):
        self.check(DPDK_EM)
