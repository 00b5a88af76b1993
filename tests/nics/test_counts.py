"""What is claimed about losses, counters and abilities."""

import json
import threading

from case import NicTest, eal, port
from frames import sound
from guest import DPDK_EM, DPDK_IGB, DPDK_VMXNET3, E1000E, IGB, VIRTIO


class Overload(NicTest):
    def test_on_kernel_drivers_inspected_and_dropped_add_up(self):
        for nic in (E1000E, IGB):
            with self.subTest(nic.name):
                self.guest.await_link(nic.name)
                live = self.listen(f"--buffer 1 --promiscuous {port(nic)}")
                live.signal("STOP")
                self.deliver(nic, [sound(1500)] * 1000)
                live.signal("CONT")
                live.signal("INT")
                report = self.report(live, 0)
                self.assertGreater(report["dropped"], 0)
                self.assertEqual(report["frames"] + report["dropped"], 1000)

    def test_under_dpdk_a_ring_that_fills_loses_nothing_uncounted(self):
        # QEMU holds back what the ring has no room for, where a real NIC would drop and count it.
        live = self.listen(f"--count 2500 {port(DPDK_EM)}")
        live.signal("STOP")
        sending = threading.Thread(target=DPDK_EM.send, args=([sound(64)] * 2500,))
        sending.start()
        sending.join(1)  # it may block
        live.signal("CONT")
        sending.join()
        self.assert_fields(self.report(live, 0), frames=2500, dropped=0)

    def test_a_driver_that_keeps_no_count_has_an_unknown_loss(self):
        live = self.listen(f"--buffer 1 --promiscuous {port(VIRTIO)}")
        live.signal("STOP")
        self.deliver(VIRTIO, [sound(1500)] * 1000)
        live.signal("CONT")
        live.signal("INT")
        report = self.report(live, 0)
        self.assert_fields(report, dropped=None, nic_crc_errors=None)
        self.assertEqual(report["frames"] + report["ports"][0]["overflowed"], 1000)
        self.assertIn("may have gone unchecked", live.err)


class VirtualFunction(NicTest):
    def test_counters_that_igbvf_never_sets_are_not_called_zero(self):
        live = self.start("wiresum live --duration 0.01 --format json -i igbvf")
        live.wait()
        report = json.loads(live.out)
        self.assert_fields(report, dropped=None, nic_crc_errors=None)
        self.assertEqual(report["ports"][0]["driver"], "igbvf")


class Advice(NicTest):
    def test_no_driver_is_told_to_do_what_it_cannot(self):
        for nic, advised in ((IGB, "-K igb rx-all on gro off`"), (VIRTIO, "-K virtio gro off`")):
            with self.subTest(nic.name):
                self.guest.await_link(nic.name)
                live = self.start(f"wiresum live --duration 0.01 --format json {port(nic)}")
                advice = " ".join(self.report(live, 0)["ports"][0]["advice"])
                self.assertIn(advised, advice)
                self.assertNotIn("rx-fcs", advice)

    def test_vmxnet3_is_not_sent_to_a_kernel_driver_that_shows_no_more(self):
        live = self.listen(f"--count 3 {port(DPDK_VMXNET3)}")
        DPDK_VMXNET3.send([sound(100)] * 3)
        report = self.report(live, 0)
        self.assert_fields(report, frames=3, dropped=None, nic_crc_errors=None)
        self.assertEqual(
            report["ports"][0]["advice"],
            ["DPDK cannot make this driver pass on frames with a wrong FCS"],
        )


class Ports(NicTest):
    def test_it_tells_what_each_driver_can_show_and_changes_nothing(self):
        settings = "ip -d link show; ethtool -k e1000e; ethtool -k igb; "
        settings += "grep . /sys/class/net/*/statistics/tx_packets"
        self.guest.await_link("e1000e", "igb", "near", "far")
        before = self.guest.run(settings)
        arguments = eal(DPDK_EM, DPDK_IGB, DPDK_VMXNET3)
        listed = json.loads(self.guest.run(f"wiresum ports --format json --dpdk -- {arguments}"))
        self.assertEqual(self.guest.run(settings), before)

        ports = {found["name"]: found for found in listed["ports"]}
        for name, *expected in (
            ("e1000e", "e1000e", "yes", "yes", 0),
            ("igb", "igb", "no", "yes", 0),
            ("igbvf", "igbvf", "no", "no", None),
            ("virtio", "virtio_net", "no", "no", None),
            (DPDK_EM.address, "net_e1000_em", "yes", "no", None),
            (DPDK_IGB.address, "net_e1000_igb", "yes", "no", 0),
            (DPDK_VMXNET3.address, "net_vmxnet3", "no", "no", None),
        ):
            fields = "driver", "can_show_fcs", "can_show_bad_frames", "nic_crc_errors"
            self.assert_fields(ports[name], **dict(zip(fields, expected)))

        for nic, name in ((E1000E, "e1000e"), (DPDK_EM, DPDK_EM.address)):
            with self.subTest("the command that it gives shows the FCS", name=name):
                command = ports[name]["command"]
                live = self.listen(command.replace("wiresum live", "--count 1"))
                nic.send([sound(100)])
                self.assertEqual(self.report(live, 0)["checks"]["eth.fcs"], {"good": 1})
