// The command on a veth pair. Each script has a network namespace to itself, which ends with it.
#include <sys/socket.h>
#include <unistd.h>

#include "ports/script.hpp"

namespace wiresum::test::veth_test {
namespace {

class Veth : public ScriptTest {
 protected:
  void SetUp() override {
    launcher_ = "unshare --net --mount";
    static const bool allowed = scratch_.run(launcher_ + " true").status == 0;
    if (!allowed) GTEST_SKIP() << "making a network namespace needs root";
  }
};

// The sender sums and segments in software, and the receiver puts the segments in one list.
TEST_F(Veth, SegmentsThatTheKernelMergedAreOffloaded) {
  if (!is_installed("ethtool")) GTEST_SKIP() << "ethtool is not installed";
  for (const std::string size : {"1400", "333"}) {
    check("size=" + size + " traffic='" + source_path("tests/ports/merged_traffic.py").string() +
              R"sh('
      unshare --net sleep 60 &
      holder=$!
      there() { nsenter --target $holder --net "$@"; }
      is_apart() { [ "$(readlink /proc/$holder/ns/net)" != "$(readlink /proc/self/ns/net)" ]; }
      await is_apart
      ip link add wrx type veth peer name wtx netns $holder
      ip address add 192.0.2.2/30 dev wrx
      there ip address add 192.0.2.1/30 dev wtx
      ethtool -K wrx gro on rx-gro-list on tx off >&2
      there ethtool -K wtx tx off tso off gso off tx-udp-segmentation off >&2
      mount -t sysfs none /sys && echo 1000000 >/sys/class/net/wrx/gro_flush_timeout
      ip link set wrx up
      there ip link set wtx up
      is_up() { ip -o link show wrx | grep -q 'state UP'; }
      await is_up
      python3 "$traffic" receive 192.0.2.2 >receiver &
      receiver=$!
      await grep -q ready receiver
      listen -i wrx --format json --filter 'port 9009'
      there python3 "$traffic" send 192.0.2.2 $size
      wait $receiver
      finish INT
      kill $holder
      cat live.out >&2
      jq -c '[.bad_frames, .reasons.udp.merged > 1]' live.out
    )sh",
          "exit 0\n[0,true]\n");
  }
}

struct Route {
  const char* name;
  const char* sender;    // of $file
  const char* receiver;  // the last arguments of `live`
};

// Twice, since tcpreplay 4.5.4 counts its last few frames as sent and does not send them.
constexpr const char* by_tcpreplay = "tcpreplay -q -i wtx --topspeed --loop 2 $file";
constexpr const char* by_libpcap = "wiresum replay $file -i wtx --tx-fcs keep --top-speed";
constexpr const char* by_dpdk =
    R"(wiresum replay $file --dpdk --tx-fcs keep --top-speed -- "${eal[@]}" --vdev net_af_packet0,iface=wtx)";
constexpr const char* on_libpcap = "-i wrx";
constexpr const char* on_af_packet =
    R"(--dpdk -- "${eal[@]}" --vdev net_af_packet0,iface=wrx,framecnt=1024)";

class VethRoute : public Veth, public testing::WithParamInterface<Route> {
 protected:
  void SetUp() override {
    Veth::SetUp();
    if (!has_dpdk && contains(setting(), "--dpdk")) GTEST_SKIP() << "built without DPDK";
    if (contains(setting(), "tcpreplay") && !is_installed("tcpreplay")) {
      GTEST_SKIP() << "tcpreplay is not installed";
    }
  }

  static std::string setting() {
    return std::string("send() { file=$1; ") + GetParam().sender + " >&2; }\nport=(" +
           GetParam().receiver + ")\nmake_pair\n";
  }
};

TEST_P(VethRoute, FindingsEqualThoseOfAudit) {
  check(setting() + R"sh(
    wiresum generate -o sound.pcap --count 600 --protocol vlan/tcp --size 1518 --fcs undeclared
    wiresum corrupt sound.pcap -o stale.pcap --model bits:1 --rate 0.05 --refresh-fcs >&2
    wiresum corrupt stale.pcap -o damaged.pcap --model bits:1 --rate 0.05 --seed 2 >&2
    wiresum audit damaged.pcap --format jsonl --all | findings >expected
    listen --count 600 --format jsonl --all "${port[@]}"
    send damaged.pcap
    finish
    findings live.out >got
    same expected got
    grep -q under-good-fcs got && grep -q single-bit got && echo "both kinds"
  )sh",
        "exit 1\nsame\nboth kinds\n");
}

