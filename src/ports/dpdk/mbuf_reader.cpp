#include "ports/dpdk/mbuf_reader.hpp"

#include <rte_mbuf.h>
#include <rte_prefetch.h>

#include <bit>

#include "framers/link/ethernet.hpp"
#include "ports/right_fcs.hpp"

namespace wiresum::ports::dpdk {
namespace {

constexpr uint32_t fcs_size = ethernet::fcs_size;
// After this many frames without a right FCS, only one of each burst is tried.
constexpr uint64_t eager_frames = 1024;

const uint8_t* data_of(const rte_mbuf& mbuf) noexcept {
  return static_cast<const uint8_t*>(mbuf.buf_addr) + mbuf.data_off;
}

}  // namespace

MbufReader::MbufReader(FcsPlace place, const KeptFcs& driver) noexcept : driver_(driver) {
  settle(place);
}

// When the FCS spills into another buffer, drivers free that one and leave no trace of it.
inline bool MbufReader::holds_whole_fcs(const rte_mbuf& last) const noexcept {
  const uint32_t room = last.buf_len - last.data_off;
  const auto spills = [&](uint32_t edge) { return edge - last.data_len < fcs_size; };
  return !spills(room) && !spills(room & ~127U) && !spills(room & ~1023U) &&
         (driver_.largest_power == 0 ||
          !spills(std::min(std::bit_floor(room), driver_.largest_power)));
}

inline bool MbufReader::was_stripped(const rte_mbuf& first) const noexcept {
  return first.pkt_len + fcs_size <= driver_.strips_up_to;
}

void MbufReader::settle(FcsPlace place) noexcept {
  place_.store(place, std::memory_order_relaxed);
  uint8_t declared = Frame::fcs_unknown;
  if (place == FcsPlace::inside || place == FcsPlace::beyond) declared = fcs_size;
  if (place == FcsPlace::absent) declared = 0;
  for (Frame& frame : frames_) frame.declared_fcs = declared;
}

// One right CRC-32 is proof. Until there is one, no frame is blamed for bytes that may be no FCS.
void MbufReader::seek_fcs(std::span<rte_mbuf* const> mbufs) {
  const bool beyond_first = driver_.place != FcsPlace::inside;
  for (const rte_mbuf* mbuf : count_ < eager_frames ? mbufs : mbufs.first(1)) {
    for (const bool beyond : {beyond_first, !beyond_first}) {
      read_awkward(*mbuf, beyond, 0);
      if (frames_[0].size == frames_[0].wire_size && ends_in_right_fcs(frames_[0].bytes())) {
        return settle(beyond ? FcsPlace::beyond : FcsPlace::inside);
      }
    }
  }
}

void MbufReader::read_awkward(const rte_mbuf& mbuf, bool fcs_beyond, size_t slot) {
  const rte_mbuf* last = &mbuf;
  // hns3 leaves in the chain the buffer that it emptied.
  while (last->next != nullptr && last->next->data_len != 0) last = last->next;
  const uint32_t extra = fcs_beyond && holds_whole_fcs(*last) ? fcs_size : 0;
  Frame& frame = frames_[slot];
  frame.data = data_of(mbuf);
  frame.size = mbuf.data_len + extra;
  if (last != &mbuf) {
    std::vector<uint8_t>& bytes = gathered_[slot];
    bytes.clear();
    for (const rte_mbuf* part = &mbuf; part != last->next; part = part->next) {
      const uint8_t* start = data_of(*part);
      bytes.insert(bytes.end(), start, start + part->data_len + (part == last ? extra : 0));
    }
    frame.data = bytes.data();
    frame.size = static_cast<uint32_t>(bytes.size());
  }
  // An FCS that was lost is like one that was not captured: unverifiable, and never bad.
  const bool lost = fcs_beyond && (extra == 0 || was_stripped(mbuf));
  frame.wire_size = frame.size + (lost ? fcs_size : 0);
}

std::span<Frame> MbufReader::read(std::span<rte_mbuf* const> mbufs) {
  if (mbufs.empty()) return {};
  if (place() == FcsPlace::sought) [[unlikely]] {
    seek_fcs(mbufs);
  }
  const bool beyond = place() == FcsPlace::beyond;
  const uint32_t extra = beyond ? fcs_size : 0;
  const rte_mempool* pool = mbufs[0]->pool;
  bool plain = true;
  uint64_t number = count_;
  for (size_t i = 0; i < mbufs.size(); ++i) {
    const rte_mbuf& mbuf = *mbufs[i];
    const uint8_t* data = data_of(mbuf);
    const uint32_t size = mbuf.data_len + extra;
    rte_prefetch0(data);
    Frame& frame = frames_[i];
    frame.data = data;
    frame.size = frame.wire_size = size;
    frame.number = ++number;
    frame.flags = 0;
    if (mbuf.nb_segs != 1 || rte_mbuf_refcnt_read(&mbuf) != 1 || mbuf.pool != pool ||
        !RTE_MBUF_DIRECT(&mbuf) || (beyond && (!holds_whole_fcs(mbuf) || was_stripped(mbuf))))
        [[unlikely]] {
      plain = false;
      read_awkward(mbuf, beyond, i);
    }
  }
  count_ = number;
  was_plain_ = plain;
  return {frames_.data(), mbufs.size()};
}

}  // namespace wiresum::ports::dpdk
