// How many sound frames each sender sent, so that its failures can be given as a rate.
#pragma once

#include <vector>

#include "inspect/finding.hpp"

namespace wiresum {

class SenderTotals {
 public:
  static constexpr size_t max_senders = 32768;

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

  void add(Key key, uint64_t frames = 1) {
    Entry& entry = entries_[key * golden_ratio >> shift_];
    if (entry.key == key) [[likely]] {
      entry.frames += frames;
    } else {
      add_elsewhere(key, frames);
    }
  }
  uint64_t frames_of(const Address& address) const noexcept;
  SenderTotals& operator+=(const SenderTotals& other);

  // The busiest first.
  std::vector<Entry> entries() const;

  bool is_complete = true;  // else some senders found no room, and a total is a lower bound

 private:
  static constexpr uint64_t golden_ratio = 0x9e3779b97f4a7c15;

  size_t place_of(Key key) const noexcept;
  void add_elsewhere(Key key, uint64_t frames);

  unsigned shift_ = 64 - 8;
  std::vector<Entry> entries_ = std::vector<Entry>(size_t{1} << (64 - shift_));
  size_t size_ = 0;
};

}  // namespace wiresum
