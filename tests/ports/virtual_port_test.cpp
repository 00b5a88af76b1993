// The command on the real EAL, over ports that touch no interface.
#include <thread>

#include "ports/script.hpp"

namespace wiresum::test::virtual_port_test {
namespace {

class PortOptions : public ScriptTest {};

TEST_F(PortOptions, MistakesAreRefused) {
  check_refusal("wiresum live", "-i INTERFACE");
  check_refusal("wiresum live -i no-such-link", "no interface 'no-such-link'");
  check_refusal("wiresum live -i no-such-link --dpdk", "excludes");
  check_refusal("wiresum live -i no-such-link -- --no-pci", "need --dpdk");
  check_refusal("wiresum live -i no-such-link --filter 'port port'", "--filter");
  check_refusal("wiresum live -i no-such-link --count 0", "--count");
  check_refusal("wiresum replay missing.pcap -i no-such-link", "missing.pcap");
  check_refusal("wiresum replay x -i no-such-link --pps 1 --top-speed", "excludes");
  check_refusal("wiresum replay x -i no-such-link --speed 0", "--speed");
  check_refusal("wiresum bench --size 63", "--size");
  check_refusal("wiresum bench --from no-such-link", "--to");
}

TEST_F(PortOptions, NoOutputReplacesAnInputOrAnotherOutput) {
  const std::string port = R"( --dpdk -- "${eal[@]}" --vdev net_pcap0,)";
  check_refusal("wiresum live --write-bad ./a" + port + "rx_pcap=b,rx_pcap=a", "also an input");
  check_refusal("touch a; ln a c; wiresum replay c" + port + "tx_pcap=a", "also an input");
  check_refusal("wiresum live -i no-such-link --write-bad x --prometheus x", "another output");
}

TEST_F(PortOptions, DpdkIsNotLoadedUntilItIsAskedFor) {
  check("ldd $(command -v wiresum) | grep -c librte", "0\n");
}

TEST_F(PortOptions, ABuildWithoutDpdkSaysSo) {
  if (has_dpdk) GTEST_SKIP() << "this build has DPDK";
  check_refusal("wiresum live --dpdk -- --no-pci", "without DPDK");
  check_refusal("wiresum bench", "without DPDK");
}

class VirtualPort : public ScriptTest {
  void SetUp() override {
    if (!has_dpdk) GTEST_SKIP() << "built without DPDK";
  }
};

TEST_F(VirtualPort, FindingsEqualThoseOfAudit) {
  check(R"sh(
    make_damaged
    port=(--dpdk --count 600 --duration 60 -- "${eal[@]}" --vdev net_pcap0,rx_pcap=damaged.pcap)
    wiresum audit damaged.pcap --format jsonl --all | findings >expected
    wiresum live --format jsonl --all "${port[@]}" | findings >got
    same expected got
    wiresum audit damaged.pcap --format json | summary >expected
    wiresum live --format json --write-bad bad.pcapng "${port[@]}" >report
    echo "exit $?"
    summary report >got
    same expected got
    jq -c '[.bad_frames > 30, .dropped, .nic_crc_errors]' report
    wiresum audit bad.pcapng --format json |
      jq -c --slurpfile live report '[.frames, .bad_frames] == [$live[0].bad_frames, .frames], .fcs[0].basis'
    grep -aq 'net_pcap0, frame [0-9]*; eth.fcs bad' bad.pcapng && echo commented
  )sh",
        "same\nexit 1\nsame\n[true,0,null]\ntrue\n\"declared\"\ncommented\n");
}

TEST_F(VirtualPort, PortsGivesACommandThatRuns) {
  check(R"sh(
    wiresum generate -o 'two words.pcap' --count 5
    wiresum ports --format json --dpdk -- "${eal[@]}" --vdev net_ring0 \
      --vdev 'net_pcap0,rx_pcap=two words.pcap' | jq '.ports[] | select(.name == "net_pcap0")' >port
    jq -c '[.path, .driver, .link_up]' port
    eval "$(jq -r .command port | sed 's/ live / live --count 5 --duration 60 --format json /')" | jq .frames
    wiresum ports --dpdk -- "${eal[@]}" | grep -c 'DPDK found no port'
  )sh",
        "[\"dpdk\",\"net_pcap\",null]\n5\n1\n");
}

TEST_F(VirtualPort, TwoQueuesAndChainedMbufsAddUp) {
  check(R"sh(
    make_damaged
    wiresum generate -o jumbo.pcap --count 100 --size 9001 --protocol tcp
    wiresum corrupt jumbo.pcap -o long.pcap --model bits:1 --rate 0.2 >&2
    wiresum audit damaged.pcap long.pcap --format json | summary >expected
    wiresum live --dpdk --count 700 --duration 60 --format json -- "${eal[@]}" "${two_workers[@]}" \
      --vdev net_pcap0,rx_pcap=damaged.pcap,rx_pcap=long.pcap >report
    summary report >got
    same expected got
    jq -c '[.queues[] | .name, .frames]' report
  )sh",
        "same\n[\"net_pcap0/0\",600,\"net_pcap0/1\",100]\n");
}

