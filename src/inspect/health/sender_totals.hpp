// How many sound frames each sender sent, so that its failures can be given as a rate.
#pragma once

#include <vector>

#include "inspect/finding.hpp"

namespace wiresum {

class SenderTotals {
 public:
  static constexpr size_t max_senders = 32768;
  static constexpr uint64_t golden_ratio = 0x9e3779b97f4a7c15;

  // Stands for an address, and is never 0. Two IPv6 addresses may share one, by a chance of 2^-63.
  using Key = uint64_t;
  // Eight bytes must be readable here.
  static Key of_mac(const uint8_t* at) noexcept { return le64(at) << 16 >> 16 | Key{1} << 48; }
  static Key of_ipv4(const uint8_t* at) noexcept { return be32(at) | Key{2} << 48; }
  static Key of_ipv6(const uint8_t* at) noexcept {
    return (std::rotl(le64(at) * golden_ratio, 31) + le64(at + 8)) * golden_ratio >> 1 | Key{1}
                                                                                             << 63;
  }
  static Key of(const Address& address) noexcept;

  struct Entry {
    Key key = 0;
    uint64_t frames = 0;

    bool operator==(const Entry&) const = default;
  };

  // Looks senders up, until the next is added. A loop can keep it in registers.
  template <typename EntryType>
  struct Finder {
    EntryType* entries;
    unsigned shift;

    size_t first_place(Key key) const noexcept { return key * golden_ratio >> shift; }
    // The key's own entry, or else the free one that it would get.
    EntryType& operator()(Key key) const noexcept {
      size_t at = first_place(key);
      if (entries[at].key == key) [[likely]]
        return entries[at];
      while (entries[at].key != key && entries[at].key != 0) at = (at + 1) & (UINT64_MAX >> shift);
      return entries[at];
    }
  };
  Finder<Entry> finder() noexcept { return {entries_.data(), shift_}; }
  Finder<const Entry> finder() const noexcept { return {entries_.data(), shift_}; }

  void add(Key key, uint64_t frames = 1) {
    Entry& entry = finder()(key);
    if (entry.key == key) [[likely]] {
      entry.frames += frames;
    } else {
      add_new(key, frames);
    }
  }
  // Keeps its room.
  void clear() noexcept;
  uint64_t frames_of(const Address& address) const noexcept;
  SenderTotals& operator+=(const SenderTotals& other);

  // The busiest first.
  std::vector<Entry> entries() const;

  bool is_complete = true;  // else some senders found no room, and a total is a lower bound

 private:
  void add_new(Key key, uint64_t frames);

  unsigned shift_ = 64 - 4;
  std::vector<Entry> entries_ = std::vector<Entry>(size_t{1} << (64 - shift_));
  size_t size_ = 0;
};

}  // namespace wiresum
