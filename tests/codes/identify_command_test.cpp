// `wiresum identify`, on text and on captures.
#include <gtest/gtest.h>

#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::identify_command_test {
namespace {

constexpr CrcModel modbus{16, 0x8005, 0xffff, true, true, 0};

Buffer message(size_t size) {
  const Buffer data = filler(size, size);
  return data + little(reference::crc(modbus, data), 2);
}

std::string best(const Scratch& scratch, const std::string& command) {
  return scratch
      .run(command + " --format json | jq -cj '.candidates[0] | [.name, .fits, .misfits]'")
      .out;
}

TEST(IdentifyCommand, NamesAModelThatSumTakes) {
  const Scratch scratch;
  const std::string identify = "wiresum identify --hex 01030000000ac5cd '11 03 00 6b 00 03 76 87'";
  const Outcome text = scratch.run(identify);
  EXPECT_EQ(text.status, 0);
  EXPECT_TRUE(text.out.starts_with("CRC-16/MODBUS\n")) << text.out;
  EXPECT_EQ(
      scratch
          .run(identify + " --format json | jq -cj '.candidates[] | [.name, .skip, .byte_order]'")
          .out,
      R"(["CRC-16/MODBUS",0,"little"])");
  EXPECT_EQ(scratch
                .run("wiresum sum \"$(" + identify +
                     " --format json | jq -r .candidates[0].model)\" --text 123456789")
                .out,
            "4b37\n");
}

TEST(IdentifyCommand, TellsNothingFoundFromBadInput) {
  const Scratch scratch;
  const Outcome nothing = scratch.run("printf '0102030405\\n0a0b0c0d0e\\n' | wiresum identify");
  EXPECT_EQ(nothing.status, 1);
  EXPECT_TRUE(nothing.out.starts_with("nothing found\n"));
  for (const char* arguments :
       {"--hex 01 03 00", "--hex 0102 0g", "missing", "</dev/null", "--filter udp <<<0102"}) {
    EXPECT_EQ(scratch.run(std::string("wiresum identify ") + arguments).status, 2) << arguments;
  }
}

TEST(IdentifyCommand, TakesThePayloadsThatAFilterSelects) {
  const Scratch scratch;
  const Buffer no_udp_checksum = with(eth(ip4(udp(message(7), 502))), 40, hex("0000"));
  scratch.write("in", pcap_file({with_fcs(eth(ip4(udp(message(3), 502)))),  // padded
                                 with_fcs(eth(ip4(udp(filler(20), 53)))),
                                 with_fcs(eth(ip6(udp(message(9), 502)))),
                                 with_fcs(eth(ip4(tcp(message(2))))), with_fcs(eth(ip4(tcp({})))),
                                 with_fcs(eth(ip6(tcp(message(12))))), with_fcs(no_udp_checksum)}));
  EXPECT_EQ(best(scratch, "wiresum identify in"), R"(["CRC-16/MODBUS",5,[2]])");
  EXPECT_EQ(best(scratch, "gzip <in | wiresum identify --filter 'udp port 502'"),
            R"(["CRC-16/MODBUS",3,[]])");
  EXPECT_TRUE(
      contains(scratch.run("wiresum identify in --filter arp").err, "no whole frame matches"));
}

TEST(IdentifyCommand, TakesTheFramesOfAPrivateLinkWhole) {
  const Scratch scratch;
  scratch.write("in", pcap_file({message(4), message(5), message(6)}, {.link = 147}));
  EXPECT_EQ(best(scratch, "wiresum identify in"), R"(["CRC-16/MODBUS",3,[]])");
}

}  // namespace
}  // namespace wiresum::test::identify_command_test