INSTANTIATE_TEST_SUITE_P(Veth, VethRoute,
                         testing::Values(Route{"TcpreplayToLibpcap", by_tcpreplay, on_libpcap},
                                         Route{"TcpreplayToAfPacket", by_tcpreplay, on_af_packet},
                                         Route{"ReplayToLibpcap", by_libpcap, on_libpcap},
                                         Route{"ReplayToAfPacket", by_libpcap, on_af_packet},
                                         Route{"DpdkReplayToLibpcap", by_dpdk, on_libpcap}),
                         [](const auto& route) { return route.param.name; });

class VethReceiver : public VethRoute {};

TEST_P(VethReceiver, UnderOverloadInspectedPlusDroppedEqualsSent) {
  // While the receiver is stopped, more comes than its ring can hold.
  check(setting() + R"sh(
    wiresum generate -o sound.pcap --count 30000 --size 1400
    listen --format json "${port[@]}"
    kill -STOP $live
    send sound.pcap
    kill -CONT $live
    finish INT
    jq -c '[.frames + .dropped, .dropped > 0, .bad_frames]' live.out
  )sh",
        "exit 0\n[30000,true,0]\n");
}

TEST_P(VethReceiver, ASignalLeavesTheFullReportAndAWholeFile) {
  check(setting() + R"sh(
    wiresum generate -o sound.pcap --count 40 --size 1000
    wiresum corrupt sound.pcap -o damaged.pcap --model bits:1 >&2
    listen --write-bad bad.pcapng --promiscuous "${port[@]}"
    send damaged.pcap
    finish TERM
    grep -c -e '40 frames, 40,000 bytes, 40 failed' -e 'dropped  *none' -e 'ethtool -K wrx rx-fcs on' live.out
    wiresum audit bad.pcapng --format json | jq -c '[.frames, .checks["eth.fcs"], .errors]'
    ip -d link show wrx | grep -o 'promiscuity [0-9]*'
  )sh",
        "exit 1\n3\n[40,{\"bad\":40},[]]\npromiscuity 0\n");
}

TEST_P(VethReceiver, AServiceTagKeepsItsFcs) {
  // The type field of the one frame is at offset 52 of the file.
  check(setting() + R"sh(
    wiresum generate -o tagged.pcap --count 1 --size 100 --protocol vlan/udp --fcs absent
    printf '\x88\xa8' | dd of=tagged.pcap bs=1 seek=52 conv=notrunc status=none
    wiresum fix tagged.pcap -o sealed.pcap --add-fcs >&2
    listen --count 1 --fcs present --format json "${port[@]}"
    send sealed.pcap
    finish
    jq -c '.checks["eth.fcs"]' live.out
  )sh",
        "exit 0\n{\"good\":1}\n");
}

TEST_P(VethReceiver, ALinkThatGoesDownIsReportedAndOutlived) {
  check(setting() + R"sh(
    wiresum generate -o sound.pcap --count 10
    listen --count 10 --format json "${port[@]}"
    ip link set wtx down
    await grep -q 'link is down: check' live.err
    ip link set wtx up
    await grep -q 'link is up' live.err
    await pair_is_up
    send sound.pcap
    finish
    jq -c '[.frames, .ports[0].link_losses]' live.out
  )sh",
        "exit 2\n[10,1]\n");
}

INSTANTIATE_TEST_SUITE_P(Veth, VethReceiver,
                         testing::Values(Route{"Libpcap", by_libpcap, on_libpcap},
                                         Route{"AfPacket", by_libpcap, on_af_packet}),
                         [](const auto& route) { return route.param.name; });

