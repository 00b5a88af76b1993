#include "inspect/health/sender_totals.hpp"

#include <utility>

namespace wiresum {

SenderTotals::Key SenderTotals::of(const Address& address) noexcept {
  const uint8_t* const at = address.bytes.data();
  if (address.kind == Address::Kind::mac) return of_mac(at);
  if (address.kind == Address::Kind::ipv6) return of_ipv6(at);
  return address.kind == Address::Kind::ipv4 ? of_ipv4(at) : le32(at) | Key{3} << 48;
}

void SenderTotals::add_new(Key key, uint64_t frames) {
  if (size_ == max_senders) {
    is_complete = false;
    return;
  }
  ++size_;
  const bool is_displaced = entries_[finder().first_place(key)].key != 0;
  finder()(key) = {key, frames};
  // While it is small it is kept sparse, so that nearly every sender is found at once.
  const size_t wanted =
      std::max(2 * size_, std::min((is_displaced ? 16 : 4) * size_, size_t{8192}));
  if (entries_.size() >= wanted) return;
  --shift_;
  for (const Entry& moved : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
    if (moved.key != 0) finder()(moved.key) = moved;
  }
}

void SenderTotals::clear() noexcept {
  std::ranges::fill(entries_, Entry{});
  size_ = 0;
  is_complete = true;
}

uint64_t SenderTotals::frames_of(const Address& address) const noexcept {
  return finder()(of(address)).frames;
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
