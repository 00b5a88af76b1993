// `wiresum check`, its library call, and --payload-check.
#include <gtest/gtest.h>
#include <wiresum/check.hpp>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::check_test {
namespace {

std::string spelt(const Buffer& bytes) {
  std::string text;
  for (const uint8_t byte : bytes)
    (text += "0123456789abcdef"[byte >> 4]) += "0123456789abcdef"[byte & 15];
  return text;
}

// "ethernet: eth.fcs ipv4 udp:bad/zero +aabbccdd"
std::string checked(const Buffer& typed, PastedLink link = PastedLink::automatic,
                    FcsMode fcs = FcsMode::automatic) {
  std::string text;
  for (const CheckedFrame& frame : check_frames(spelt(typed), link, fcs)) {
    text += std::array{"", "ethernet:", "hdlc:", "atm:", "ip:"}[static_cast<size_t>(frame.link)];
    for (const CheckedLayer& layer : frame.layers) {
      (text += ' ') += name(layer.finding.check);
      if (layer.finding.status != Status::good) (text += ':') += name(layer.finding.status);
      if (layer.finding.cause != Cause::none) (text += '/') += name(layer.finding.cause);
    }
    if (!frame.to_append.empty()) text += " +" + spelt(frame.to_append);
  }
  return text;
}

const Buffer bare = eth(ip4(udp()));
const Buffer sealed = with_fcs(bare);
const Buffer preamble = hex("55555555555555d5");
const std::string sound = "ethernet: eth.fcs ipv4 udp";

TEST(Check, SkipsAPreambleInEachForm) {
  for (const Buffer& typed :
       {sealed, preamble + sealed, hex("5555d5") + sealed, hex("d5") + sealed,
        hex("aaaaaaaaaaaaaaab") + sealed, hex("fb555555555555d5") + sealed + hex("fd0707")}) {
    EXPECT_EQ(checked(typed), sound) << spelt(typed);
  }
}

TEST(Check, AFrameWithRoomForAnFcsHasOne) {
  EXPECT_EQ(checked(bare + filler(4)), "ethernet: eth.fcs:bad ipv4 udp");
  EXPECT_EQ(checked(bare + Buffer(4)), "ethernet: eth.fcs:bad/zero ipv4 udp");
  EXPECT_EQ(checked(eth(ip4(udp({}))) + filler(4)), "ethernet: eth.fcs:bad ipv4 udp");
  EXPECT_EQ(checked(eth(0x88b5, filler(50))), "ethernet: eth.fcs:bad");
  EXPECT_EQ(checked(preamble + bare + part(with_crc32(preamble + bare), 8 + bare.size())),
            "ethernet: eth.fcs:bad/over-preamble ipv4 udp");
}

TEST(Check, AFrameWithoutOneIsGivenIt) {
  const auto rest = [](const Buffer& frame) {
    return " +" + spelt(part(with_fcs(frame), frame.size()));
  };
  const Buffer runt = eth(ip4(udp({})));
  const Buffer opaque = eth(0x88b5, filler(50));
  for (const Buffer& frame :
       {bare, runt, runt + Buffer(18), eth(ip4(udp(filler(14)))) + Buffer(4)}) {
    EXPECT_EQ(checked(frame), "ethernet: ipv4 udp" + rest(frame));
  }
  EXPECT_EQ(checked(flipped(bare, 25)), "ethernet: ipv4:bad udp" + rest(flipped(bare, 25)));
  EXPECT_EQ(checked(opaque, PastedLink::automatic, FcsMode::absent), "ethernet:" + rest(opaque));
  // X.25, appendix I.
  EXPECT_EQ(checked(hex("033f"), PastedLink::hdlc, FcsMode::absent), "hdlc: +5bec");
}

TEST(Check, FindsTheLink) {
  const Buffer ax25 = hex("82a0a4a64040e0 9c6086829898e1 03f0") + text_bytes("hello");
  const Buffer cell = hex("0000000152") + Buffer(48, 0x6a);
  const Buffer ppp = hex("ff03 0021") + ip4(udp());
  EXPECT_EQ(checked(hex("033f 5bec")), "hdlc: hdlc.fcs");
  EXPECT_EQ(checked(with_crc16(ax25)), "hdlc: hdlc.fcs");
  EXPECT_EQ(checked(ax25 + hex("1234")), "hdlc: hdlc.fcs:bad");
  EXPECT_EQ(checked(with_crc32(ppp)), "hdlc: hdlc.fcs ipv4 udp");
  EXPECT_EQ(checked(ppp), "hdlc: ipv4 udp +" + spelt(part(with_crc16(ppp), ppp.size())));
  EXPECT_EQ(checked(hex("7e 7d23 3f 5b ec 7e 0173 8357 7e")), "hdlc: hdlc.fcshdlc: hdlc.fcs");
  EXPECT_EQ(checked(cell), "atm: atm.hec");
  EXPECT_EQ(checked(part(cell, 0, 5)), "atm: atm.hec");
  EXPECT_EQ(checked(flipped(cell, 4)), "atm: atm.hec:corrected");
  EXPECT_EQ(checked(ip6(tcp())), "ip: tcp");
  EXPECT_EQ(checked(flipped(ip4(tcp()), 11)), "ip: ipv4:bad tcp");
  EXPECT_EQ(checked(part(ip4(tcp()), 0, 20)), "ip: ipv4 tcp:unverifiable");
  EXPECT_THROW(checked(hex("010203040506")), std::invalid_argument);
  EXPECT_THROW(checked(hex("010203040506"), PastedLink::atm), std::invalid_argument);
}

TEST(Check, GivesEachLayersPlaceAndRightBytes) {
  const CheckedFrame frame = check_frames(spelt(with(sealed, 40, hex("1234")))).at(0);
  using Row = std::tuple<size_t, size_t, size_t, Buffer>;
  std::vector<Row> rows;
  rows.reserve(frame.layers.size());
  for (const CheckedLayer& layer : frame.layers) {
    rows.emplace_back(layer.covered_begin, layer.covered_end, layer.finding.field_offset,
                      layer.right_bytes);
  }
  EXPECT_EQ(rows, (std::vector<Row>{{0, 72, 72, part(with_fcs(with(bare, 40, hex("1234"))), 72)},
                                    {14, 34, 24, part(bare, 24, 26)},
                                    {34, 72, 40, part(bare, 40, 42)}}));
  EXPECT_TRUE(frame.failed);
}

TEST(CheckCommand, ShowsTheLayersAndTheMistake) {
  const Scratch scratch;
  const Buffer swapped = bare + big(reference::crc(ieee_crc, bare), 4);
  scratch.write("frames", text_bytes(spelt(sealed) + "\r\n" + spelt(swapped) + "\r\n" +
                                     spelt(bare) + "\r\n"));
  const Outcome outcome = scratch.run("wiresum check frames");
  EXPECT_EQ(outcome.status, 1);
  std::string right = spelt(part(sealed, 72));
  for (const size_t at : {6U, 4U, 2U}) right.insert(at, " ");
  for (const std::string& text : std::initializer_list<std::string>{
           "failed: 1 of 3 frames, read as hex", "eth.fcs   bad, over bytes 0-71",
           "to be sent as " + right, "byte-swapped: ", "It has no FCS: append " + right}) {
    EXPECT_TRUE(contains(outcome.out, text)) << text << " is not in\n" << outcome.out;
  }
  EXPECT_EQ(
      scratch.run("wiresum check - --format json <frames | jq -c '[.verdict, .frames, .suspects]'")
          .out,
      "[\"failed\",3,{\"sender\":1}]\n");
  EXPECT_EQ(scratch.run("wiresum check frames --format jsonl | jq -c '[.frame, .cause]'").out,
            "[2,\"byte-swapped\"]\n");
  EXPECT_EQ(scratch.run("wiresum check --hex 03 3f 5b ec").status, 0);

  scratch.write("capture", pcap_file({sealed}));
  for (const char* arguments : {"capture", "missing", "--hex ''", "--hex 0102030", "</dev/null"}) {
    const Outcome refused = scratch.run(std::string("wiresum check ") + arguments);
    EXPECT_EQ(std::tuple(refused.status, refused.out), std::tuple(2, "")) << arguments;
  }
}

constexpr CrcModel modbus{16, 0x8005, 0xffff, true, true, 0};
constexpr CrcModel xz{64, 0x42f0e1eba9ea3693, UINT64_MAX, true, true, UINT64_MAX};

Buffer message(const CrcModel& model, uint64_t seed) {
  const Buffer data = filler(6 + seed, seed);
  return data + little(reference::crc(model, data), model.width / 8);
}

TEST(PayloadCheck, AppliesToThePayloadsThatTheFilterSelects) {
  const Scratch scratch;
  const Buffer tunnelled =
      eth(ip4(udp(hex("08000000 00000100") + eth(ip6(tcp(message(modbus, 3)))), 4789)));
  scratch.write(
      "in", pcap_file({with_fcs(eth(ip4(udp(message(modbus, 1))))), eth(ip4(tcp({}))), tunnelled,
                       eth(ip4(tcp(flipped(message(modbus, 4), 2)))), eth(ip4(udp(filler(30), 53))),
                       eth(fragment4(udp(message(modbus, 20)), 0, 16)),
                       eth(fragment4(udp(message(modbus, 20)), 16, 99))}));
  const std::string audit =
      "wiresum audit in --payload-check crc-16/modbus --filter 'not udp port 53' --format ";
  EXPECT_EQ(scratch.run(audit + "json | jq -c .checks.payload").out, "{\"good\":3,\"bad\":1}\n");
  EXPECT_EQ(scratch.run(audit + "jsonl | jq -c '[.frame, .check]'").out, "[4,\"payload\"]\n");
  EXPECT_EQ(scratch.run("wiresum audit in --payload-check abacus").status, 2);
}

TEST(PayloadCheck, TakesWhatIdentifyPrintsAndWholeFramesOfAPrivateLink) {
  const Scratch scratch;
  std::vector<Buffer> frames;
  for (uint64_t seed = 0; seed < 6; ++seed)
    frames.push_back(Buffer{static_cast<uint8_t>(seed)} + message(xz, seed) + hex("0d"));
  const Buffer right = frames[5];
  frames[5] = flipped(right, right.size() - 2, 7);
  scratch.write("in", pcap_file(frames, {147}));
  const std::string audit =
      "wiresum audit in --payload-check $(wiresum identify in --format json | jq -r "
      "'.candidates[0].spec') --format ";
  EXPECT_EQ(scratch.run(audit + "json | jq -c '[.checks, .warnings]'").out,
            "[{\"payload\":{\"good\":5,\"bad\":1}},{}]\n");
  EXPECT_EQ(scratch.run(audit + "jsonl | jq -j .expected").out,
            "0x" + spelt(big(le64(&right[right.size() - 9]), 8)));
}

}  // namespace
}  // namespace wiresum::test::check_test