TEST_F(Veth, AFrameThatAfPacketCutsShortIsNotBlamed) {
  if (!has_dpdk) GTEST_SKIP() << "built without DPDK";
  check(R"sh(
    make_pair 9000
    wiresum generate -o jumbo.pcap --count 3 --size 4000
    listen --count 3 --fcs present --format json --dpdk -- "${eal[@]}" --vdev net_af_packet0,iface=wrx
    wiresum replay jumbo.pcap -i wtx --tx-fcs keep >&2
    finish
    jq -c '.checks["eth.fcs"], .checks.udp' live.out
    grep -c framesz live.err
  )sh",
        "exit 0\n{\"unverifiable\":3}\n{\"unverifiable\":3}\n1\n");
}

TEST_F(Veth, NetPcapOnAnInterfaceIsNoBetterThanThatInterface) {
  if (!has_dpdk) GTEST_SKIP() << "built without DPDK";
  check(R"sh(
    make_pair 1500
    wiresum generate -o sound.pcap --count 12
    listen --count 11 --format json --dpdk -- "${eal[@]}" --vdev net_pcap0,rx_iface=wrx
    wiresum replay sound.pcap --tx-fcs keep --dpdk -- "${eal[@]}" --vdev net_pcap0,tx_iface=wtx 2>&1 |
      grep -c 'wiresum: 1 frame not sent: .*ip link set wtx mtu 1504'
    finish
    jq -c '[.checks["eth.fcs"].good, .dropped, (.ports[0].advice[0] | contains("ethtool"))]' live.out
  )sh",
        "1\nexit 0\n[11,0,true]\n");
}

TEST_F(Veth, ALossThatTheDriverHidesIsUnknownAndNotZero) {
  if (!has_dpdk) GTEST_SKIP() << "built without DPDK";
  if (const int probe = socket(AF_XDP, SOCK_RAW, 0); probe < 0 || close(probe) != 0) {
    GTEST_SKIP() << "this kernel has no AF_XDP";
  }
  const std::string message = check(R"sh(
    make_pair
    mount -t tmpfs none /run  # where libxdp leaves a lock
    wiresum generate -o sound.pcap --count 10 --size 100
    listen --count 10 --format json --dpdk -- "${eal[@]}" --vdev net_af_xdp0,iface=wrx
    wiresum replay sound.pcap -i wtx --tx-fcs keep >&2
    finish >&2
    jq -c '[.checks["eth.fcs"].good, has("dropped"), .dropped]' live.out
    cat live.err >&2
  )sh",
                                    "[10,true,null]\n");
  EXPECT_TRUE(contains(message, "does not count every loss")) << message;
}

TEST_F(Veth, SettingsChangeOnlyWhenAskedAndComeBack) {
  if (!is_installed("ethtool")) GTEST_SKIP() << "ethtool is not installed";
  check(R"sh(
    make_pair
    ethtool -K wrx gro on
    show() { ethtool -k wrx | grep generic-receive | cut -d' ' -f2; }
    listen -i wrx
    show
    grep -o 'ethtool -K wrx gro off' live.err
    finish INT
    listen -i wrx --configure
    show
    finish HUP
    show
  )sh",
        "on\nethtool -K wrx gro off\nexit 0\noff\nexit 0\non\n");
}

TEST_F(Veth, ASettingThatChangesUnderARunMakesItDoubtful) {
  if (!is_installed("ethtool")) GTEST_SKIP() << "ethtool is not installed";
  check(R"sh(
    make_pair
    wiresum generate -o sound.pcap --count 10
    listen -i wrx --count 10 --strict --format json
    ethtool -K wrx gro on
    await grep -q 'gro was turned on' live.err
    wiresum replay sound.pcap -i wtx >&2
    finish
    jq -c '[.verdict, .warnings, .ports[0].changes]' live.out
  )sh",
        "exit 1\n[\"doubtful\",{\"port-changed\":10},[\"gro was turned on\"]]\n");
}

