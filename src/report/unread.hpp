// What was passed over, by name, and whether it has a check at all.
#pragma once

#include <string>
#include <vector>

#include "inspect/tally.hpp"

namespace wiresum::report {

struct UnreadProtocol {
  enum class Check : uint8_t { none, unverified, unknown };

  std::string_view numbering;  // "ethertype"
  uint64_t number = 0;
  std::string_view name;  // may be empty
  Check check = Check::unknown;
  std::string label;  // "ARP (EtherType 0x0806)"
  uint64_t frames = 0;
};

// From an UnreadProtocol's own words. Empty if they name none.
ProtocolNumber protocol_keyed(std::string_view numbering, uint64_t number);

// The most frequent first.
std::vector<UnreadProtocol> unread_protocols(const Tally& tally);

// Sentences for the frames that are counted under `unknown-link` and `unknown-protocol`.
std::vector<std::string> describe_unread(const Tally& tally);

}  // namespace wiresum::report
