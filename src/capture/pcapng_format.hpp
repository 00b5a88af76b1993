// pcapng's blocks and options (draft-ietf-opsawg-pcapng).
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "framers/frame.hpp"

namespace wiresum::capture::pcapng {

enum BlockType : uint32_t {
  section_header = 0x0a0d0d0a,
  interface_description = 1,
  obsolete_packet = 2,
  simple_packet = 3,
  enhanced_packet = 6,
};

enum OptionCode : uint16_t {
  end_of_options = 0,
  comment = 1,
  if_name = 2,
  if_description = 3,
  if_tsresol = 9,
  if_fcslen = 13,
  if_tsoffset = 14,
  epb_flags = 2,
  shb_userappl = 4,
};

// No registered link type holds whole ATM cells, so they get a private one and this description.
inline constexpr auto atm_cell_link = static_cast<LinkType>(147);
inline constexpr std::string_view atm_cell_description = "ATM cells of 53 bytes";

inline constexpr uint32_t byte_order_magic = 0x1a2b3c4d;
inline constexpr size_t shortest_block = 12;  // its type, and its length at both ends
inline constexpr size_t body_offset = 8;

// Offsets in the block.
inline constexpr size_t section_version_offset = 12;
inline constexpr size_t section_length_offset = 16;
inline constexpr size_t section_options_offset = 24;
inline constexpr size_t interface_snap_length_offset = 12;
inline constexpr size_t interface_options_offset = 16;
inline constexpr size_t packet_time_offset = 12;
inline constexpr size_t packet_size_offset = 20;
inline constexpr size_t packet_wire_size_offset = 24;
inline constexpr size_t packet_data_offset = 28;
inline constexpr size_t simple_data_offset = 12;

// The bits of epb_flags.
inline constexpr uint32_t inbound = 1;
inline constexpr uint32_t outbound = 2;
inline constexpr unsigned fcs_size_shift = 5;
inline constexpr uint32_t fcs_size_mask = 0xf << fcs_size_shift;
inline constexpr uint32_t checksum_not_ready = 1 << 9;
inline constexpr uint32_t segmentation_offload = 1 << 11;
inline constexpr uint32_t crc_error = 1 << 24;
inline constexpr uint32_t too_long = 1 << 25;
inline constexpr uint32_t too_short = 1 << 26;
// With the errors of alignment, the start delimiter, the preamble and a line symbol.
inline constexpr uint32_t damage_errors = crc_error | 0xf0000000;

// Writers disagree on whether if_fcslen counts bits or bytes. No FCS has 8 bytes, or under 8 bits.
constexpr uint8_t fcs_size_from_option(uint8_t value) noexcept {
  return value < 8 ? value : static_cast<uint8_t>(value / 8);
}

struct Block {
  const uint8_t* data;
  std::endian order;

  uint16_t u16(size_t at) const noexcept { return load<uint16_t>(data + at, order); }
  uint32_t u32(size_t at) const noexcept { return load<uint32_t>(data + at, order); }
  uint32_t type() const noexcept { return u32(0); }
  uint32_t stated_size() const noexcept { return u32(4); }
  // Early writers left the padding out of the length.
  size_t size() const noexcept { return round_up(stated_size(), 4); }
  size_t body_end() const noexcept { return size() - 4; }
  bool holds_packet() const noexcept {
    return type() == enhanced_packet || type() == simple_packet || type() == obsolete_packet;
  }

  // Calls visit(code, offset of the value, its size), and returns where the options end.
  template <typename Visit>
  size_t for_each_option(size_t at, Visit visit) const {
    while (at + 4 <= body_end() && u16(at) != end_of_options &&
           at + 4 + u16(at + 2) <= body_end()) {
      visit(u16(at), at + 4, size_t{u16(at + 2)});
      at += 4 + round_up(u16(at + 2), 4);
    }
    return at;
  }
};

// The block at `data`, which has `shortest_block` bytes. A section header sets the byte order.
inline Block block_at(const uint8_t* data, std::endian& order) noexcept {
  if (le32(data) == section_header) {
    order = le32(data + body_offset) == byte_order_magic ? std::endian::little : std::endian::big;
  }
  return {data, order};
}

// Appends one block to `out`.
class BlockBuilder {
 public:
  BlockBuilder(std::vector<uint8_t>& out, uint32_t type, std::endian order = std::endian::little)
      : out_(out), start_(out.size()), order_(order) {
    put(type);
    put(uint32_t{0});
  }

  template <std::unsigned_integral T>
  void put(T value) {
    out_.resize(out_.size() + sizeof value);
    store(&out_[out_.size() - sizeof value], value, order_);
  }

  void put_padded(Bytes bytes) {
    const size_t at = out_.size();
    out_.resize(start_ + round_up(at + bytes.size() - start_, 4));
    std::ranges::copy(bytes, out_.data() + at);
  }

  void put_option(uint16_t code, Bytes value) {
    value = value.first(std::min<size_t>(value.size(), 0xffff));
    put(code);
    put(static_cast<uint16_t>(value.size()));
    put_padded(value);
  }

  void put_fcs_option(uint8_t fcs_size) {
    const auto bits = static_cast<uint8_t>(8 * fcs_size);
    put_option(if_fcslen, {&bits, 1});
  }

  void finish() {
    const auto size = static_cast<uint32_t>(out_.size() - start_ + 4);
    put(size);
    store(&out_[start_ + 4], size, order_);
  }

 private:
  std::vector<uint8_t>& out_;
  size_t start_;
  std::endian order_;
};

}  // namespace wiresum::capture::pcapng