TEST_F(Veth, PortsListsEachInterfaceWithACommandThatRuns) {
  check(R"sh(
    export LC_ALL=C
    make_pair
    ip link set wrx down
    ip link set wrx name 'w;rx' up
    wiresum ports --format json >list
    jq -c '.ports[] | select(.driver == "veth") | [.name, .can_show_fcs, .nic_crc_errors]' list | sort
    command=$(jq -r '.ports[] | select(.name == "w;rx") | .command' list)
    eval "$command --duration 0.01" 2>&1 | grep -c 'listening on w;rx'
    wiresum ports | grep -c 'ip link set lo up'
  )sh",
        "[\"w;rx\",\"if-sent-as-data\",null]\n[\"wtx\",\"if-sent-as-data\",null]\n1\n1\n");
}

TEST_F(Veth, WhatTheHostSendsIsCheckedOnlyOnRequest) {
  check(R"sh(
    make_pair
    wiresum generate -o sound.pcap --count 10
    for option in --fcs=auto --outbound; do
      listen -i wtx $option --format json
      wiresum replay sound.pcap -i wtx >&2
      finish INT >&2
      jq -c '[.queues[].frames]' live.out
    done
  )sh",
        "[0]\n[0,10]\n");
}

TEST_F(Veth, ReplayIsNeverEarlyAndStopsWhenTold) {
  // Being late is the machine's right, so only the least time is checked. The last frame of the
  // second pass is due after 199 gaps of 2 ms, at twice the speed.
  check(R"sh(
    make_pair
    wiresum generate -o sound.pcap --count 100 --pps 500 --size 129
    send() { wiresum replay sound.pcap -i wtx --format json "$@"; }
    send --speed 2 --loop 2 | jq -c '[.frames, .seconds >= 0.199]'
    send --pps 1000 | jq -c '[.frames, .seconds >= 0.099, .pps <= 1000]'
    send --mbps 1 | jq -c '[.bytes, .seconds >= 0.099, .mbps <= 1]'
    send --pps 100 --loop 0 --duration 0.1 | jq '.frames <= 10'
    listen -i wrx --count 1
    wiresum replay sound.pcap -i wtx --pps 0.01 --duration 60 --format json >report &
    sender=$!
    finish
    kill -INT $sender
    wait $sender
    echo "exit $? $(jq .frames report)"
  )sh",
        "[200,true]\n[100,true,true]\n[12500,true,true]\ntrue\nexit 0\nexit 0 1\n");
}

TEST_F(Veth, FailuresSayWhatToDo) {
  const std::string pair = "make_pair 1500; wiresum generate -o sound.pcap --count 12;";
  check_refusal(pair + "wiresum replay sound.pcap -i wtx --tx-fcs keep",
                "ip link set wtx mtu 1504");
  check_refusal(pair + "wiresum replay sound.pcap -i wtx --tx-fcs raw", "cannot send a chosen FCS");
  check_refusal(pair + "ip link set wrx mtu 1000; wiresum replay sound.pcap -i wtx",
                "1 frame not sent: the port would not take");
  check_refusal(pair +
                    "ip link set wrx down; await eval '! pair_is_up'; sleep 0.1;"
                    "wiresum replay sound.pcap -i wtx",
                "check the");
  check_refusal(pair + "ip link set wrx down; wiresum live -i wrx --count 1", "ip link set wrx up");
  check_refusal(pair + "setpriv --bounding-set -net_raw wiresum live -i wrx --duration 1",
                "CAP_NET_RAW");
  check(pair + "listen -i wrx; ip link delete wtx; finish; grep -c ^Port live.out", "exit 2\n1\n");
}

TEST_F(Veth, BenchFindsARateWithoutLoss) {
  check(R"sh(
    make_pair
    wiresum bench --from wtx --to wrx --size imix --duration 0.05 --format json |
      jq -c '.results[] | [.size, .mpps > 0]'
  )sh",
        "[\"imix\",true]\n");
}

}  // namespace
}  // namespace wiresum::test::veth_test
