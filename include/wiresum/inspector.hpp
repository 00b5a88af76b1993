// Verifies and seals frames: one at a time, or all those of a file or a port.
//
// The free functions are thread-safe, and each object serves one thread at a time. Nothing keeps
// bytes that it is given, and once under way nothing allocates for a sound frame. An object that
// has been moved from can only be assigned to or destroyed.
#pragma once

#include <wiresum/finding.hpp>
#include <wiresum/frame.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace wiresum {

// ---- One frame ----

// The options structs of these headers start with `version`, by which a later library knows what
// members they have. Leave it alone, and name the others: `{.fcs = FcsMode::present}`.
struct FrameOptions {
  unsigned version = 1;
  FcsMode fcs = FcsMode::automatic;
  unsigned hdlc_fcs = 0;                             // its width in bits, 16 or 32; 0 finds out
  LinkType link = LinkType::ethernet;                // of bare bytes; a Frame has its own
  std::function<void(const Finding&)> on_finding{};  // each of them, outermost first
};

struct Verification {
  // It is `doubtful` if nothing failed and there is a warning or an unchecked part.
  Conclusion conclusion = Conclusion::nothing_verified;
  // Why a check could not be made: the frame was cut short, or is a fragment, or its sum offloaded.
  Reason unchecked = Reason::none;
  std::optional<Warning> warning{};  // the first
  std::optional<Finding> failure{};  // the outermost

  explicit operator bool() const noexcept { return conclusion == Conclusion::passed; }
};

// Makes every check that one frame allows, through any tunnels. With no other frames to go by, a
// wrong FCS may be no more than `doubtful`: say `fcs` where you know it. It takes an Inspector to
// check a fragmented datagram, or to learn what a tap or a mirror does to the end of its frames.
WIRESUM_API Verification verify(const Frame& frame, const FrameOptions& options);
template <typename = void>  // so that {data, size} means bytes
Verification verify(const Frame& frame, FcsMode fcs = FcsMode::automatic) {
  return verify(frame, FrameOptions{.fcs = fcs});
}
inline Verification verify(ByteView frame, const FrameOptions& options) {
  return verify(Frame::of(frame, options.link), options);
}
inline Verification verify(ByteView ethernet_frame, FcsMode fcs = FcsMode::automatic) {
  return verify(ethernet_frame, FrameOptions{.fcs = fcs});
}

// Fills in every check field of the frame, from the innermost outwards, and verifies the result.
// That includes optional ones that are zero, such as UDP's. No other byte changes, so the length
// fields must be right, and an FCS that is `present` must have its room after the packet.
// It does not guess: on a link that has an FCS it throws std::invalid_argument unless `fcs` is
// given, and for one that is present on HDLC, its width.
WIRESUM_API Verification seal(MutableByteView frame, const FrameOptions& options);
inline Verification seal(MutableByteView ethernet_frame, FcsMode fcs) {
  return seal(ethernet_frame, FrameOptions{.fcs = fcs});
}

// Pads an Ethernet frame that has no FCS to 60 bytes, and appends one.
WIRESUM_API void append_fcs(std::vector<uint8_t>& ethernet_frame);

// ---- One protocol ----

// `unit` is:
// - for an FCS, the frame with its FCS. HDLC's and 802.15.4's is the FCS-16;
// - for Check::atm_hec the 5-byte header, and for a CRC-10 the 48-byte payload;
// - for Check::ipv4 the header, or more of the packet;
// - for Check::roce_icrc the IP packet, and for Check::fcoe_crc all that follows the EtherType;
// - for any other the packet, PDU or LSA, from its own header to its last byte.
// UDP, UDP-Lite, TCP, ICMPv6, DCCP, VRRP, PIM, OSPF and the mobility header also need the IP
// addresses, of 4 or 16 bytes each. Both throw std::invalid_argument without them.
WIRESUM_API Finding verify(Check check, ByteView unit, std::span<const uint8_t> source = {},
                           std::span<const uint8_t> destination = {});
// False, with the unit unchanged, if it has no such field or its lengths leave no value to compute.
WIRESUM_API bool seal(Check check, MutableByteView unit, std::span<const uint8_t> source = {},
                      std::span<const uint8_t> destination = {});

