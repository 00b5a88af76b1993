#include "ports/pcap/pcap_queue.hpp"

#include <fmt/format.h>
#include <poll.h>

#include <algorithm>
#include <stdexcept>

namespace wiresum::ports::pcap {
namespace {

size_t buffer_size(const PortOptions& options) noexcept {
  return (options.buffer_mib != 0 ? options.buffer_mib : 32) << 20;
}

}  // namespace

PcapQueue::PcapQueue(const PortOptions& options, Takes takes, const Ethtool& ethtool)
    : handle_(open_handle(options.name, takes, options.promiscuous, buffer_size(options))) {
  const bool outbound = takes == Takes::outbound;
  const int link = pcap_datalink(handle_.get());
  name = options.name + (outbound ? "/out" : "");
  pattern_.link = link == DLT_RAW ? LinkType::raw_ip : static_cast<LinkType>(link);
  if (!outbound) began_with_fcs_ = fcs_.emplace(ethtool).is_on();
  pattern_.flags = outbound ? Frame::outbound : Frame::inbound;
}

void PcapQueue::take(const pcap_pkthdr& header, const uint8_t* bytes) {
  ++pattern_.number;
  Frame& frame = frames_.emplace_back(pattern_);
  frame.size = header.caplen;
  frame.wire_size = header.len;
  frame.time_ns = header.ts.tv_sec * second + header.ts.tv_usec;  // which holds nanoseconds
  bytes_.insert(bytes_.end(), bytes, bytes + header.caplen);
}

Burst& PcapQueue::receive() {
  frames_.clear();
  bytes_.clear();
  looked_ns_ = now_ns();
  const auto callback = [](u_char* self, const pcap_pkthdr* header, const u_char* bytes) {
    reinterpret_cast<PcapQueue*>(self)->take(*header, bytes);
  };
  const int count =
      pcap_dispatch(handle_.get(), burst_size, callback, reinterpret_cast<u_char*>(this));
  if (looked_ns_ >= next_count_ns_ || count < 0) {
    next_count_ns_ = looked_ns_ + 100 * millisecond;
    count_overflow();
  }
  if (count < 0) {
    throw std::runtime_error(fmt::format("{}: {}: look at it with `ip link`, and start again", name,
                                         pcap_geterr(handle_.get())));
  }
  const uint8_t* next = bytes_.data();
  for (Frame& frame : frames_) frame.data = std::exchange(next, next + frame.size);
  if (fcs_) declare_fcs();
  burst_.assign(frames_);
  return burst_;
}

// Frames with an FCS and frames without must not be evidence about each other, so after a change
// they count as those of two interfaces. The ring may still hold frames from before it. A right FCS
// shows which side of the change a frame is on, and one with a wrong FCS next to it goes unjudged.
void PcapQueue::declare_fcs() {
  const bool changed = !frames_.empty() && fcs_->has_changed(frames_.back().bytes());
  fcs_has_changed_ |= changed;
  const auto is_right = [](const Frame& frame) { return ends_in_right_fcs(frame.bytes()); };
  auto first = frames_.begin();
  auto end = fcs_->is_on() ? frames_.end() : first;
  if (fcs_->is_on() && changed) first = std::ranges::find_if(frames_, is_right);
  if (!fcs_->is_on() && fcs_has_changed_) {
    end = std::find_if(frames_.rbegin(), frames_.rend(), is_right).base();
  }
  for (auto frame = frames_.begin(); frame != frames_.end(); ++frame) {
    const bool has_fcs = frame >= first && frame < end;
    if (has_fcs) frame->declared_fcs = ethernet::fcs_size;
    frame->interface = has_fcs == began_with_fcs_ ? 0 : 1;
  }
}

void PcapQueue::count_overflow() noexcept {
  pcap_stat counts{};
  if (pcap_stats(handle_.get(), &counts) != 0) return;
  overflowed_.store(drops_.update(counts.ps_drop), std::memory_order_relaxed);
}

void PcapQueue::wait() noexcept {
  pollfd ring{pcap_get_selectable_fd(handle_.get()), POLLIN, 0};
  poll(&ring, 1, 2 * block_timeout_ms);
}

// The last frames lie in a block that the kernel has yet to hand over.
bool PcapQueue::has_backlog(uint64_t end_ns) noexcept {
  if (!frames_.empty() || empty_since_ns_ == 0) empty_since_ns_ = now_ns();
  const bool more = frames_.empty()
                        ? looked_ns_ < empty_since_ns_ + 10 * millisecond * block_timeout_ms
                        : frames_.back().time_ns <= end_ns;
  if (more) return true;
  empty_since_ns_ = 0;
  count_overflow();
  return false;
}

}  // namespace wiresum::ports::pcap