TEST_F(VirtualPort, TheCountIsOfFramesThatPassTheFilter) {
  check(R"sh(
    wiresum generate -o sound.pcap --count 600 --protocol mix
    wiresum live --dpdk --count 7 --duration 60 --filter tcp --format json -- "${eal[@]}" \
      --vdev net_pcap0,rx_pcap=sound.pcap | jq -c '[.frames, .checks.tcp.good, .checks.udp]'
  )sh",
        "[7,7,null]\n");
}

TEST_F(VirtualPort, AFindingOnAQuietLinkIsNotKeptWaiting) {
  check(R"sh(
    wiresum generate -o sound.pcap --count 1 --size 1000 --fcs undeclared
    wiresum corrupt sound.pcap -o damaged.pcap --model bits:1 >&2
    listen --dpdk --format jsonl -- "${eal[@]}" --vdev net_pcap0,rx_pcap=damaged.pcap
    await grep -q single-bit live.out && echo listed
    finish INT
  )sh",
        "listed\nexit 1\n");
}

TEST_F(VirtualPort, ForwardingPassesExactlyTheSoundFramesBothWays) {
  check(R"sh(
    make_damaged
    wiresum generate -o back.pcap --count 50 --size 5000
    bad=$(wiresum audit damaged.pcap --format json | jq .bad_frames)
    wiresum live --dpdk --port net_pcap0 --forward net_pcap1 --fcs present --count 650 --duration 60 \
      --format json -- "${eal[@]}" --vdev net_pcap0,rx_pcap=damaged.pcap,tx_pcap=left.pcap \
      --vdev net_pcap1,rx_pcap=back.pcap,tx_pcap=right.pcap |
      jq ".forwarding == {sent: (650 - $bad), blocked: $bad, lost: 0}"
    wiresum audit right.pcap --format json | jq -c "[.frames + $bad, .bad_frames]"
    wiresum audit left.pcap --format json | jq -c '[.bytes, .checks["eth.fcs"]]'
  )sh",
        "true\n[600,0]\n[250000,{\"good\":50}]\n");
}

TEST_F(VirtualPort, CountersAreExportedWhileItRuns) {
  if (!is_installed("dpdk-telemetry.py")) GTEST_SKIP() << "dpdk-telemetry.py is not installed";
  check(R"sh(
    wiresum generate -o sound.pcap --count 300
    listen --dpdk --prometheus counters.prom -- "${eal[@]}" --file-prefix t \
      --vdev 'net_pcap"\0,rx_pcap=sound.pcap'
    await grep -q 'frames_total.* 300' counters.prom
    grep -e '^wiresum_frames' -e udp counters.prom
    await grep -q '^wiresum_bit_error_rate_high' counters.prom
    grep -E '^wiresum_(shows_fcs|errored_seconds_total|bit_error_rate)\{' counters.prom | sed 's/{.*}//'
    echo /wiresum/counters | dpdk-telemetry.py -f t | grep -o '{"/wiresum.*' |
      jq -c '.[] | [.frames, .eth_fcs_good, .udp_bad, .dropped]'
    finish TERM
    head -1 live.out | cut -d' ' -f3,4
  )sh",
        R"(wiresum_frames_total{port="net_pcap\"\\0"} 300
wiresum_findings_total{port="net_pcap\"\\0",check="udp",status="good"} 300
wiresum_findings_total{port="net_pcap\"\\0",check="udp",status="bad"} 0
wiresum_errored_seconds_total 0
wiresum_bit_error_rate 0
wiresum_shows_fcs 1
[300,300,0,0]
exit 0
300 frames,
)");
}

TEST_F(VirtualPort, LiveGivesTheHealthThatAuditDoes) {
  check(R"sh(
    wiresum generate -o sound.pcap --count 3000
    wiresum corrupt sound.pcap -o noisy.pcap --model ber:1e-5 2>/dev/null
    figures='[.senders, (.health | .frame_error_rate, .bit_error_rate, .bit_error_rate_high)]'
    wiresum live --dpdk --fcs present --count 3000 --duration 60 --format json --html page.html -- "${eal[@]}" \
      --vdev net_pcap0,rx_pcap=noisy.pcap >live.json || true
    cmp <(jq "$figures" live.json) <(wiresum audit noisy.pcap --format json | jq "$figures")
    jq '.health | .errored_seconds > 0 and .untimed_frames == 0 and (now - .last_failure < 600)' live.json
    grep -c 'Errors by frame size' page.html
  )sh",
        "true\n1\n");
}

