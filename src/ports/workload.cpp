#include "ports/workload.hpp"

#include <cmath>
#include <utility>

#include "base/random.hpp"
#include "framers/link/ethernet.hpp"
#include "ports/right_fcs.hpp"

namespace wiresum::ports {

std::vector<size_t> bench_sizes(const std::string& protocol) {
  const traffic::Stack stack = traffic::parse_stack(protocol);
  const size_t least = stack.link->header_size(traffic::Network::ipv4) + stack.kinds[0].min_size() +
                       ethernet::fcs_size;
  std::vector<size_t> sizes{64, 68, 128, 256, 512, 1024, 1280, 1518};
  std::erase_if(sizes, [&](size_t size) { return size < least; });
  sizes.push_back(traffic::imix);
  return sizes;
}

size_t Workload::faults_for(double bad_share) noexcept {
  const auto nearest = static_cast<size_t>(std::lround(bad_share * frame_count / 2));
  return std::max<size_t>(nearest, bad_share > 0 ? 1 : 0);
}

Workload::Workload(const Options& options) : has_fcs_(options.has_fcs) {
  traffic::Generator generator(
      {.protocol = options.protocol,
       .size = options.size,
       .count = frame_count,
       .flows = options.flows,
       .seed = options.seed,
       .fcs = has_fcs_ ? traffic::FcsForm::declared : traffic::FcsForm::none,
       .addresses = options.addresses});
  std::optional<FrameDamager> damager;
  if (options.noise) damager.emplace(*options.noise);
  while (std::optional<Frame> frame = generator.next()) {
    if (const DamagedFrame* damaged =
            damager ? damager->damage(*frame, ethernet::fcs_size) : nullptr) {
      damage_.changes_sizes |= damaged->frame.size != frame->size;
      damage_.wrong_fcs += !ends_in_right_fcs(damaged->frame.bytes());
      frame = damaged->frame;
    }
    frames_.push_back(*frame);
    append(bytes_, frame->bytes());
  }
  const uint8_t* next = bytes_.data();
  for (Frame& frame : frames_) frame.data = std::exchange(next, next + frame.size);
  add_faults(options.faults, options.seed);
}

void Workload::add_faults(size_t faults, uint64_t seed) {
  Random random(seed);
  for (size_t fault = 0; fault < 2 * faults; ++fault) {
    const size_t stretch = frame_count / (2 * faults);
    const Frame& frame = frames_[fault * stretch + random.below(stretch)];
    const MutableBytes bytes(&bytes_[frame.data - bytes_.data()], frame.size);
    const size_t covered = frame.size - (has_fcs_ ? ethernet::fcs_size : 0);
    const bool is_in_fcs = has_fcs_ && fault % 2 == 0;
    bytes[is_in_fcs ? covered : covered - 1] ^= static_cast<uint8_t>(1 << random.below(8));
    if (has_fcs_ && !is_in_fcs) fcs::seal(bytes, ethernet::fcs_size);
    ++(is_in_fcs ? damage_.wrong_fcs : damage_.wrong_sum);
  }
}

}  // namespace wiresum::ports
