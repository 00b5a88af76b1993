// Copies of inspected frames, kept until their observer is free.
#pragma once

#include <functional>
#include <vector>

#include "inspect/finding.hpp"

namespace wiresum::jobs {

class FrameBacklog {
 public:
  bool is_full() const noexcept { return size_ > size_t{2} << 20; }

  // The copy has no `fragment`.
  void keep(const InspectedFrame& inspected, Suspect suspect = Suspect::unknown) {
    const Bytes frame = inspected.frame.bytes();
    Copy& copy = copies_.emplace_back(Copy{inspected,
                                           suspect,
                                           {frame.begin(), frame.end()},
                                           {inspected.findings.begin(), inspected.findings.end()},
                                           {inspected.endings.begin(), inspected.endings.end()}});
    if (const std::optional<Unit>& payload = inspected.payload) {
      // That of a reassembled datagram lies outside the frame.
      const bool is_in_frame =
          std::less_equal()(frame.data(), payload->data) &&
          std::less_equal()(payload->data + payload->captured, frame.data() + frame.size());
      copy.payload_offset = is_in_frame ? payload->data - frame.data() : frame.size();
      if (!is_in_frame) append(copy.bytes, payload->bytes());
    }
    size_ += sizeof(Copy) + copy.bytes.size() + inspected.findings.size_bytes() +
             inspected.endings.size_bytes();
  }

  // Calls take(inspected, suspect) for each, and forgets them.
  void hand_over(const auto& take) {
    for (Copy& copy : copies_) {
      InspectedFrame& inspected = copy.inspected;
      inspected.frame.data = copy.bytes.data();
      inspected.findings = copy.findings;
      inspected.endings = copy.endings;
      inspected.fragment = nullptr;
      if (inspected.payload) inspected.payload->data = copy.bytes.data() + copy.payload_offset;
      take(inspected, copy.suspect);
    }
    *this = {};
  }

 private:
  struct Copy {
    InspectedFrame inspected;
    Suspect suspect;
    std::vector<uint8_t> bytes;
    std::vector<WalkFinding> findings;
    std::vector<Ending> endings;
    size_t payload_offset = 0;
  };

  std::vector<Copy> copies_;
  size_t size_ = 0;
};

}  // namespace wiresum::jobs
