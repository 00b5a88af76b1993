// A port once it is running.
#include "ports/dpdk/dpdk_port.hpp"

#include <cstring>

#include "framers/link/ethernet.hpp"
#include "ports/clock.hpp"

namespace wiresum::ports::dpdk {

std::optional<uint64_t> DpdkPort::crc_errors() const noexcept {
  uint64_t value = 0;
  if (!crc_counter_ || rte_eth_xstats_get_by_id(id_, &*crc_counter_, &value, 1) != 1) return {};
  return value - crc_errors_before_;
}

void DpdkPort::describe_fcs(PortStatus& status) const {
  for (const auto& queue : queues_) {
    if (status.fcs_place == FcsPlace::undeclared || status.fcs_place == FcsPlace::sought) {
      status.fcs_place = queue->fcs_place();
    }
  }
  if (driver_.kind == Driver::Kind::software) {
    status.shows_fcs = Sight::if_sent_as_data;
    status.shows_bad_frames = Sight::yes;
  } else if (driver_.kind == Driver::Kind::nic) {
    status.shows_fcs = Sight::no;
    status.shows_bad_frames = admits_bad_frames_ ? Sight::yes : Sight::no;
    if (interface_) status.shows_bad_frames = Sight::unknown;  // its rx-all may or may not apply
    if (!admits_bad_frames_) {
      status.advice.emplace_back(
          "DPDK cannot make this driver pass on frames with a wrong FCS: go by the NIC's count, or "
          "use -i with `ethtool -K INTERFACE rx-fcs on rx-all on`");
    }
  }
  if (status.fcs_place == FcsPlace::sought) {
    status.shows_fcs = Sight::unknown;
    status.advice.emplace_back(
        "no FCS is judged until a right one shows where they lie: if all may be wrong, add --fcs "
        "present");
  }
  if (keeps_fcs_ &&
      (status.fcs_place == FcsPlace::inside || status.fcs_place == FcsPlace::beyond)) {
    status.shows_fcs = Sight::yes;
  }
}

PortStatus DpdkPort::status() {
  PortStatus status;
  const bool over_kernel = driver_.kind == Driver::Kind::socket && interface_;
  if (over_kernel) status = interface_->status(promiscuous_);
  status.name = name_;
  status.driver = info_.driver_name;
  describe_fcs(status);

  rte_eth_stats now{};
  const bool counted = rte_eth_stats_get(id_, &now) == 0;
  if (counted) {
    status.overflowed += now.imissed - before_.imissed;
    // Elsewhere this counts attempts, and the frame waits in the ring.
    if (driver_.name == "net_pcap") status.overflowed += now.rx_nombuf - before_.rx_nombuf;
    if (!admits_bad_frames_) status.rejected += now.ierrors - before_.ierrors;
  }
  if (af_packet_) {
    const std::optional<uint64_t> overflowed = af_packet_->overflowed();
    status.overflowed += overflowed.value_or(0);
    status.loss_is_known = status.loss_is_known && counted && overflowed;
    if (mtu_ + ethernet::header_size + ethernet::fcs_size >= af_packet_->longest_received()) {
      status.advice.push_back(fmt::format(
          "frames of {} bytes or more are cut short: give --vdev a larger framesz= and blocksz=",
          af_packet_->longest_received()));
    }
  } else {
    status.loss_is_known = (!over_kernel || status.loss_is_known) && counted && driver_.counts_loss;
  }
  if (status.overflowed != 0) {
    status.advice.emplace_back(af_packet_ ? "to lose fewer frames, give --vdev a larger framecnt="
                                          : "to lose fewer frames, give DPDK more cores with -l");
  }
  if (over_kernel) return status;

  status.nic_crc_errors = crc_errors();
  if (driver_.kind == Driver::Kind::nic && status.rejected > status.nic_crc_errors.value_or(0)) {
    status.advice.push_back(fmt::format(
        "the NIC rejected frames: if they are longer than its MTU of {}, raise that", mtu_));
  }
  if (driver_.kind == Driver::Kind::nic && !promiscuous_ && !queues_.empty()) {
    status.advice.emplace_back(
        "it is not promiscuous (see --promiscuous), so it shows only frames "
        "addressed to it");
  }
  rte_eth_link link{};
  status.link_up = rte_eth_link_get_nowait(id_, &link) != 0 || link.link_status == RTE_ETH_LINK_UP;
  return status;
}

std::array<uint8_t, 6> DpdkPort::address() const {
  rte_ether_addr address{};
  require(rte_eth_macaddr_get(id_, &address), "read its address");
  return std::to_array(address.addr_bytes);
}

std::vector<Queue*> DpdkPort::queues() {
  std::vector<Queue*> all;
  all.reserve(queues_.size());
  for (const auto& queue : queues_) all.push_back(queue.get());
  return all;
}

bool DpdkPort::adds_fcs() const noexcept {
  return driver_.kind != Driver::Kind::software && !(interface_ && interface_->is_virtual());
}

void DpdkPort::forward_to(Port& other) {
  const auto& exit = static_cast<const DpdkPort&>(other);
  if (exit.tx_queues_ < queues_.size()) {
    throw std::runtime_error(
        fmt::format("{} has {} receive queues and {} only {} to transmit: give both as many", name_,
                    queues_.size(), exit.name_, exit.tx_queues_));
  }
  for (const auto& queue : queues_) {
    queue->forward_to({exit.id_, exit.adds_fcs(), exit.longest_frame_});
  }
}

std::string DpdkPort::how_to_send(size_t frame_size) const {
  if (af_packet_ && frame_size > af_packet_->longest_sent()) {
    return fmt::format("give {} a framesz= and blocksz= of {} or more, and its interface the MTU",
                       name_, std::bit_ceil(frame_size + 128));
  }
  if (interface_) return interface_->how_to_send(frame_size);
  if (driver_.kind != Driver::Kind::nic) {
    return fmt::format("{} takes at most {} bytes: use another kind of port", name_,
                       longest_frame_);
  }
  return fmt::format("the MTU of {} is {}: raise it with --mtu {}", name_, mtu_,
                     frame_size - ethernet::header_size);
}

bool DpdkPort::fill(rte_mbuf* mbuf, wiresum_frame frame) noexcept {
  mbuf->pkt_len = static_cast<uint32_t>(frame.size);
  Bytes left(frame.data, frame.size);
  for (rte_mbuf* part = mbuf;; part = part->next, ++mbuf->nb_segs) {
    part->data_len =
        static_cast<uint16_t>(std::min<size_t>(left.size(), rte_pktmbuf_tailroom(part)));
    std::memcpy(rte_pktmbuf_mtod(part, void*), left.data(), part->data_len);
    left = left.subspan(part->data_len);
    if (left.empty()) return true;
    part->next = rte_pktmbuf_alloc(pool_);
    if (part->next == nullptr) return false;
  }
}

size_t DpdkPort::send(std::span<const wiresum_frame> frames) {
  rte_mbuf* mbufs[burst_size];
  const auto count = static_cast<uint16_t>(frames.size());
  if (rte_pktmbuf_alloc_bulk(pool_, mbufs, count) != 0) return 0;
  uint16_t filled = 0;
  while (filled < count && fill(mbufs[filled], frames[filled])) ++filled;
  const uint16_t sent = rte_eth_tx_burst(id_, 0, mbufs, filled);
  rte_pktmbuf_free_bulk(mbufs + sent, count - sent);
  return sent;
}

uint64_t DpdkPort::finish_sending() {
  // Stopping the port would discard what is still in its ring, so wait until the count stands.
  rte_eth_stats now = before_;
  for (uint64_t sent = UINT64_MAX;
       driver_.kind != Driver::Kind::software && sent != now.opackets;) {
    sent = now.opackets;
    if (af_packet_) af_packet_->kick();
    sleep_ns(20 * millisecond);
    rte_eth_stats_get(id_, &now);
  }
  rte_eth_stats_get(id_, &now);
  // Software ports count as errors the frames that they handed back, which were then sent again.
  return driver_.kind == Driver::Kind::software ? 0 : now.oerrors - before_.oerrors;
}

}  // namespace wiresum::ports::dpdk
