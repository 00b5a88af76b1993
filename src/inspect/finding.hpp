// What the inspector says about one frame.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <tuple>

#include "framers/checks.hpp"
#include "framers/frame.hpp"
#include "inspect/ending/ending.hpp"

namespace wiresum {

// One check on one frame: the public Finding, and what repair and blame need besides. `field`
// counts from the start of the frame, unless `reassembled`.
struct WalkFinding : Verdict {
  Check check{};
  bool reassembled = false;   // the unit was put together from several frames, or unstuffed
  bool is_continued = false;  // the check fields of other frames build on it, or it on a wrong one
  // With a located cause or Status::corrected: the first wrong bit (0 is the least significant) and
  // its byte, counted like `field`. Bit n of `later_flips` stands for the bit sent n places later.
  uint8_t bit = 0;
  uint32_t byte = 0;
  uint64_t later_flips = 0;
  // If it has values, and else where it is known: where its protocol's header starts, counted like
  // `field`, and the bytes from there to the end of what that header carries.
  uint32_t unit_offset = 0;
  uint32_t unit_size = 0;
  Mistakes mistakes;  // behind a cause that is a MAC's mistake, or two
  // Only the user's own check can be wider than 32 bits.
  uint32_t stored_high = 0;
  uint32_t expected_high = 0;

  bool locates_damage() const noexcept { return is_located(cause) || status == Status::corrected; }
  // Calls visit(byte, bit) for each bit that it locates.
  template <typename Visit>
  void for_each_flip(Visit visit) const {
    for (uint64_t left = later_flips | 1; left != 0; left &= left - 1) {
      const unsigned place = bit + std::countr_zero(left);
      visit(byte + place / 8, place % 8);
    }
  }

  uint64_t whole_stored() const noexcept { return uint64_t{stored_high} << 32 | stored; }
  uint64_t whole_expected() const noexcept { return uint64_t{expected_high} << 32 | expected; }
};

// The finding on the field at that offset in the frame, if there is one.
inline const WalkFinding* find_finding(std::span<const WalkFinding> findings, Check check,
                                       uint32_t offset) noexcept {
  for (const WalkFinding& finding : findings) {
    const bool in_frame = finding.has_values() && !finding.reassembled;
    if (in_frame && finding.check == check && finding.field.offset == offset) return &finding;
  }
  return nullptr;
}

struct Address {
  enum class Kind : uint8_t { none, mac, ipv4, ipv6, atm_circuit };

  Kind kind = Kind::none;
  std::array<uint8_t, 16> bytes{};  // zero-filled; a circuit is a 16-bit VPI and VCI, big-endian

  static constexpr size_t size_of(Kind kind) noexcept {
    if (kind == Kind::none) return 0;
    if (kind == Kind::mac) return 6;
    return kind == Kind::ipv6 ? 16 : 4;
  }

  // No address, unless `from` has the size of that kind.
  static Address of(Kind kind, Bytes from) noexcept {
    Address address;
    address.assign(kind, from);
    return address;
  }

  // The same in place, with copies of constant size: the walk does this for every frame.
  void assign(Kind new_kind, Bytes from) noexcept {
    kind = from.size() == size_of(new_kind) ? new_kind : Kind::none;
    bytes = {};
    switch (size_of(kind)) {
      case 4: std::memcpy(bytes.data(), from.data(), 4); break;
      case 6: std::memcpy(bytes.data(), from.data(), 6); break;
      case 16: std::memcpy(bytes.data(), from.data(), 16); break;
      default: break;
    }
  }

  Bytes view() const noexcept { return {bytes.data(), size_of(kind)}; }
  // These two go by its bytes, without a call to memcmp.
  bool operator==(const Address& other) const noexcept { return (*this <=> other) == 0; }
  std::strong_ordering operator<=>(const Address& other) const noexcept {
    const auto key = [](const Address& address) {
      return std::tuple(address.kind, be64(&address.bytes[0]), be64(&address.bytes[8]));
    };
    return key(*this) <=> key(other);
  }
};

struct Endpoints {
  Address source;  // for ATM, the circuit
  Address destination;
};

struct FragmentNews;

// Borrowed: valid only during Observer::observe.
struct InspectedFrame {
  Frame frame;
  std::span<const WalkFinding> findings;  // outermost first
  Endpoints link;
  Endpoints network;  // of the IP header nearest the first failure, else the innermost
  std::span<const Ending> endings;  // of the frame and of those in it, where the medium has an FCS
  uint8_t fcs_size = 0;             // bytes at the frame's end that were taken to be its FCS
  bool has_own_fcs = false;         // the first finding is on that, or on an mPacket's CRC
  bool failed = false;              // some finding fails the run
  // The frame went by earlier, and its bytes are gone: a datagram or PDU that began in it has now
  // been given up. Only these are observed out of order.
  bool revisited = false;
  const FragmentNews* fragment = nullptr;  // if it holds part of an IP datagram
  std::optional<Unit>
      payload;  // of its innermost TCP or UDP, or all of it on a link that is not read
};

// An Ethernet frame whose FCS shows one flipped bit, on a link that is known to have an FCS. That
// is the commonest failure by far, and these facts are all that counts and blame need of it.
struct LineError {
  uint64_t number = 0;
  uint64_t time_ns = 0;
  uint32_t interface = 0;
  uint32_t size = 0;
  uint32_t byte = 0;
  uint8_t bit = 0;
  Address source;  // with that bit restored
  // As in its Ending.
  PacketState packet = PacketState::unverified;
  bool link_has_right_fcs = false;
  bool sender_has_right_fcs = false;
};

class Observer {
 public:
  virtual ~Observer() = default;
  virtual void observe(const InspectedFrame& inspected) = 0;

  // While it has no use for a line error's findings, it may be given this in their place.
  virtual bool only_counts_line_errors() const noexcept { return false; }
  virtual void count(const LineError& /*error*/) {}
};

}  // namespace wiresum
