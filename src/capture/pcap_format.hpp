// The classic pcap file (draft-ietf-opsawg-pcap).
#pragma once

#include <optional>

#include "framers/frame.hpp"

namespace wiresum::capture::pcap {

inline constexpr uint32_t microsecond_magic = 0xa1b2c3d4;
inline constexpr uint32_t nanosecond_magic = 0xa1b23c4d;
inline constexpr uint32_t kuznetzov_magic = 0xa1b2cd34;  // 8 more bytes in each record's header

inline constexpr size_t version_offset = 4;
inline constexpr size_t minor_version_offset = 6;
inline constexpr size_t snap_length_offset = 16;
inline constexpr size_t link_offset = 20;
inline constexpr size_t file_header_size = 24;

inline constexpr size_t fraction_offset = 4;
inline constexpr size_t size_offset = 8;
inline constexpr size_t wire_size_offset = 12;
inline constexpr size_t record_header_size = 16;

inline constexpr uint16_t latest_minor_version = 4;

// A record's two sizes stood the other way round before version 2.3, and some writers of 2.3 kept
// that order. `first` and `second` are as they stand.
constexpr bool has_swapped_sizes(uint16_t minor_version, uint32_t first, uint32_t second) noexcept {
  return minor_version < latest_minor_version && (minor_version < 3 || first > second);
}

// The link field's top bits give the FCS's size in 16-bit words, if this bit is set.
inline constexpr uint32_t fcs_is_declared = 0x04000000;

constexpr uint8_t declared_fcs(uint32_t link_field) noexcept {
  return (link_field & fcs_is_declared) != 0 ? static_cast<uint8_t>((link_field >> 28) * 2)
                                             : Frame::fcs_unknown;
}

constexpr uint32_t link_field(LinkType link, uint8_t fcs_size) noexcept {
  const uint32_t fcs = fcs_size == Frame::fcs_unknown ? 0 : fcs_is_declared | fcs_size / 2U << 28;
  return fcs | static_cast<uint16_t>(link);
}

struct Variant {
  std::endian order = std::endian::little;
  uint32_t nanoseconds_per_tick = 1000;
  size_t record_header_size = pcap::record_header_size;
};

inline std::optional<Variant> variant_of(Bytes start) noexcept {
  if (start.size() < 4) return std::nullopt;
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    const auto magic = load<uint32_t>(start.data(), order);
    if (magic == microsecond_magic) return Variant{order};
    if (magic == nanosecond_magic) return Variant{order, 1};
    if (magic == kuznetzov_magic) return Variant{order, 1000, record_header_size + 8};
  }
  return std::nullopt;
}

}  // namespace wiresum::capture::pcap
