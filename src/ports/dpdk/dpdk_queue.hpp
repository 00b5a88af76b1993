#pragma once

#include "ports/dpdk/af_packet.hpp"
#include "ports/dpdk/mbuf_reader.hpp"
#include "ports/kernel/fcs_setting.hpp"

namespace wiresum::ports::dpdk {

class alignas(128) DpdkQueue final : public Queue {
 public:
  struct Setup {
    uint16_t port = 0;
    uint16_t queue = 0;
    FcsPlace fcs = FcsPlace::undeclared;
    KeptFcs kept_fcs;
    size_t capacity = 0;
    const AfPacket* af_packet = nullptr;
    const Ethtool* interface = nullptr;  // that the frames have come through
  };
  // It sends on the transmit queue of its own number.
  struct Exit {
    uint16_t port = 0;
    bool adds_fcs = false;
    size_t longest_frame = 0;
  };

  explicit DpdkQueue(const Setup& setup) : setup_(setup), reader_(setup.fcs, setup.kept_fcs) {
    if (setup.interface != nullptr) kernel_fcs_.emplace(*setup.interface);
  }
  ~DpdkQueue() override { discard(); }

  Burst& receive() override;
  void discard() noexcept override;
  size_t forward(uint64_t chosen) noexcept override;
  bool has_backlog(uint64_t end_ns) noexcept override;

  void forward_to(const Exit& exit) noexcept { exit_ = exit; }
  FcsPlace fcs_place() const noexcept { return reader_.place(); }

 private:
  Setup setup_;
  Exit exit_;
  MbufReader reader_;
  std::optional<FcsSetting> kernel_fcs_;
  std::array<rte_mbuf*, burst_size> mbufs_{};
  size_t held_ = 0;
  size_t latest_ = 0;
  size_t drained_ = 0;
};

}  // namespace wiresum::ports::dpdk
