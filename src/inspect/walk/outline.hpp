// The stages that take a burst at a time: parse the headers, sum, judge.
//
// They settle the frames in which there is nothing to report or remember: TCP or UDP in IP, under
// any tags and labels and in at most one UDP tunnel, or RoCEv2, whose sums are right, offloaded,
// absent or snapped. Of such a "plain" frame only an outline is kept. Any other is left to the
// walk.
#pragma once

#include "inspect/ending/signs.hpp"
#include "inspect/settings.hpp"
#include "inspect/tally.hpp"

namespace wiresum {

// The finding on a TCP or UDP checksum.
enum class Outcome : uint8_t {
  none,
  tcp_good,
  udp_good,
  tcp_offloaded,
  udp_offloaded,
  tcp_snapped,
  udp_snapped,
  udp_absent,
};

// What more there is to check in a UDP datagram.
enum class Inside : uint8_t { nothing, ipv4_packet, ipv6_packet, roce };

struct alignas(8) Outline {
  PlainEnding ending = PlainEnding::not_plain;
  bool outer_is_v4 = false;
  Outcome outer = Outcome::none;
  Inside inside = Inside::nothing;
  Outcome inner = Outcome::none;       // of the packet in its tunnel
  uint8_t source_offset = 0;           // of the outer IP header's source address
  uint16_t inner_source_distance = 0;  // from there to the inner one's

  bool is_plain() const noexcept { return ending != PlainEnding::not_plain; }
};

// The Ethernet frame in a tunnel, whose ending has a history of its own.
struct TunnelledFrame {
  uint64_t path = 0;
  PlainFrame frame;  // its ending is `none` if the tunnel carries bare IP
};

// As many frames as a port gives at once.
inline constexpr size_t outline_burst_size = 64;

// In a usual burst, each frame is plain, whole and untagged IPv4 on Ethernet, with no tunnel.
enum class BurstKind : uint8_t { mixed, usual_with_fcs, usual_without_fcs };

struct BurstOutline {
  uint64_t others;  // a bit for each frame that is not plain
  BurstKind kind = BurstKind::mixed;
};

// Both arrays have a place for each frame. `tunnelled` is set only where there is an inner outcome.
BurstOutline outline(std::span<const Frame> burst, const InspectorSettings& options,
                     Outline* outlines, TunnelledFrame* tunnelled) noexcept;

// The findings of up to 255 plain frames.
struct OutlineCounts {
  static constexpr size_t most = SmallCounts<Outcome>::most;

  uint64_t frames = 0;
  uint64_t bytes = 0;
  uint64_t ipv4_headers = 0;
  SmallCounts<PlainEnding> endings;
  SmallCounts<Outcome> outer;
  SmallCounts<Inside> inside;
  SmallCounts<Outcome> inner;

  // Of the plain frames at the start that share the first one's circumstances.
  static OutlineCounts of_run(std::span<const Frame> frames, const Outline* outlines) noexcept;

  // `link_has_fcs` says what the room at the end of a snapped frame held.
  void add_to(Tally& tally, bool link_has_fcs) const noexcept;
};

}  // namespace wiresum
