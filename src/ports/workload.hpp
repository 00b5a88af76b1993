// The frames that `bench` uses: UDP over IPv4, perhaps tagged or tunnelled, of which a known few
// are bad.
#pragma once

#include <vector>

#include "faults/frame_damager.hpp"
#include "traffic/generator.hpp"

namespace wiresum::ports {

// Those of RFC 2544, 9.1, that can hold the protocol's headers; 68, which a TCP acknowledgement or
// a tagged frame just over the minimum has; and IMIX.
std::vector<size_t> bench_sizes(const std::string& protocol);

class Workload {
 public:
  // About what a NIC's receive ring holds, in whole rounds of IMIX.
  static constexpr size_t frame_count = 2040;

  struct Options {
    size_t size = traffic::imix;
    // So many frames get a wrong FCS, and as many others a wrong last check under a right FCS.
    size_t faults = 0;
    uint64_t seed = 1;
    std::string protocol = "udp";
    size_t flows = 64;
    bool has_fcs = true;
    std::optional<DamagePlan> noise;  // in place of `faults`, for frames that have an FCS
    traffic::Addresses addresses;
  };

  // Numbers of frames.
  struct Damage {
    size_t wrong_fcs = 0;
    size_t wrong_sum = 0;  // under a right FCS, or none
    bool changes_sizes = false;

    size_t frames(bool fcs_only) const noexcept { return wrong_fcs + (fcs_only ? 0 : wrong_sum); }
  };

  explicit Workload(const Options& options);
  Workload(const Workload&) = delete;
  Workload& operator=(const Workload&) = delete;

  // For about that share of bad frames.
  static size_t faults_for(double bad_share) noexcept;

  std::span<const Frame> frames() const noexcept { return frames_; }
  bool has_fcs() const noexcept { return has_fcs_; }
  const Damage& damage() const noexcept { return damage_; }
  double mean_size() const noexcept { return static_cast<double>(bytes_.size()) / frame_count; }

 private:
  void add_faults(size_t faults, uint64_t seed);

  std::vector<uint8_t> bytes_;
  std::vector<Frame> frames_;
  bool has_fcs_;
  Damage damage_;
};

}  // namespace wiresum::ports
