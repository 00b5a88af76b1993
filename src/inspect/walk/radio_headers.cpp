#include "framers/link/wlan.hpp"
#include "framers/link/wpan.hpp"
#include "inspect/walk/capture_headers.hpp"

namespace wiresum {
namespace {

// A radio header speaks for each frame, and so overrides the file.
void take_radio_flags(LinkFrame& link, bool ends_in_fcs, bool is_damaged) noexcept {
  declare(link, ends_in_fcs ? wlan::fcs_size : 0);
  if (is_damaged) link.mark = Mark::damaged;
}

// A radio also records what it heard of soundings, which hold no frame.
void take_after_radio_header(LinkFrame& link, size_t header_size) noexcept {
  const bool is_empty = header_size == link.unit.size;
  take(link, Medium::wlan, header_size);
  if (is_empty) take_nothing(link);
}

}  // namespace

// radiotap.org: Flags is the second field, after the presence words and the aligned TSFT.
void unwrap_radiotap(LinkFrame& link) noexcept {
  enum : uint32_t { has_tsft = 1, has_flags = 2, another_word = 1U << 31 };
  enum : uint8_t { ends_in_fcs = 0x10, padded = 0x20, failed_fcs = 0x40 };
  if (!link.unit.has(8)) return take(link, Medium::wlan, link.unit.size);
  const Unit header = link.unit.first(le16(link.unit.data + 2));
  const uint32_t present = le32(link.unit.data + 4);
  size_t at = 8;
  while (header.has(at + 4) && (le32(header.data + at - 4) & another_word) != 0) at += 4;
  if ((present & has_tsft) != 0) at = round_up(at, 8) + 8;
  const uint8_t flags = (present & has_flags) != 0 && header.has(at + 1) ? header[at] : 0;
  if ((present & has_flags) != 0) {
    take_radio_flags(link, (flags & ends_in_fcs) != 0, (flags & failed_fcs) != 0);
  }
  link.header_is_padded = (flags & padded) != 0;
  take_after_radio_header(link, header.size);
}

// CACE's Per-Packet Information header.
void unwrap_ppi(LinkFrame& link) noexcept {
  enum : uint8_t { ends_in_fcs = 0x01, failed_fcs = 0x04 };
  constexpr uint16_t wlan_common = 2;
  constexpr size_t common_flags_offset = 4 + 8;
  if (!link.unit.has(8)) return;
  const Unit header = link.unit.first(le16(link.unit.data + 2));
  const bool aligned = (link.unit[1] & 1) != 0;
  const auto inner = static_cast<LinkType>(le32(link.unit.data + 4));
  if (inner == LinkType::ethernet) return take(link, Medium::ethernet, header.size);
  if (inner != LinkType::wlan) return;
  for (Unit field = header.from(8); field.has(common_flags_offset + 1);) {
    if (le16(field.data) == wlan_common) {
      const uint8_t flags = field[common_flags_offset];
      take_radio_flags(link, (flags & ends_in_fcs) != 0, (flags & failed_fcs) != 0);
    }
    field = field.from(round_up(4U + le16(field.data + 2), aligned ? 4 : 1));
  }
  take_after_radio_header(link, header.size);
}

// The same link type is used for the Prism header and for the AVS header, which gives its length.
void unwrap_prism(LinkFrame& link) noexcept {
  const bool is_avs = link.unit.has(8) && link.unit.u32(0) >> 4 == 0x8021100;
  take(link, Medium::wlan, is_avs ? link.unit.u32(4) : 144);
}

void take_wpan(LinkFrame& link, uint8_t fcs_size, size_t header_size) noexcept {
  link.claim = fcs_size == 0 ? FcsClaim::excluded : FcsClaim::usual;
  link.claimed_size = fcs_size == 0 ? wpan::usual_fcs_size : fcs_size;
  take(link, Medium::wpan, header_size);
}

// The IEEE 802.15.4 TAP header: its length, then fields that are padded to 4 bytes.
void unwrap_wpan_tap(LinkFrame& link) noexcept {
  constexpr uint16_t fcs_type = 0;
  if (!link.unit.has(4)) return take_wpan(link, 0, link.unit.size);
  const Unit header = link.unit.first(le16(link.unit.data + 2));
  uint8_t fcs_size = 0;
  for (Unit field = header.from(4); field.has(5);
       field = field.from(round_up(4U + le16(field.data + 2), 4))) {
    if (le16(field.data) == fcs_type && field[4] <= 2)
      fcs_size = static_cast<uint8_t>(2 * field[4]);
  }
  take_wpan(link, fcs_size, header.size);
}

}  // namespace wiresum
