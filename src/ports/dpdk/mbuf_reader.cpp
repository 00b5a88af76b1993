#include "ports/dpdk/mbuf_reader.hpp"

#include <rte_mbuf.h>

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

// First its headroom, its counts of references and of segments, and its port; then its flags.
using Form = uint64_t __attribute__((vector_size(16)));

Form form_of(const rte_mbuf& mbuf) noexcept {
  static_assert(offsetof(rte_mbuf, data_off) + sizeof(uint64_t) == offsetof(rte_mbuf, ol_flags));
  Form form;
  std::memcpy(&form, reinterpret_cast<const uint8_t*>(&mbuf) + offsetof(rte_mbuf, data_off),
              sizeof form);
  return form;
}

uintptr_t pool_of(const rte_mbuf& mbuf) noexcept { return reinterpret_cast<uintptr_t>(mbuf.pool); }

}  // namespace

MbufReader::MbufReader(FcsPlace place, const KeptFcs& driver) noexcept : driver_(driver) {
  settle(place);
}

// The places at which a NIC may take a buffer to be full: most round its room down.
inline std::array<uint32_t, 4> MbufReader::buffer_ends(const rte_mbuf& mbuf) const noexcept {
  const uint32_t room = mbuf.buf_len - mbuf.data_off;
  return {
      room, room & ~127U, room & ~1023U,
      driver_.largest_power == 0 ? room : std::min(std::bit_floor(room), driver_.largest_power)};
}

// When the FCS spills into another buffer, drivers free that one and leave no trace of it.
inline bool MbufReader::holds_whole_fcs(const rte_mbuf& last) const noexcept {
  return std::ranges::none_of(buffer_ends(last),
                              [&](uint32_t end) { return end - last.data_len < fcs_size; });
}

// For a burst whose buffers are all like the first. False if none is near the end of its buffer, or
// short enough to have been stripped.
inline bool MbufReader::may_have_lost_fcs(const rte_mbuf& first) const noexcept {
  const uint32_t earliest_end = std::ranges::min(buffer_ends(first));
  const uint32_t longest_stripped = driver_.strips_up_to;
  uint32_t any = 0;
  for (const uint32_t size : std::span(burst_.size, burst_.count))
    any |= uint32_t{size > earliest_end} | uint32_t{size <= longest_stripped};
  return any != 0;
}

inline bool MbufReader::was_stripped(const rte_mbuf& first) const noexcept {
  return first.pkt_len + fcs_size <= driver_.strips_up_to;
}

void MbufReader::settle(FcsPlace place) noexcept {
  place_.store(place, std::memory_order_relaxed);
  uint8_t declared = Frame::fcs_unknown;
  if (place == FcsPlace::inside || place == FcsPlace::beyond) declared = fcs_size;
  if (place == FcsPlace::absent) declared = 0;
  burst_.first.declared_fcs = declared;
}

// One right CRC-32 is proof. Until there is one, no frame is blamed for bytes that may be no FCS.
void MbufReader::seek_fcs(std::span<rte_mbuf* const> mbufs) {
  const bool beyond_first = driver_.place != FcsPlace::inside;
  for (const rte_mbuf* mbuf : count_ < eager_frames ? mbufs : mbufs.first(1)) {
    for (const bool beyond : {beyond_first, !beyond_first}) {
      read_awkward(*mbuf, beyond, 0);
      if (burst_.captured[0] == burst_.size[0] && ends_in_right_fcs(burst_.bytes(0))) {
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
  Bytes frame(data_of(mbuf), mbuf.data_len + extra);
  if (last != &mbuf) {
    std::vector<uint8_t>& bytes = gathered_[slot];
    bytes.clear();
    for (const rte_mbuf* part = &mbuf; part != last->next; part = part->next) {
      const uint8_t* start = data_of(*part);
      bytes.insert(bytes.end(), start, start + part->data_len + (part == last ? extra : 0));
    }
    frame = bytes;
  }
  burst_.data[slot] = frame.data();
  burst_.captured[slot] = static_cast<uint32_t>(frame.size());
  // An FCS that was lost is like one that was not captured: unverifiable, and never bad.
  const bool lost = fcs_beyond && (extra == 0 || was_stripped(mbuf));
  burst_.size[slot] = burst_.captured[slot] + (lost ? fcs_size : 0);
}

Burst& MbufReader::read(std::span<rte_mbuf* const> mbufs) {
  burst_.count = mbufs.size();
  if (mbufs.empty()) return burst_;
  if (place() == FcsPlace::sought) [[unlikely]] {
    seek_fcs(mbufs);
  }
  burst_.first.number = count_ + 1;
  count_ += mbufs.size();

  // A driver gives nearly all its mbufs the same form. So each is taken to be like the first, and
  // its differences are only gathered, to be tested once for the burst.
  const bool beyond = place() == FcsPlace::beyond;
  const uint32_t extra = beyond ? fcs_size : 0;
  const rte_mbuf& first = *mbufs[0];
  const Form form = form_of(first);
  const uintptr_t pool = pool_of(first);
  const size_t headroom = first.data_off;
  Form other_forms{};
  uintptr_t other_pools = 0;
#pragma GCC unroll 4
  for (size_t n = 0; n < mbufs.size(); ++n) {
    const rte_mbuf& mbuf = *mbufs[n];
    const uint8_t* const data = static_cast<const uint8_t*>(mbuf.buf_addr) + headroom;
    const uint32_t size = mbuf.data_len + extra;
    other_forms |= form_of(mbuf) ^ form;
    other_pools |= pool_of(mbuf) ^ pool;
    __builtin_prefetch(data);
    burst_.data[n] = data;
    burst_.captured[n] = burst_.size[n] = size;
  }
  const uint64_t flags = form[1] | other_forms[1];
  was_plain_ = (other_forms[0] | other_pools) == 0 &&
               (flags & (RTE_MBUF_F_INDIRECT | RTE_MBUF_F_EXTERNAL)) == 0 && first.nb_segs == 1 &&
               rte_mbuf_refcnt_read(&first) == 1;
  if (!was_plain_ || (beyond && may_have_lost_fcs(first))) [[unlikely]] {
    for (size_t n = 0; n < mbufs.size(); ++n) read_awkward(*mbufs[n], beyond, n);
  }
  return burst_;
}

}  // namespace wiresum::ports::dpdk
