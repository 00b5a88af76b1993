#pragma once

#include <cstddef>
#include <cstdint>

namespace wiresum {

// Counts each of eight kinds in a byte of one word.
template <typename Kind>
class SmallCounts {
 public:
  static constexpr size_t most = 255;  // of one kind

  void add(Kind kind) noexcept { bytes_ += ones[static_cast<size_t>(kind)]; }
  uint64_t operator[](Kind kind) const noexcept { return bytes_ >> shift(kind) & most; }
  bool empty() const noexcept { return bytes_ == 0; }

 private:
  // Quicker than a shift by a variable.
  static constexpr uint64_t ones[] = {1,          1 << 8,     1 << 16,    1 << 24,
                                      1ULL << 32, 1ULL << 40, 1ULL << 48, 1ULL << 56};

  static unsigned shift(Kind kind) noexcept { return 8 * static_cast<unsigned>(kind); }

  uint64_t bytes_ = 0;
};

}  // namespace wiresum
