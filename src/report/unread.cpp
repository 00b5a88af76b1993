#include "report/unread.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <pcap/pcap.h>

#include "capture/relabel.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

using HasCheck = UnreadProtocol::Check;

struct KnownProtocol {
  ProtocolNumber number;
  std::string_view name;
  HasCheck check = HasCheck::none;
};

// `unknown` marks those that may carry anything.
constexpr auto known_protocols = [] {
  using enum Numbering;
  using enum UnreadProtocol::Check;
  return std::to_array<KnownProtocol>({
      {{ethertype, 0x0600}, "XNS", unverified},
      {{ethertype, 0x0806}, "ARP"},
      {{ethertype, 0x0842}, "Wake-on-LAN"},
      {{ethertype, 0x22f0}, "AVTP", unknown},
      {{ethertype, 0x22f3}, "TRILL", unknown},
      {{ethertype, 0x22f4}, "layer-2 IS-IS", unverified},
      {{ethertype, 0x6002}, "DEC MOP"},
      {{ethertype, 0x6003}, "DECnet", unverified},
      {{ethertype, 0x8035}, "RARP"},
      {{ethertype, 0x809b}, "AppleTalk", unverified},
      {{ethertype, 0x80f3}, "AppleTalk ARP"},
      {{ethertype, 0x8137}, "IPX", unverified},
      {{ethertype, 0x8808}, "MAC control"},
      {{ethertype, 0x8809}, "LACP or link OAM"},
      {{ethertype, 0x8847}, "an MPLS payload", unknown},
      {{ethertype, 0x8863}, "PPPoE discovery"},
      {{ethertype, 0x888e}, "EAPOL"},
      {{ethertype, 0x8892}, "PROFINET"},
      {{ethertype, 0x88a2}, "ATA over Ethernet"},
      {{ethertype, 0x88a4}, "EtherCAT"},
      {{ethertype, 0x88ab}, "POWERLINK"},
      {{ethertype, 0x88b8}, "GOOSE"},
      {{ethertype, 0x88ba}, "sampled values"},
      {{ethertype, 0x88cc}, "LLDP"},
      {{ethertype, 0x88cd}, "SERCOS III", unverified},
      {{ethertype, 0x88d9}, "LLTD"},
      {{ethertype, 0x88f5}, "MVRP"},
      {{ethertype, 0x88f7}, "PTP"},
      {{ethertype, 0x8902}, "CFM", unknown},
      {{ethertype, 0x8914}, "FIP"},
      {{ethertype, 0x892f}, "HSR", unknown},
      {{ethertype, 0x894f}, "an NSH payload", unknown},
      {{ethertype, 0x9000}, "loopback test"},
      {{llc_sap, 0x04}, "SNA"},
      {{llc_sap, 0x42}, "spanning tree"},
      {{llc_sap, 0xbc}, "VINES", unverified},
      {{llc_sap, 0xe0}, "IPX", unverified},
      {{llc_sap, 0xf0}, "NetBIOS"},
      {{llc_sap, 0xff}, "IPX", unverified},
      {{snap, 0x00000c'0104}, "PAgP"},
      {{snap, 0x00000c'010b}, "per-VLAN spanning tree"},
      {{snap, 0x00000c'2003}, "VTP"},
      {{snap, 0x00000c'2004}, "DTP"},
      {{snap, 0x080007'809b}, "AppleTalk", unverified},
      {{ppp, 0x002d}, "compressed TCP", unverified},
      {{ppp, 0x002f}, "uncompressed TCP", unverified},
      {{ppp, 0x003d}, "multilink", unknown},
      {{ppp, 0x00fd}, "compressed data", unknown},
      {{ppp, 0x8021}, "IPCP"},
      {{ppp, 0x8057}, "IPv6CP"},
      {{ppp, 0x80fd}, "CCP"},
      {{ppp, 0x8207}, "CDPCP"},
      {{ppp, 0xc021}, "LCP"},
      {{ppp, 0xc023}, "PAP"},
      {{ppp, 0xc223}, "CHAP"},
      {{ppp, 0xc227}, "EAP"},
      {{osi, 0x08}, "Q.933"},
      {{osi, 0x81}, "a CLNP payload", unknown},
      {{osi, 0x83}, "IS-IS other than LSPs"},
      {{ip_protocol, 8}, "EGP", unverified},
      {{ip_protocol, 9}, "IGRP", unverified},
      {{ip_protocol, 27}, "RDP", unverified},
      {{ip_protocol, 59}, "no next header"},
      {{ip_protocol, 108}, "IPComp", unknown},
      {{ip_protocol, 113}, "PGM", unverified},
      {{ip_protocol, 115}, "an L2TP payload", unknown},
      {{ip_protocol, 139}, "HIP", unverified},
      {{ip_protocol, 140}, "Shim6", unverified},
      {{udp_port, 2152}, "a GTP-U payload", unknown},
      {{udp_port, 4791}, "what is not plainly RoCE", unknown},
      {{udp_port, 5247}, "CAPWAP fragments", unknown},
      {{link_type, 6}, "Token Ring's own frames"},
      {{link_type, 10}, "FDDI's own frames"},
      {{link_type, 195}, "an 802.15.4 payload", unknown},
      {{erf_type, 6}, "raw channel", unknown},
      {{erf_type, 18}, "AAL2", unverified},
      {{erf_type, 21}, "InfiniBand", unverified},
      {{erf_type, 24}, "raw SDH", unverified},
      {{erf_type, 25}, "InfiniBand link", unverified},
  });
}();

struct NumberingWords {
  std::string_view key;
  std::string_view format;
};

constexpr auto numbering_words = std::to_array<NumberingWords>({
    {"ethertype", "EtherType {:#06x}"},
    {"link-type", "link type {}"},
    {"erf-type", "ERF record type {}"},
    {"llc-sap", "LLC SAP {:#04x}"},
    {"snap", "SNAP {:#012x}"},
    {"cisco", "protocol {:#06x}"},
    {"ppp", "PPP protocol {:#06x}"},
    {"osi", "OSI protocol {:#04x}"},
    {"address-family", "address family {}"},
    {"ip-protocol", "IP protocol {}"},
    {"udp-port", "UDP port {}"},
});
static_assert(numbering_words.size() == static_cast<size_t>(Numbering::udp_port) + 1);

UnreadProtocol identify(ProtocolNumber protocol, uint64_t frames) {
  const NumberingWords& words = numbering_words[static_cast<size_t>(protocol.numbering())];
  UnreadProtocol unread{.numbering = words.key, .number = protocol.number(), .frames = frames};
  const auto* known = std::ranges::find(known_protocols, protocol, &KnownProtocol::number);
  if (known != known_protocols.end()) {
    unread.name = known->name;
    unread.check = known->check;
  } else if (protocol.numbering() == Numbering::link_type) {
    const char* name = pcap_datalink_val_to_name(static_cast<int>(unread.number));
    unread.name = name != nullptr ? name : "";
  }
  unread.label = fmt::format(fmt::runtime(words.format), unread.number);
  if (known != known_protocols.end()) {
    unread.label = fmt::format("{} ({})", unread.name, unread.label);
  } else if (!unread.name.empty()) {
    unread.label += fmt::format(" ({})", unread.name);
  }
  return unread;
}

}  // namespace

ProtocolNumber protocol_keyed(std::string_view numbering, uint64_t number) {
  const auto* found = std::ranges::find(numbering_words, numbering, &NumberingWords::key);
  if (found == numbering_words.end() || number >> 40 != 0) return {};
  return {static_cast<Numbering>(found - numbering_words.begin()), number};
}

std::vector<UnreadProtocol> unread_protocols(const Tally& tally) {
  std::vector<UnreadProtocol> all;
  for (const auto& [protocol, frames] : tally.passed_over.used())
    all.push_back(identify(protocol, frames));
  std::ranges::stable_sort(all, std::greater{}, &UnreadProtocol::frames);
  return all;
}

std::vector<std::string> describe_unread(const Tally& tally) {
  constexpr size_t most_named = 4;
  constexpr std::pair<HasCheck, std::string_view> groups[] = {
      {HasCheck::unverified, "wiresum does not verify the check in"},
      {HasCheck::unknown, "wiresum does not read"},
      {HasCheck::none, "there is no check to make in"}};
  const std::vector<UnreadProtocol> all = unread_protocols(tally);
  uint64_t unnamed = tally.skipped[Reason::unknown_link] + tally.skipped[Reason::unknown_protocol];
  std::vector<std::string> lines;
  for (const auto& [check, words] : groups) {
    std::vector<std::string> names;
    uint64_t frames = 0;
    for (const UnreadProtocol& protocol : all) {
      if (protocol.check != check) continue;
      names.emplace_back(check == HasCheck::none ? protocol.name : protocol.label);
      frames += protocol.frames;
    }
    if (names.empty()) continue;
    const size_t more = names.size() - std::min(names.size(), most_named);
    names.resize(names.size() - more);
    lines.push_back(fmt::format("{}: {} {}{}", counted(frames, "frame"), words,
                                fmt::join(names, ", "),
                                more == 0 ? "" : fmt::format(" and {} more", more)));
    unnamed -= std::min(unnamed, frames);
  }
  if (unnamed != 0)
    lines.push_back(
        fmt::format("{}: {}", counted(unnamed, "frame"), explain(Reason::unknown_protocol)));
  for (const auto& [label, frames] : tally.better_labels.used()) {
    lines.push_back(fmt::format("{} of them would be read with --link {}{}", grouped(frames),
                                capture::link_name(label.link),
                                label.skip == 0 ? "" : fmt::format(" --skip {}", label.skip)));
  }
  return lines;
}

}  // namespace wiresum::report
