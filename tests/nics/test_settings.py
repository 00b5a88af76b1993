"""--configure, settings that change under a run, and the link."""

from case import NicTest, eal, port
from frames import damaged, sound
from guest import DPDK_IGB, E1000E, IGB


class Configure(NicTest):
    def test_its_link_reset_is_waited_out_and_everything_comes_back(self):
        for nic, signal, turned_on in ((E1000E, "INT", "rx-fcs"), (IGB, "TERM", "rx-all")):
            with self.subTest(nic.name):
                self.guest.await_link(nic.name)
                before = self.guest.run(f"ethtool -k {nic.name}")
                live = self.listen(f"--configure --promiscuous {port(nic)}")
                self.assertEqual(self.guest.run(f"cat /sys/class/net/{nic.name}/carrier"), "1\n")
                self.assertEqual(self.feature(nic, turned_on), "on")
                self.assertEqual(self.feature(nic, "generic-receive-offload"), "off")
                live.signal(signal)
                self.assert_fields(self.report(live, 0)["ports"][0], link_losses=0, changes=[])
                self.assertNotIn("the link is", live.err)
                self.assertEqual(self.guest.run(f"ethtool -k {nic.name}"), before)


class ChangeDuringARun(NicTest):
    # Only its FCS could show where such a frame ends, since it states no length.
    UNKNOWN_TYPE = sound(100)[:12] + b"\x88\xb5" + bytes(range(82))

    def setUp(self):
        super().setUp()
        self.addCleanup(self.guest.run, "ethtool -K e1000e rx-fcs off")

    def set_fcs(self, state):
        self.guest.run(f"ethtool -K e1000e rx-fcs {state}")
        self.guest.await_link("e1000e")

    def test_frames_from_before_and_after_wait_in_the_ring_together(self):
        self.set_fcs("on")
        live = self.listen(f"--count 203 --promiscuous {port(E1000E)}")
        live.signal("STOP")
        self.deliver(E1000E, [sound(100)] * 50 + [damaged(100)] + [sound(100)] * 51)
        self.set_fcs("off")
        self.deliver(E1000E, [self.UNKNOWN_TYPE, sound(64)] * 50 + [sound(100)])
        live.signal("CONT")
        report = self.report(live, 1)
        self.assertEqual(report["checks"]["eth.fcs"], {"good": 101, "bad": 1})
        self.assert_fields(report["ports"][0], shows_fcs="no", changes=["rx-fcs was turned off"])

    def test_the_end_of_another_run_that_configured_it_blames_nothing(self):
        other = self.listen(f"--configure {port(E1000E)}")
        live = self.listen(f"--count 100 --promiscuous {port(E1000E)}")
        self.deliver(E1000E, [sound(100)] * 50)
        other.signal("INT")
        live.wait_to_hear("rx-fcs was turned off")
        live.wait_to_hear("the link is up")
        E1000E.send([self.UNKNOWN_TYPE] * 50)
        report = self.report(live, 2)  # the other run reset the link
        self.assert_fields(report, verdict="doubtful", bad_frames=0)
        self.assertEqual(report["checks"]["eth.fcs"], {"good": 50})
        self.assertGreaterEqual(report["warnings"]["port-changed"], 50)

    def test_an_fcs_that_appears_is_judged(self):
        self.set_fcs("off")
        live = self.listen(f"--count 40 --write-bad bad.pcapng --promiscuous {port(E1000E)}")
        live.signal("STOP")
        self.deliver(E1000E, [self.UNKNOWN_TYPE] * 20)
        self.set_fcs("on")
        self.deliver(E1000E, [sound(100), damaged(100)] + [sound(100)] * 18)
        live.signal("CONT")
        self.assertEqual(self.report(live, 1)["checks"]["eth.fcs"], {"good": 19, "bad": 1})
        saved = self.report(self.start("wiresum audit bad.pcapng --format json"), 1)
        self.assertEqual(saved["checks"]["eth.fcs"], {"bad": 1})

    def test_dpdk_on_the_kernel_interface_stops_and_blames_nothing(self):
        self.set_fcs("on")
        vdev = "--no-pci --vdev net_af_packet0,iface=e1000e"
        live = self.listen(f"--promiscuous --dpdk -- {eal()} {vdev}")
        self.deliver(E1000E, [sound(100)] * 50)
        self.set_fcs("off")
        E1000E.send([self.UNKNOWN_TYPE])
        self.assertEqual(self.report(live, 2)["bad_frames"], 0)
        self.assertIn("rx-fcs was changed during the run", live.err)


class LinkLoss(NicTest):
    def check(self, nic):
        live = self.listen(f"--count 10 --promiscuous {port(nic)}")
        self.guest.plug(nic, False)
        self.addCleanup(self.guest.plug, nic, True)
        live.wait_to_hear("the link is down")
        self.guest.plug(nic, True)
        live.wait_to_hear("the link is up")
        nic.send([sound(100)] * 10)
        report = self.report(live, 2)
        self.assert_fields(report, frames=10, bad_frames=0)
        self.assert_fields(report["ports"][0], link_losses=1, link_up=True)

    def test_kernel(self):
        self.guest.await_link("igb")
        self.check(IGB)

    def test_dpdk(self):
        self.check(DPDK_IGB)
