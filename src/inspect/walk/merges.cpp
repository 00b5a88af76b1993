#include "inspect/walk/merges.hpp"

#include "framers/link/ethernet.hpp"
#include "framers/transport/tcp.hpp"
#include "framers/transport/udp.hpp"

namespace wiresum {
namespace {

constexpr size_t jumbo_mtu = 9000;
constexpr size_t flow_slots = 1024;

size_t slot_of(uint64_t flow) noexcept { return (flow * 0x9e3779b97f4a7c15 >> 32) % flow_slots; }

// std::has_single_bit() would call a function, on a processor that may lack POPCNT.
constexpr bool is_one_bit(uint32_t value) noexcept { return (value ^ (value - 1)) > value - 1; }

}  // namespace

MergeSuspect::MergeSuspect(Check check, const Verdict& verdict, const IpPayload& packet) noexcept
    : ip_(packet.pseudo),
      ip_header_size_(packet.stated_size - packet.unit.size),
      is_tcp_(check == Check::tcp),
      whole_error_(static_cast<uint16_t>((verdict.stored + 0xffff - verdict.expected) % 0xffff)) {
  constexpr uint8_t push_and_finish = 0x09;
  const Unit unit = packet.unit;
  const size_t header_size = is_tcp_ ? tcp::stated_header_size(unit) : udp::header_size;
  header_ = unit.first(header_size);
  payload_ = unit.from(header_size);
  if (is_tcp_) last_flags_ = unit[tcp::flags_offset] & push_and_finish;
}

// Modulo FFFF, so 0 if the sum is right. UDP has its length twice.
uint16_t MergeSuspect::error(uint64_t payload_sum, size_t payload_size) const noexcept {
  const size_t length = header_.size + payload_size;
  uint64_t sum = payload_sum + internet_sum(header_.bytes()) +
                 ip_.sum(is_tcp_ ? ip_protocol::tcp : ip_protocol::udp, length);
  if (!is_tcp_) sum += length + (0xffffU ^ header_.u16(udp::length_offset));
  return static_cast<uint16_t>(sum % 0xffff);
}

bool MergeSuspect::fits(size_t payload_size, bool flags_are_kept) const noexcept {
  return payload_size < payload_.size && error(internet_sum(payload_.first(payload_size).bytes()),
                                               payload_size) == (flags_are_kept ? 0 : last_flags_);
}

bool MergeSuspect::fits(size_t payload_size) const noexcept {
  return fits(payload_size, false) || (last_flags_ != 0 && fits(payload_size, true));
}

bool MergeSuspect::fits_a_usual_size() const noexcept {
  constexpr size_t least_likely = 512;
  const size_t least_usual = is_tcp_ ? 1200 : least_likely;  // TCP fills the path's MTU
  const size_t headers = ip_header_size_ + header_.size;
  if (headers + payload_.size <= ethernet::usual_mtu || headers + least_usual > ethernet::usual_mtu)
    return false;

  int tries_left = 2;
  const auto spend_a_try = [&] { return tries_left-- > 0; };
  const auto attempt = [&](size_t size) {
    return size < payload_.size && ((spend_a_try() && fits(size, false)) ||
                                    (last_flags_ != 0 && spend_a_try() && fits(size, true)));
  };
  // Most often all the segments are full.
  const auto attempt_divisors = [&](size_t least, size_t most) {
    for (size_t count = (payload_.size + most - 1) / most; count * least <= payload_.size;
         ++count) {
      if (payload_.size % count == 0 && attempt(payload_.size / count)) return true;
    }
    return false;
  };
  const size_t full = ethernet::usual_mtu - headers;
  const size_t full_jumbo = jumbo_mtu - headers;
  const bool has_jumbo_segments = payload_.size % full_jumbo == 0;
  if (has_jumbo_segments && attempt(full_jumbo)) return true;
  return attempt_divisors(least_usual, full) || (payload_.size % full != 0 && attempt(full)) ||
         (!has_jumbo_segments && attempt(full_jumbo)) ||
         attempt_divisors(least_likely, least_usual - 1);
}

std::vector<uint16_t> MergeSuspect::fitting_sizes() const {
  constexpr size_t most_sizes = 8;
  std::vector<uint16_t> sizes;
  if (is_one_bit(whole_error_) || is_one_bit(0xffffU ^ whole_error_)) return sizes;
  // What error() gives, kept up as the segment grows.
  const uint32_t growth = is_tcp_ ? 1 : 2;
  const uint32_t without_flags = 0xffffU - last_flags_;
  uint32_t sum = error(0, 0);
  const auto grow = [&](size_t size, uint32_t word) {
    sum += word + growth;
    if (sum % 0xffff == 0 || (sum + without_flags) % 0xffff == 0) [[unlikely]] {
      if (sizes.size() < most_sizes) sizes.push_back(static_cast<uint16_t>(size));
    }
  };
  const size_t end = std::min<size_t>(payload_.size, longest_segment);
  for (size_t size = 1; size < end; size += 2) {
    grow(size, uint32_t{payload_[size - 1]} << 8);
    if (size + 1 < end) grow(size + 1, payload_[size]);
  }
  return sizes;
}

bool MergeSuspect::repeats_every(size_t size) const noexcept {
  constexpr size_t least_telling = 32;
  return size >= least_telling && payload_.size % size == 0 &&
         std::ranges::equal(payload_.from(size).bytes(),
                            payload_.first(payload_.size - size).bytes());
}

uint64_t MergeSuspect::flow() const noexcept {
  return uint64_t{header_.u32(0)} << 32 | uint64_t{ip_.address_sum} << 1 | is_tcp_;
}

MergeHistory::Signs MergeHistory::examine(const MergeSuspect& suspect) {
  flows_.resize(flow_slots);
  Flow& flow = flows_[slot_of(suspect.flow())];
  if (flow.latest.flow != suspect.flow()) flow = {{suspect.flow()}};
  if (flow.segment_size != 0 && suspect.fits(flow.segment_size)) {
    return {suspect.flow(), {flow.segment_size}};
  }
  flow.segment_size = 0;
  // A search is dear. A flow whose sums are simply wrong gets only two in a row, now and then.
  constexpr uint32_t patience = 64;
  const uint32_t misses = flow.misses++;
  if (misses >= patience && misses % patience >= 2) return {suspect.flow()};

  Signs signs{suspect.flow(), suspect.fitting_sizes()};
  const auto shared = std::ranges::find_first_of(signs.sizes, flow.latest.sizes);
  if (shared != signs.sizes.end() &&
      (suspect.whole_error() != flow.latest_error || suspect.repeats_every(*shared))) {
    flow.segment_size = *shared;
    flow.misses = 0;
  }
  flow.latest = signs;
  flow.latest_error = suspect.whole_error();
  return signs;
}

bool MergeHistory::is_merged(const Signs& signs) const noexcept {
  if (signs.sizes.empty()) return false;
  const Flow& flow = flows_[slot_of(signs.flow)];
  return flow.latest.flow == signs.flow && std::ranges::count(signs.sizes, flow.segment_size) != 0;
}

}  // namespace wiresum
