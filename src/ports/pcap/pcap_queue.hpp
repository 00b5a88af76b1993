// The frames that pass one way through a kernel interface.
#pragma once

#include <atomic>

#include "ports/kernel/fcs_setting.hpp"
#include "ports/pcap/handle.hpp"
#include "ports/port.hpp"
#include "ports/wide_counter.hpp"

namespace wiresum::ports::pcap {

class PcapQueue final : public Queue {
 public:
  PcapQueue(const PortOptions& options, Takes takes, const Ethtool& ethtool);

  Burst& receive() override;
  void discard() noexcept override {}
  void wait() noexcept override;
  bool has_backlog(uint64_t end_ns) noexcept override;

  // From any thread.
  uint64_t overflowed() const noexcept { return overflowed_.load(std::memory_order_relaxed); }

 private:
  void take(const pcap_pkthdr& header, const uint8_t* bytes);
  void declare_fcs();
  void count_overflow() noexcept;

  std::optional<FcsSetting> fcs_;  // of frames that arrive
  bool began_with_fcs_ = false;
  bool fcs_has_changed_ = false;
  Handle handle_;
  Frame pattern_;
  // libpcap lends a frame only for the length of a callback, so a burst must be a copy.
  std::vector<uint8_t> bytes_;
  std::vector<Frame> frames_;
  Burst burst_;
  uint64_t looked_ns_ = 0;  // just before the ring was last read
  uint64_t next_count_ns_ = 0;
  uint64_t empty_since_ns_ = 0;
  WideCounter drops_;
  std::atomic<uint64_t> overflowed_ = 0;
};

}  // namespace wiresum::ports::pcap
