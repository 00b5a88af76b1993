// The frames that `bench` uses: UDP over IPv4, perhaps tagged or tunnelled, of which a known few
// are bad.
#pragma once

#include <vector>

#include "traffic/generator.hpp"

namespace wiresum::ports {

// Those of RFC 2544, 9.1, that can hold the protocol's headers, and IMIX.
std::vector<size_t> bench_sizes(const std::string& protocol);

class Workload {
 public:
  // About what a NIC's receive ring holds, in whole rounds of IMIX.
  static constexpr size_t frame_count = 2040;

  // `faults` frames get a wrong FCS, and as many others a wrong UDP checksum under a right FCS.
  Workload(size_t size, size_t faults, uint64_t seed, const traffic::Addresses& addresses = {},
           const std::string& protocol = "udp");
  Workload(const Workload&) = delete;
  Workload& operator=(const Workload&) = delete;

  // For about that share of bad frames.
  static size_t faults_for(double bad_share) noexcept;

  std::span<const Frame> frames() const noexcept { return frames_; }  // each ends in its FCS
  size_t faults() const noexcept { return faults_; }
  double mean_size() const noexcept { return static_cast<double>(bytes_.size()) / frame_count; }

 private:
  std::vector<uint8_t> bytes_;
  std::vector<Frame> frames_;
  size_t faults_;
};

}  // namespace wiresum::ports