TEST_F(VirtualPort, ATerminalGetsAStatusLine) {
  if (!is_installed("script")) GTEST_SKIP() << "script is not installed";
  check(R"sh(
    wiresum generate -o sound.pcap --count 300
    TERM=xterm script -qc "wiresum live --dpdk --duration 1.2 -- ${eal[*]} \
      --vdev net_pcap0,rx_pcap=sound.pcap" /dev/null | grep -ac 'pps .* 0 failed  0 dropped'
  )sh",
        "1\n");
}

TEST_F(VirtualPort, ReplayStripsKeepsLoopsAndDamages) {
  check(R"sh(
    wiresum generate -o sound.pcap --count 100 --size 3000 --fcs undeclared
    send() {
      wiresum replay "$@" --dpdk --top-speed --format json -- "${eal[@]}" \
        --vdev net_pcap0,tx_pcap=out.pcap | jq -c '[.frames, .bytes, .loops, .not_sent]'
      wiresum audit out.pcap --format json >report
    }
    send sound.pcap
    jq -c '[.bytes, .checks["eth.fcs"], .checks.udp]' report
    send - --tx-fcs keep --loop 3 <sound.pcap
    jq -c '.checks["eth.fcs"]' report
    send sound.pcap --tx-fcs keep --loop 2 --model bits:1 --rate 0.3 --log damage.jsonl
    jq .frame damage.jsonl >expected
    wiresum audit out.pcap --fcs present --format jsonl | jq 'select(.check == "eth.fcs").frame' >got
    same expected got
  )sh",
        "[100,299600,1,{}]\n[299600,null,{\"good\":100}]\n[300,900000,3,{}]\n{\"good\":300}\n"
        "[200,600000,2,{}]\nsame\n");
}

TEST_F(VirtualPort, ReplaySaysWhatItDidNotSend) {
  check(R"sh(
    send() {
      wiresum replay "$@" --dpdk --top-speed --format json -- "${eal[@]}" \
        --vdev net_pcap0,tx_pcap=out.pcap >report
      echo "exit $? $(jq -c '[.frames, .not_sent, (.errors | length)]' report)"
    }
    wiresum generate -o ppp.pcap --count 5 --protocol ppp
    send ppp.pcap --loop 0
    wiresum generate -o sound.pcap --count 10 --size 100
    head -c -50 sound.pcap >cut.pcap
    send cut.pcap
    cp sound.pcap snapped.pcap
    printf '\xff' | dd of=snapped.pcap bs=1 seek=36 conv=notrunc status=none  # its length on the wire
    send snapped.pcap
  )sh",
        "exit 2 [0,{\"not-ethernet\":5},0]\nexit 2 [9,{},1]\nexit 2 [9,{\"snapped\":1},0]\n");
}

TEST_F(VirtualPort, TheCsvHeadingDoesNotWaitForABadFrame) {
  check(R"sh(
    listen --dpdk --format csv -- "${eal[@]}" --vdev net_ring0
    await test -s live.out
    wc -l <live.out
    finish TERM >/dev/null
  )sh",
        "1\n");
}

TEST_F(VirtualPort, BenchFindsItsBadFramesAndReckonsLineRate) {
  // 14.881 Mpps is the known rate of 64-byte frames on 10 GbE.
  check(R"sh(
    wiresum bench --duration 0.001 --format json >report
    jq -c '[.results[] | select(.checks == "all").size], (.note | contains("software"))' report
    jq -c '[.results[] | .frames / .bad_frames] | unique' report
    jq '.results[0] | .mpps / .line_rate_share["10"] * 1000 | round' report
  )sh",
        "[64,68,128,256,512,1024,1280,1518,\"imix\"]\ntrue\n[1020,2040]\n14881\n");
}

TEST_F(VirtualPort, BenchFindsTheBadFramesOfEachKindOfTraffic) {
  check(R"sh(
    for kind in qinq mpls gre vxlan gtp; do
      wiresum bench --traffic $kind --bad 0.1 --duration 0.001 --format json |
        jq -c '[.results[0].size, ([.results[] | .frames / .bad_frames] | unique)]'
    done
  )sh",
        "[64,[10,20]]\n[64,[10,20]]\n[128,[10,20]]\n[128,[10,20]]\n[128,[10,20]]\n");
}

TEST_F(VirtualPort, BenchGivesColdRowsTheBarePortAndTheSpread) {
  check(R"sh(
    wiresum bench --size 64 --flows 1000 --duration 0.001 --format json >report
    jq -c '.flows, ([.bare_port, .results[], (.results[].cold | values)]
           | all(.spread.low > 0 and .spread.low <= .mpps and .mpps <= .spread.high))' report
    rows=$(wiresum bench --size 64 --duration 0.001 | awk '$1 == 64 { printf "%s ", $2 }')
    [ "$(uname -m)" = x86_64 ] && expected='warm cold warm cold ' || expected='warm warm '
    [ "$rows" = "$expected" ] && echo rows
  )sh",
        "1000\ntrue\nrows\n");
}

