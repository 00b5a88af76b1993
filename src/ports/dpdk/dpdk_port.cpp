// A port once it is running.
#include "ports/dpdk/dpdk_port.hpp"

#include <cstring>

#include "framers/link/ethernet.hpp"
#include "ports/clock.hpp"

namespace wiresum::ports::dpdk {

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
    if (status.shows_bad_frames == Sight::no) status.advice.push_back(device_.bad_frame_advice());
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
  status.name = device_.name;
  status.driver = device_.info.driver_name;
  if (!over_kernel) status.link_up = device_.link_is_up();
  describe_fcs(status);

  const std::optional<NicCounts> counts = counters_->read();
  if (counts) tally_.update(*counts, admits_bad_frames_);
  const PortStatus kernel = status;
  tally_.add_to(status);
  if (af_packet_) {
    const std::optional<uint64_t> overflowed = af_packet_->overflowed();
    status.overflowed += overflowed.value_or(0);
    status.loss_is_known = overflowed.has_value();
  }
  status.loss_is_known &= counts.has_value();
  if (over_kernel) {
    status.loss_is_known &= kernel.loss_is_known;
    status.nic_crc_errors = kernel.nic_crc_errors;
    status.nic_other_errors = kernel.nic_other_errors;
  }
  advise_on_loss(status);
  return status;
}

void DpdkPort::advise_on_loss(PortStatus& status) const {
  if (af_packet_ &&
      mtu_ + ethernet::header_size + ethernet::fcs_size >= af_packet_->longest_received()) {
    status.advice.push_back(fmt::format(
        "frames of {} bytes or more are cut short: give --vdev a larger framesz= and blocksz=",
        af_packet_->longest_received()));
  }
  if (status.overflowed != 0 && af_packet_) {
    status.advice.emplace_back("to lose fewer frames, give --vdev a larger framecnt=");
  } else if (status.overflowed != 0 && could_use_more_cores_) {
    status.advice.emplace_back("to lose fewer frames, give DPDK more cores with -l");
  }
  if (driver_.kind != Driver::Kind::nic) return;
  if (tally_.length_errors() != 0 && (interface_ || mtu_ < largest_mtu_)) {
    status.advice.push_back(fmt::format(
        "some frames had a length that the NIC refuses: if they carry more than its MTU of {}, "
        "raise that with {}",
        mtu_, interface_ ? "`ip link set`" : "--mtu"));
  }
  if (!promiscuous_ && !queues_.empty()) {
    status.advice.push_back(fmt::format(
        "it shows only frames addressed to it{}",
        interface_ ? ": add --promiscuous" : ", since its driver refused to be promiscuous"));
  }
}

std::array<uint8_t, 6> DpdkPort::address() const {
  rte_ether_addr address{};
  device_.require(rte_eth_macaddr_get(device_.id, &address), "read its address");
  return std::to_array(address.addr_bytes);
}

std::vector<Queue*> DpdkPort::queues() {
  std::vector<Queue*> all;
  all.reserve(queues_.size());
  for (const auto& queue : queues_) all.push_back(queue.get());
  return all;
}

bool DpdkPort::adds_fcs() const noexcept {
  return driver_.kind != Driver::Kind::software &&
         !(interface_ && interface_->abilities().is_virtual);
}

void DpdkPort::forward_to(Port& other) {
  const auto& exit = static_cast<const DpdkPort&>(other);
  if (exit.tx_queues_ < queues_.size()) {
    throw std::runtime_error(
        fmt::format("{} has {} receive queues and {} only {} to transmit: give both as many",
                    device_.name, queues_.size(), exit.device_.name, exit.tx_queues_));
  }
  for (const auto& queue : queues_) {
    queue->forward_to({exit.device_.id, exit.adds_fcs(), exit.longest_frame_});
  }
}

std::string DpdkPort::how_to_send(size_t frame_size) const {
  if (af_packet_ && frame_size > af_packet_->longest_sent()) {
    return fmt::format("give {} a framesz= and blocksz= of {} or more, and its interface the MTU",
                       device_.name, std::bit_ceil(frame_size + 128));
  }
  if (interface_) return interface_->how_to_send(frame_size);
  if (frame_size > largest_mtu_ + ethernet::header_size) {
    return fmt::format("{} takes at most {} bytes: use another kind of port", device_.name,
                       std::max(longest_frame_, largest_mtu_ + ethernet::header_size));
  }
  return fmt::format("the MTU of {} is {}: raise it with --mtu {}", device_.name, mtu_,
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
  const uint16_t sent = rte_eth_tx_burst(device_.id, 0, mbufs, filled);
  rte_pktmbuf_free_bulk(mbufs + sent, count - sent);
  return sent;
}

uint64_t DpdkPort::finish_sending() {
  // Stopping the port would discard what is still in its ring, so wait until the count stands.
  rte_eth_stats now{.oerrors = send_errors_before_};
  for (uint64_t sent = UINT64_MAX;
       driver_.kind != Driver::Kind::software && sent != now.opackets;) {
    sent = now.opackets;
    if (af_packet_) af_packet_->kick();
    sleep_ns(20 * millisecond);
    rte_eth_stats_get(device_.id, &now);
  }
  rte_eth_stats_get(device_.id, &now);
  // Software ports count as errors the frames that they handed back, which were then sent again.
  return driver_.kind == Driver::Kind::software ? 0 : now.oerrors - send_errors_before_;
}

}  // namespace wiresum::ports::dpdk
