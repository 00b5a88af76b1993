// What one frame shows of how it ends.
#pragma once

#include "inspect/finding.hpp"

namespace wiresum {

struct EndingSigns {
  static constexpr uint32_t unknown = UINT32_MAX;

  // These need nothing but the frame.
  uint64_t sender = 0;
  uint32_t size = 0;
  uint32_t packet_end = 0;  // where its packet says that it ends; 0 if it does not say
  uint32_t room = unknown;  // the bytes after the packet and its padding
  bool is_whole = false;
  bool length_is_vouched =
      false;  // by a sum that passes, or awaits the NIC, over more than a header
  PacketState packet = PacketState::unverified;  // with the frame's last bytes left in
  Verdict crc32;                                 // as if it ended in one; no values if not tried
  uint8_t right_size = 0;                        // of a right FCS in its last bytes
  std::optional<bool> is_one_bit_off;            // from a right CRC-32, if that has been sought

  // These cost more, and are sought only where the link makes them worth it.
  uint16_t trailer = 0;          // the bytes after a right or mistaken FCS that is not at its end
  bool is_nearly_right = false;  // but for one bit, or for its source address
  Mistakes mistakes;
  uint8_t mistaken_size = 0;  // of the FCS that they explain

  bool is_filled() const noexcept { return room == 0; }
  bool is_surely_filled() const noexcept { return is_filled() && length_is_vouched; }
  bool has_trailer_room() const noexcept { return room != unknown && room > 4; }
  bool is_cut_short() const noexcept { return packet_end > size; }
  // As a frame with a wrong FCS would.
  bool looks_damaged() const noexcept {
    return crc32.has_values() && right_size == 0 && (room == 4 || packet == PacketState::damaged);
  }
  bool shows_crc32() const noexcept {
    return right_size == 4 || trailer != 0 || mistaken_size == 4;
  }
};

// Before the frame's packet is walked: is its FCS right?
EndingSigns glance_at(const LinkFrame& link) noexcept;

// After that walk, which gave these findings and found an IP packet to end at `ip_end`, or else at
// 0. The frame starts at `offset`; both count like WalkFinding::field.
void measure_room(EndingSigns& signs, const LinkFrame& link, std::span<const WalkFinding> findings,
                  size_t offset, size_t ip_end) noexcept;

// EndingSigns::room, for a packet that ends within its frame.
uint32_t ethernet_room(Unit frame, size_t packet_end) noexcept;

// Sets `crc32` and `right_size`.
void try_fcs(EndingSigns& signs, const LinkFrame& link) noexcept;

// Whether `crc32` is wrong by one bit.
bool is_one_bit_off(const EndingSigns& signs) noexcept;

// Whether an Ethernet frame's FCS would be right if it came from that sender.
bool is_right_from(uint64_t sender, Unit frame) noexcept;

// The bytes that follow a right FCS inside an Ethernet frame, or 0. Unless `widely`, it is sought
// only straight after the packet's padding.
uint16_t find_trailer(Unit frame, size_t packet_end, bool widely) noexcept;

}  // namespace wiresum
