// Puts fragmented IPv4 and IPv6 datagrams together (RFC 791, 3.2; RFC 8200, 4.5).
//
// The Internet sum could be had without keeping the bytes. They are kept because SCTP's CRC, the
// LSAs, a tunnelled packet and a disagreeing overlap cannot be seen in a sum.
#pragma once

#include <list>
#include <map>
#include <vector>

#include "framers/network/ip.hpp"
#include "inspect/walk/walk.hpp"

namespace wiresum {

struct Datagram {
  struct Key {
    Address source;
    Address destination;
    uint32_t id = 0;
    uint64_t path = 0;     // see Walk::pass()
    uint8_t protocol = 0;  // IPv4 only
    auto operator<=>(const Key&) const = default;
  };
  // Where one fragment's bytes came from.
  struct Piece {
    uint64_t frame = 0;
    uint32_t frame_offset = 0;
    uint32_t offset = 0;
    uint32_t size = 0;
  };
  struct Range {
    size_t begin = 0;
    size_t end = 0;
  };

  Key key;
  Origin origin;
  PseudoHeader pseudo;
  uint8_t protocol = 0;
  Wire wire = Wire::good_fcs;  // the least trust of any fragment
  std::vector<uint8_t> bytes;
  std::vector<Range> received;  // sorted, and with gaps between
  std::vector<Piece> pieces;
  std::optional<size_t> size;       // known from the last fragment
  size_t first_snapped = SIZE_MAX;  // offset of the first byte that was not captured
  bool conflicting = false;
  bool all_pieces_listed = true;
  // So far it only repeats a datagram that is complete, as a mirror port's duplicates do.
  bool is_echo = false;
  mutable std::vector<uint8_t> mended;  // kept by a repair, for such duplicates

  IpPayload payload() const noexcept;
};

// What one frame's fragment did.
struct FragmentNews {
  uint64_t mark = 0;  // Walk::fragment_mark
  const Datagram* completed = nullptr;
  const Datagram* repeated = nullptr;  // the complete datagram of which it is a late duplicate
  Datagram::Piece piece;               // with `repeated`
};

class FragmentTable {
 public:
  static constexpr size_t longest_datagram = 65535;
  // Past any of these the oldest datagram is given up. The age is Linux's.
  static constexpr size_t max_datagrams = 8192;
  static constexpr size_t max_bytes = size_t{16} << 20;
  static constexpr size_t remembered_datagrams = 64;  // complete ones
  static constexpr uint64_t max_age_ns = 30'000'000'000;

  // Takes a fragment, and gives the datagram that it completes.
  const Datagram* add(Walk& walk, const IpPayload& fragment);
  void abandon_all(WalkMemory& memory);

  // What happened since the last call to next_frame(), if anything. Valid until the next.
  const FragmentNews* news() const noexcept { return news_ ? &*news_ : nullptr; }
  void next_frame() noexcept {
    if (news_) forget_old();
  }

 private:
  using List = std::list<Datagram>;

  List::iterator find_or_open(Walk& walk, const IpPayload& fragment);
  void abandon(WalkMemory& memory, List::iterator datagram);
  void close(List::iterator datagram, List& into);
  void forget_old() noexcept;

  List open_;  // oldest first, as is the next
  List complete_;
  std::map<Datagram::Key, List::iterator> index_;
  size_t bytes_ = 0;
  std::optional<FragmentNews> news_;
};

}  // namespace wiresum