// Writes the two OSI check bytes at `offset`, after which fletcher(data) of <wiresum/sums.hpp> is
// zero. Throws std::invalid_argument if they do not fit.
WIRESUM_API void seal_fletcher(MutableByteView data, size_t offset);

// ---- Many frames ----

// One frame and its findings. It and all that it lends are valid only during the callback.
class WIRESUM_API Inspection {
 public:
  struct State;
  explicit Inspection(const State& state) noexcept : state_(state) {}
  Inspection(const Inspection&) = delete;
  Inspection& operator=(const Inspection&) = delete;

  // It has only its number and time if it went by earlier, and a datagram or PDU that began in it
  // has now been given up. Only such frames come out of order.
  const Frame& frame() const noexcept;
  std::span<const Finding> findings() const noexcept;  // outermost first
  const Finding* failure() const noexcept;             // the outermost; null if none failed
  Suspect suspect() const noexcept;                    // of a failure, by the frames so far
  size_t fcs_size() const noexcept;                    // 0 if it was taken to have none
  // Of its innermost TCP or UDP, if all of it is there.
  std::optional<ByteView> payload() const noexcept;
  // The addresses at the layer that failed, or else its innermost, as text. Empty if it has none.
  std::string source() const;
  std::string destination() const;
  std::string_view input() const noexcept;  // in a job: the name of its file or port

 private:
  const State& state_;
};

// Counts of all the frames.
class WIRESUM_API Totals {
 public:
  struct State;
  explicit Totals(std::shared_ptr<const State> state) noexcept : state_(std::move(state)) {}
  // Moving copies, so that none is ever empty.
  Totals(const Totals&) = default;
  Totals& operator=(const Totals&) = default;

  Conclusion conclusion() const noexcept;
  uint64_t frames() const noexcept;
  uint64_t bytes() const noexcept;
  uint64_t bad_frames() const noexcept;
  uint64_t count(Check check, Status status) const noexcept;  // findings
  uint64_t count(Check check, Cause cause) const noexcept;    // bad findings
  uint64_t count(Reason reason) const noexcept;    // findings, and parts of frames passed over
  uint64_t count(Warning warning) const noexcept;  // frames
  uint64_t count(Suspect suspect) const noexcept;  // failed frames

 private:
  std::shared_ptr<const State> state_;
};

struct InspectorOptions {
  unsigned version = 1;
  FcsMode fcs = FcsMode::automatic;
  unsigned hdlc_fcs = 0;        // its width in bits, 16 or 32; 0 finds out
  bool fcs_only = false;        // check nothing else
  bool nni = false;             // ATM headers have a 12-bit VPI
  uint32_t mtu = 0;             // warn of frames that carry more
  std::string payload_check{};  // a check at the end of each payload, as `identify` prints it
  bool all = false;             // call back for every frame, which is slower
  // Hold a copy of a frame that leaves a doubt, such as whether it ends in an FCS, until later
  // frames have settled it. Without this, each frame is judged before inspect() returns.
  bool look_ahead = true;
};

// Gives the answers of `wiresum audit` for the frames of one file or port, in bounded memory.
class WIRESUM_API Inspector {
 public:
  // Called in order, for each frame that fails or that ATM's HEC has corrected. What it throws
  // leaves inspect() or finish(), after which the inspector can only be destroyed.
  using Callback = std::function<void(const Inspection&)>;

  // Throws std::invalid_argument for options that make no sense.
  explicit Inspector(Callback callback = {}, const InspectorOptions& options = {});
  explicit Inspector(const InspectorOptions& options) : Inspector({}, options) {}
  Inspector(Inspector&&) noexcept;
  Inspector& operator=(Inspector&&) noexcept;
  ~Inspector();

  // Bursts of 32 or more are the fastest. A frame whose number is 0 gets its place in the input.
  void inspect(std::span<const Frame> burst);
  void inspect(const Frame& frame) { inspect({&frame, 1}); }

  // Judges the frames that are held on the evidence so far, as when a link falls idle.
  void flush();
  // Ends the input: flushes, and gives up the datagrams and PDUs that are not whole.
  Totals finish();
  // Of the frames that have been judged so far.
  Totals totals() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace wiresum
