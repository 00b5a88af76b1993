#include "ports/workload.hpp"

#include <cmath>
#include <utility>

#include "base/random.hpp"
#include "framers/link/ethernet.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::ports {

std::vector<size_t> bench_sizes(const std::string& protocol) {
  const traffic::Stack stack = traffic::parse_stack(protocol);
  const size_t least = stack.link->header_size(traffic::Network::ipv4) + stack.kinds[0].min_size() +
                       ethernet::fcs_size;
  std::vector<size_t> sizes{64, 128, 256, 512, 1024, 1280, 1518};
  std::erase_if(sizes, [&](size_t size) { return size < least; });
  sizes.push_back(traffic::imix);
  return sizes;
}

size_t Workload::faults_for(double bad_share) noexcept {
  const auto nearest = static_cast<size_t>(std::lround(bad_share * frame_count / 2));
  return std::max<size_t>(nearest, bad_share > 0 ? 1 : 0);
}

Workload::Workload(size_t size, size_t faults, uint64_t seed, const traffic::Addresses& addresses,
                   const std::string& protocol)
    : faults_(faults) {
  traffic::Generator generator({.protocol = protocol,
                                .size = size,
                                .count = frame_count,
                                .flows = 64,
                                .seed = seed,
                                .addresses = addresses});
  while (const std::optional<Frame> frame = generator.next()) {
    frames_.push_back(*frame);
    bytes_.insert(bytes_.end(), frame->data, frame->data + frame->size);
  }
  const uint8_t* next = bytes_.data();
  for (Frame& frame : frames_) frame.data = std::exchange(next, next + frame.size);

  Random random(seed);
  for (size_t fault = 0; fault < 2 * faults; ++fault) {
    const size_t stretch = frame_count / (2 * faults);
    const Frame& frame = frames_[fault * stretch + random.below(stretch)];
    uint8_t* bytes = &bytes_[frame.data - bytes_.data()];
    const size_t covered = frame.size - ethernet::fcs_size;
    const bool under_right_fcs = fault % 2 != 0;
    bytes[under_right_fcs ? covered - 1 : covered] ^= static_cast<uint8_t>(1 << random.below(8));
    if (under_right_fcs) {
      put_le32(bytes + covered, static_cast<uint32_t>(ethernet_crc()({bytes, covered})));
    }
  }
}

}  // namespace wiresum::ports
