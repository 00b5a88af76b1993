// Copies of inspected frames, kept until their observer is free.
#pragma once

#include <vector>

#include "inspect/finding.hpp"

namespace wiresum::jobs {

class FrameBacklog {
 public:
  bool is_full() const noexcept { return size_ > size_t{2} << 20; }

  // The copy has no `fragment` and no `payload`.
  void keep(const InspectedFrame& inspected) {
    const Bytes bytes = inspected.frame.bytes();
    copies_.push_back({inspected,
                       {bytes.begin(), bytes.end()},
                       {inspected.findings.begin(), inspected.findings.end()},
                       {inspected.endings.begin(), inspected.endings.end()}});
    size_ += sizeof(Copy) + bytes.size() + inspected.findings.size_bytes() +
             inspected.endings.size_bytes();
  }

  void hand_over(Observer& observer) {
    for (Copy& copy : copies_) {
      copy.inspected.frame.data = copy.bytes.data();
      copy.inspected.findings = copy.findings;
      copy.inspected.endings = copy.endings;
      copy.inspected.fragment = nullptr;
      copy.inspected.payload.reset();
      observer.observe(copy.inspected);
    }
    *this = {};
  }

 private:
  struct Copy {
    InspectedFrame inspected;
    std::vector<uint8_t> bytes;
    std::vector<WalkFinding> findings;
    std::vector<Ending> endings;
  };

  std::vector<Copy> copies_;
  size_t size_ = 0;
};

}  // namespace wiresum::jobs
