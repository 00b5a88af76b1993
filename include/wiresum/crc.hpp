// Any cyclic redundancy check of 1 to 64 bits.
#pragma once

#include <wiresum/common.h>
#include <wiresum/bytes.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace wiresum {

// The parameters by which catalogues describe a CRC (Williams's model).
struct CrcModel {
  unsigned width;   // the generator's degree
  uint64_t poly;    // the generator without its top term; bit n is the coefficient of x^n
  uint64_t init;    // the register before the first byte, in the bit order of `poly`
  bool refin;       // each byte enters least significant bit first
  bool refout;      // the register is mirrored at the end
  uint64_t xorout;  // added last

  bool operator==(const CrcModel&) const = default;
};

// Construction takes some microseconds and a copy shares the tables. Const members may be called
// from any number of threads, and none keeps a buffer that it is given.
class WIRESUM_API Crc {
 public:
  // Throws std::invalid_argument if the width is not 1 to 64 or a parameter is wider than it.
  explicit Crc(const CrcModel& model);
  // Moving copies, so that no Crc is ever empty.
  Crc(const Crc&) = default;
  Crc& operator=(const Crc&) = default;

  const CrcModel& model() const noexcept;

  uint64_t operator()(std::span<const uint8_t> data) const noexcept;

  // The CRC of a message followed by `more`, from the CRC of the message. Start from that of {}.
  uint64_t extend(uint64_t crc, std::span<const uint8_t> more) const noexcept;

  // These two take text and std::byte as well. As templates, they give way to those above.
  template <typename = void>
  uint64_t operator()(ByteView data) const noexcept {
    return (*this)(std::span(data.data(), data.size()));
  }
  template <typename = void>
  uint64_t extend(uint64_t crc, ByteView more) const noexcept {
    return extend(crc, std::span(more.data(), more.size()));
  }

  // The CRC of two messages joined, from the CRC of each.
  uint64_t combine(uint64_t first, uint64_t second, uint64_t second_size) const noexcept;

  // The CRC once `old_bytes`, which `bytes_after` bytes follow, are overwritten by `new_bytes`.
  // The two must be of one size.
  uint64_t update(uint64_t crc, std::span<const uint8_t> old_bytes,
                  std::span<const uint8_t> new_bytes, uint64_t bytes_after) const noexcept;

  // Sets crcs[i] to the CRC of frames[i]. Faster than a call for each where frames are short.
  void burst(std::span<const wiresum_frame> frames, uint64_t* crcs) const noexcept;

  // Sets good[i] to 1 if frames[i] ends in the CRC of its other bytes, else to 0, and returns the
  // number of good frames. The CRC takes (width + 7) / 8 bytes, the least significant first if
  // `refout` and last if not. A frame shorter than that is not good.
  size_t verify_burst(std::span<const wiresum_frame> frames, uint8_t* good) const noexcept;

  // What the register holds after any undamaged code word, before `xorout`.
  uint64_t residue() const noexcept;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace wiresum
