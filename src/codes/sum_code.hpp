// The codes that reduce bytes to one value, computed piece by piece.
#pragma once

#include <wiresum/codes.hpp>

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"

namespace wiresum {

struct SumCode {
  enum class Kind {
    crc,
    internet,
    fletcher16,
    fletcher16_osi,
    fletcher16_mod256,
    fletcher32,
    adler32,
    sum8,
    lrc,
    sum8_inverted,
    sum16,
    column_even,
    column_odd,
  };

  Kind kind = Kind::crc;
  CrcModel model{};  // of a CRC

  unsigned width() const noexcept;
  size_t field_size() const noexcept { return (width() + 7) / 8; }
  // The order in which the value's bytes are most often sent.
  std::endian usual_order() const noexcept;
  // As parse_sum_code takes it: a name, or the parameters of a CRC that has none.
  std::string name() const;
};

struct NamedSum {
  SumCode::Kind kind;
  std::string_view name;
  unsigned width;
  std::string_view description;
  std::string_view aliases;  // separated by spaces
};

// Every kind but the CRC.
std::span<const NamedSum> sum_catalogue() noexcept;

// Throws std::invalid_argument. The message for an unknown name offers `other_codes` too.
SumCode parse_sum_code(std::string_view text, std::string_view other_codes = "");

class RunningSum {
 public:
  explicit RunningSum(const SumCode& code);

  void restart() noexcept;
  void add(Bytes bytes) noexcept;
  uint64_t value() const noexcept;
  uint64_t size() const noexcept { return size_; }

  // The value of these bytes alone, whatever has been added.
  uint64_t value_of(Bytes bytes) const noexcept;

  // What a sender puts after the data. A CRC goes highest term first in the data's bit order,
  // and zeros fill its last byte.
  std::vector<uint8_t> check_bytes() const;

 private:
  // Where a code keeps two sums, the second lies above the first.
  uint64_t extended(uint64_t sum, uint64_t size, Bytes bytes) const noexcept;
  uint64_t finished(uint64_t sum) const noexcept;

  SumCode code_;
  std::optional<Crc> crc_;
  uint64_t start_;
  uint64_t sum_ = 0;
  uint64_t size_ = 0;
};

}  // namespace wiresum
