#include <wiresum/capture.h>
#include <wiresum/wiresum.h>

#include <utility>

#include "inspect/harness.hpp"
#include "support/captures.hpp"
#include "support/shell.hpp"

namespace wiresum::test::c_api_test {
namespace {

const wiresum_addresses addresses4{hosts4.source.data(), hosts4.destination.data(), 4};
const wiresum_addresses addresses6{hosts6.source.data(), hosts6.destination.data(), 16};

TEST(CApi, KernelsGiveTheKnownAnswersWholeOrInPieces) {
  EXPECT_EQ(wiresum_crc32(0, nullptr, 0), 0);
  EXPECT_EQ(wiresum_crc32(wiresum_crc32(0, "1234", 4), "56789", 5), 0xcbf43926);
  EXPECT_EQ(wiresum_crc32c(wiresum_crc32c(0, "1234", 4), "56789", 5), 0xe3069283);
  EXPECT_EQ(wiresum_fletcher16(wiresum_fletcher16(0, "ab", 2), "cde", 3), 0xc8f0);
  const Buffer rfc1071 = hex("0001 f203 f4f5 f6f7");
  EXPECT_EQ(wiresum_internet_checksum(rfc1071.data(), 8), 0x220d);
  EXPECT_EQ(wiresum_internet_combine(wiresum_internet_checksum(rfc1071.data(), 3),
                                     wiresum_internet_checksum(&rfc1071[3], 5), 3),
            0x220d);
  EXPECT_EQ(wiresum_internet_update(0xdd2f, 0x5555, 0x3285), 0);

  wiresum_crc* crc = wiresum_crc_new("x-25");
  EXPECT_EQ(wiresum_crc_extend(crc, wiresum_crc_compute(crc, "12", 2), "3456789", 7), 0x906e);
  wiresum_crc_free(crc);
  for (const char* model :
       {"CRC-CCITT", "width=65 poly=1", "", static_cast<const char*>(nullptr)}) {
    EXPECT_EQ(wiresum_crc_new(model), nullptr);
  }
}

// The numbers are kept for good, so each must stay with its name.
TEST(CApi, EachNumberHasItsName) {
  std::string names;
  for (int check = WIRESUM_ETH_FCS; check <= WIRESUM_EDP + 1; ++check)
    (names += wiresum_check_name(static_cast<wiresum_check>(check))) += ' ';
  for (int status = WIRESUM_GOOD; status <= WIRESUM_MALFORMED; ++status)
    (names += wiresum_status_name(static_cast<wiresum_status>(status))) += ' ';
  for (int cause = WIRESUM_CAUSE_UNKNOWN; cause <= WIRESUM_CAUSE_UNDER_GOOD_FCS; ++cause)
    (names += wiresum_cause_name(static_cast<wiresum_cause>(cause))) += ' ';
  EXPECT_EQ(
      names,
      "eth.fcs wlan.fcs hdlc.fcs atm.hec aal5.crc aal34.crc oam.crc ipv4 udp udplite tcp "
      "icmp icmpv6 igmp gre sctp "
      "dccp vrrp pim ospf ospf.lsa isis.lsp clnp esis tp4 wpan.fcs roce.icrc ospf.lls "
      "icmp.extension fcoe.crc rsvp eigrp nhrp mobility cdp udld edp  good bad corrected offloaded "
      "absent unverifiable "
      "malformed  single-bit byte-swapped inverted zero no-pseudo-header under-good-fcs ");
}

TEST(CApi, EachFramerSealsToTheReferenceAndCatchesAFlippedBit) {
  struct Case {
    wiresum_check check;
    Buffer unit;
    size_t field;
    const wiresum_addresses* addresses = nullptr;
  };
  const auto specimen = [](std::string_view name, size_t start) {
    return part(std::ranges::find(specimens(), name, &Specimen::name)->frame, start);
  };
  const Case cases[] = {
      {WIRESUM_ETH_FCS, Buffer(60) + hex("08891204"), 60},
      {WIRESUM_WLAN_FCS, specimen("wlan", 0), 90},
      {WIRESUM_HDLC_FCS, hex("033f 5bec"), 2},
      {WIRESUM_ATM_HEC, hex("00000001 52"), 4},
      {WIRESUM_AAL5_CRC, Buffer(40) + hex("00000028 864d7f99"), 44},
      {WIRESUM_AAL34_CRC, Buffer(46, 0xff) + hex("030f"), 47},
      {WIRESUM_OAM_CRC, hex("11") + Buffer(45, 0x6a) + hex("00af"), 47},
      {WIRESUM_IPV4, part(ip4(udp()), 0, 20), 10},
      {WIRESUM_UDP, hex("0400 0800 000c 87f8 74657374"), 6, &addresses4},
      {WIRESUM_UDPLITE, specimen("udplite", 34), 6, &addresses4},
      {WIRESUM_TCP, specimen("tcp6", 54), 16, &addresses6},
      {WIRESUM_ICMP, specimen("icmp", 34), 2},
      {WIRESUM_ICMPV6, specimen("icmpv6", 54), 2, &addresses6},
      {WIRESUM_IGMP, specimen("igmp", 38), 2},
      {WIRESUM_GRE, specimen("gre", 34), 4},
      {WIRESUM_SCTP, specimen("sctp", 34), 8},
      {WIRESUM_DCCP, specimen("dccp", 34), 6, &addresses4},
      {WIRESUM_VRRP, specimen("vrrp3", 34), 6, &addresses4},
      {WIRESUM_PIM, specimen("pim hello", 34), 2, &addresses4},
      {WIRESUM_OSPF, specimen("ospf3", 54), 12, &addresses6},
      {WIRESUM_OSPF_LSA, router_lsa(1), 16},
      {WIRESUM_ISIS_LSP, specimen("isis", 17), 24},
      {WIRESUM_CLNP, specimen("clnp", 17), 7},
      {WIRESUM_ESIS, specimen("esis", 17), 7},
      {WIRESUM_TP4, specimen("clnp", 34), 7},
      {WIRESUM_WPAN_FCS, hex("313233343536373839") + hex("8921"), 9},
      {WIRESUM_ROCE_ICRC, specimen("roce over ipv6", 14), 124},
      {WIRESUM_OSPF_LLS, specimen("ospf with lls", 78), 0},
      {WIRESUM_ICMP_EXTENSION, specimen("icmp with labels", 170), 2},
      {WIRESUM_FCOE_CRC, specimen("fcoe, in part", 14), 78},
      {WIRESUM_RSVP, specimen("rsvp", 34), 2},
      {WIRESUM_EIGRP, specimen("eigrp", 34), 2},
      {WIRESUM_NHRP, specimen("nhrp", 38), 12},
      {WIRESUM_MOBILITY, specimen("mobility", 54), 4, &addresses6},
      {WIRESUM_CDP, specimen("cdp of odd length that ends high", 22), 2},
      {WIRESUM_UDLD, specimen("udld", 22), 2},
      {WIRESUM_EDP, specimen("edp", 22), 4},
  };
  static_assert(std::size(cases) == WIRESUM_EDP + 1);
  for (const auto& [check, unit, field, addresses] : cases) {
    SCOPED_TRACE(wiresum_check_name(check));
    EXPECT_EQ(wiresum_verify(check, unit.data(), unit.size(), addresses).status, WIRESUM_GOOD);
    Buffer damaged = flipped(unit, field, 1);
    EXPECT_EQ(wiresum_verify(check, damaged.data(), damaged.size(), addresses).status, WIRESUM_BAD);
    EXPECT_EQ(wiresum_seal(check, damaged.data(), damaged.size(), addresses), 0);
    EXPECT_EQ(damaged, unit);
    EXPECT_EQ(wiresum_seal(check, nullptr, 0, addresses), -1);
    if (addresses != nullptr) {
      EXPECT_EQ(wiresum_verify(check, unit.data(), unit.size(), nullptr).status,
                WIRESUM_UNVERIFIABLE);
    }
  }
}

TEST(CApi, SealsRefuseWhatDoesNotFit) {
  Buffer frame = filler(64);
  EXPECT_EQ(wiresum_eth_seal(frame.data(), 20, 63), 0);
  EXPECT_EQ(wiresum_eth_seal(frame.data(), 20, 64), 64);
  EXPECT_EQ(frame, with_fcs(filler(20)));
  Buffer no_pdu(48, 0x45);
  EXPECT_EQ(wiresum_seal(WIRESUM_AAL5_CRC, no_pdu.data(), 48, nullptr), -1);
  Buffer data = hex("0102 0000");
  EXPECT_EQ(wiresum_fletcher_seal(data.data(), 4, 3), -1);
  EXPECT_EQ(wiresum_fletcher_seal(data.data(), 4, SIZE_MAX), -1);
  EXPECT_EQ(wiresum_fletcher_seal(data.data(), 4, 2), 0);
  EXPECT_EQ(data, hex("0102 f804"));
}

TEST(CApi, InspectsBursts) {
  const Buffer sound = with_fcs(eth(ip4(udp())));
  const Buffer noisy = flipped(sound, 3, 5);
  const Buffer rewritten = with_fcs(flipped(eth(ip4(udp())), 50));
  std::vector<wiresum_frame> burst(150, {sound.data(), sound.size()});
  burst[0].data = noisy.data();
  burst[140].data = rewritten.data();
  Buffer expected(150, 1);
  expected[0] = 0;
  Buffer good(150);
  EXPECT_EQ(wiresum_eth_verify_burst(burst.data(), burst.size(), good.data()), 149);
  EXPECT_EQ(good, expected);

  std::string failures;
  const wiresum_failure_fn note = [](void* text, size_t index, const wiresum_finding* finding) {
    *static_cast<std::string*>(text) +=
        std::to_string(index) + " " + wiresum_cause_name(finding->cause) + ";";
  };
  wiresum_inspector* inspector =
      wiresum_inspector_new(WIRESUM_LINK_ETHERNET, WIRESUM_FCS_PRESENT, note, &failures);
  expected[140] = 0;
  for (int round = 0; round < 2; ++round) {
    EXPECT_EQ(wiresum_inspect_burst(inspector, burst.data(), burst.size(), good.data()), 148);
    EXPECT_EQ(good, expected);
    EXPECT_EQ(std::exchange(failures, ""), "0 single-bit;140 under-good-fcs;");
  }
  EXPECT_EQ(wiresum_inspector_count(inspector, WIRESUM_UDP, WIRESUM_GOOD), 298);
  wiresum_inspector_free(inspector);
  EXPECT_EQ(wiresum_inspector_new(189, WIRESUM_FCS_AUTO, nullptr, nullptr), nullptr);
}

TEST(CApi, ReadsACaptureUpToItsFault) {
  const Scratch scratch;
  scratch.write("a", pcap_file({filler(70)}, {0x24000001, 64}) + Buffer(3));
  wiresum_capture* capture = wiresum_capture_open(scratch.path("a").c_str());
  const wiresum_record* record = wiresum_capture_next(capture);
  ASSERT_NE(record, nullptr);
  EXPECT_EQ(Buffer(record->frame.data, record->frame.data + record->frame.size), filler(64));
  EXPECT_EQ(std::tuple(record->wire_size, record->time_ns, record->link_type, record->fcs_size),
            std::tuple(70, 1577836801000005000, 1, 4));
  EXPECT_EQ(wiresum_capture_error(capture), nullptr);
  EXPECT_EQ(wiresum_capture_next(capture), nullptr);
  EXPECT_TRUE(contains(wiresum_capture_error(capture), "cut off"));
  wiresum_capture_close(capture);

  capture = wiresum_capture_open(scratch.path("missing").c_str());
  EXPECT_EQ(wiresum_capture_next(capture), nullptr);
  EXPECT_TRUE(contains(wiresum_capture_error(capture), "No such file"));
  wiresum_capture_close(capture);
}

}  // namespace
}  // namespace wiresum::test::c_api_test
