#include "inspect/health/sender_totals.hpp"

#include <utility>

namespace wiresum {

SenderTotals::Key SenderTotals::of(const Address& address) noexcept {
  const uint8_t* const at = address.bytes.data();
  if (address.kind == Address::Kind::mac) return of_mac(at);
  if (address.kind == Address::Kind::ipv6) return of_ipv6(at);
  return address.kind == Address::Kind::ipv4 ? of_ipv4(at) : le32(at) | Key{3} << 48;
}

size_t SenderTotals::place_of(Key key) const noexcept {
  size_t at = key * golden_ratio >> shift_;
  while (entries_[at].key != key && entries_[at].key != 0) at = (at + 1) & (entries_.size() - 1);
  return at;
}

void SenderTotals::add_elsewhere(Key key, uint64_t frames) {
  Entry& entry = entries_[place_of(key)];
  if (entry.key == 0 && size_ == max_senders) {
    is_complete = false;
    return;
  }
  size_ += entry.key == 0;
  entry = {key, entry.frames + frames};
  // While it is small it is kept sparse, so that nearly every sender is found at once.
  const size_t wanted = std::min(4 * size_, 2 * max_senders);
  if (entries_.size() >= wanted) return;
  --shift_;
  for (const Entry& moved : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
    if (moved.key != 0) entries_[place_of(moved.key)] = moved;
  }
}

uint64_t SenderTotals::frames_of(const Address& address) const noexcept {
  return entries_[place_of(of(address))].frames;
}

SenderTotals& SenderTotals::operator+=(const SenderTotals& other) {
  for (const auto& [key, frames] : other.entries()) add(key, frames);
  is_complete &= other.is_complete;
  return *this;
}

std::vector<SenderTotals::Entry> SenderTotals::entries() const {
  std::vector<Entry> used;
  std::ranges::copy_if(entries_, std::back_inserter(used),
                       [](const Entry& entry) { return entry.frames != 0; });
  std::ranges::sort(used, std::greater{},
                    [](const Entry& entry) { return std::pair(entry.frames, entry.key); });
  return used;
}

}  // namespace wiresum