TEST_F(VirtualPort, BenchDamagesItsFramesUnderAModel) {
  // A 1518-byte frame survives a bit error rate of 1e-4 with the chance exp(-1.2144), which is 0.3.
  check(R"sh(
    share() {
      wiresum bench --size 1518 --duration 0.001 --format json "$@" |
        jq -c '[.model, ([.results[] | .bad_frames / .frames * 10 | round] | unique)]'
    }
    share --model bits:1
    share --model burst:40 --bad 0.2
    share --model ber:1e-4
  )sh",
        "[\"bits:1\",[10]]\n[\"burst:40\",[2]]\n[\"ber:1e-4\",[7]]\n");
  check_refusal("wiresum bench --model bits", "bits");
  check_refusal("wiresum bench --flows 0", "--flows");
}

TEST_F(VirtualPort, BenchRunsOnSeveralCores) {
  if (std::thread::hardware_concurrency() < 2) GTEST_SKIP() << "there is only one core";
  check(R"sh(
    wiresum bench --size 64 --cores 2 --duration 0.001 --format json |
      jq -c '.cores, ([.results[] | .frames / .bad_frames] | unique)'
  )sh",
        "2\n[1020,2040]\n");
  check_refusal("taskset -c \"$(awk '{ print $39 }' /proc/self/stat)\" wiresum bench --cores 2",
                "--cores");
}

TEST_F(VirtualPort, BenchMeasuresALoopedPort) {
  check(R"sh(
    wiresum bench --dpdk --from 0 --to 0 --size 64 --duration 0.05 --format json -- "${eal[@]}" \
      --vdev net_ring0 | jq -c '.results[] | [.size, .mpps > 0]'
  )sh",
        "[64,true]\n");
}

TEST_F(VirtualPort, FailuresSayWhatToDo) {
  const std::string live = R"(wiresum live --dpdk --duration 60 )";
  const std::string eal = R"( -- "${eal[@]}" )";
  check_refusal(live + eal + "--no-such-flag", "EAL did not start");
  check_refusal(live + eal, "dpdk-devbind.py");
  check_refusal(live + eal + "--vdev net_ring0 --vdev net_ring1",
                "give --port one of 0 (net_ring0)");
  check_refusal(live + "--queues 16 -- --no-huge --no-pci --no-shconf -m 32 --vdev net_ring0",
                "larger -m");
  check_refusal(live + "--forward 0" + eal + "--vdev net_ring0", "two different ports");
  check_refusal(
      "make_damaged; wiresum replay sound.pcap --dpdk --tx-fcs raw" + eal + "--vdev net_ring0",
      "--tx-fcs keep");
}

TEST_F(VirtualPort, AClosedPipeEndsTheRunQuietly) {
  check(R"sh(
    wiresum generate -o sound.pcap --count 5000
    wiresum live --dpdk --duration 60 --format jsonl --all -- "${eal[@]}" \
      --vdev net_pcap0,rx_pcap=sound.pcap 2>messages | head -c 1
    grep -ci pipe messages
  )sh",
        "{0\n");
}

TEST_F(VirtualPort, AFullDiskEndsTheRunWithItsReport) {
  const std::string message = check(R"sh(
    wiresum generate -o sound.pcap --count 500 --size 1000
    wiresum corrupt sound.pcap -o damaged.pcap --model bits:1 >&2
    wiresum live --dpdk --duration 60 --write-bad /dev/full --format json -- "${eal[@]}" \
      --vdev net_pcap0,rx_pcap=damaged.pcap >report
    echo "exit $? $(jq -c '[.bad_frames > 0, (.errors | length)]' report)"
  )sh",
                                    "exit 2 [true,1]\n");
  EXPECT_TRUE(contains(message, "make room")) << message;
}

#ifdef WIRESUM_DPDK_EXAMPLE
TEST_F(VirtualPort, TheExampleDropsWhatAuditFindsBad) {
  check("example='" WIRESUM_DPDK_EXAMPLE R"sh('
    make_damaged
    wiresum audit damaged.pcap --format json |
      jq -r '"600 frames, \(.bad_frames) bad, \(600 - .bad_frames) delivered"' >expected
    "$example" "${eal[@]}" --vdev net_pcap0,rx_pcap=damaged.pcap | tail -1 >got
    same expected got
  )sh",
        "same\n");
}
#endif

}  // namespace
}  // namespace wiresum::test::virtual_port_test
