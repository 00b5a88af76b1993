// Recognises TCP segments and UDP datagrams that were merged on receipt (LRO, Linux's rx-gro-list).
//
// The merged packet keeps the checksum of its first segment, whose size is not recorded. Each size
// that is tried excuses one damaged packet in 65,535, so few are tried on one packet alone. Any
// other size must fit two packets of a flow.
#pragma once

#include <vector>

#include "framers/network/ip.hpp"

namespace wiresum {

// A packet, all of which was captured, whose checksum is wrong over all of it.
class MergeSuspect {
 public:
  static constexpr size_t longest_segment = 9216;

  MergeSuspect(Check check, const Verdict& verdict, const IpPayload& packet) noexcept;

  // Whether the sum is right for a first segment of one of the likeliest sizes.
  bool fits_a_usual_size() const noexcept;
  bool fits(size_t payload_size) const noexcept;
  // The same for every size. None if one flipped bit would explain the packet as well.
  std::vector<uint16_t> fitting_sizes() const;
  // Whether the payload is copies of one segment of that size.
  bool repeats_every(size_t size) const noexcept;

  uint64_t flow() const noexcept;
  // By how much the sum is wrong. Packets that are wrong alike fit the same sizes, for one reason.
  uint16_t whole_error() const noexcept { return whole_error_; }

 private:
  uint16_t error(uint64_t payload_sum, size_t payload_size) const noexcept;
  bool fits(size_t payload_size, bool flags_are_kept) const noexcept;

  Unit header_;
  Unit payload_;
  PseudoHeader ip_;
  size_t ip_header_size_;
  bool is_tcp_;
  uint16_t last_flags_ = 0;  // TCP flags that may have come from the last segment
  uint16_t whole_error_;
};

class MergeHistory {
 public:
  // What one packet showed.
  struct Signs {
    uint64_t flow = 0;
    std::vector<uint16_t> sizes;  // that fit
  };

  Signs examine(const MergeSuspect& suspect);
  // False for a packet with fitting sizes may turn true as the flow goes on.
  bool is_merged(const Signs& signs) const noexcept;

 private:
  struct Flow {
    Signs latest;
    uint16_t latest_error = 0;
    uint16_t segment_size = 0;
    uint32_t misses = 0;  // suspects since a size was last found
  };

  std::vector<Flow> flows_;  // the latest to fall into each slot
};

}  // namespace wiresum
