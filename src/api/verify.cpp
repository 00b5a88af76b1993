#include "api/verify.hpp"

#include <wiresum/inspector.hpp>

#include "api/options.hpp"
#include "framers/osi/osi_fletcher.hpp"
#include "inspect/lone_frame.hpp"
#include "inspect/repair/mender.hpp"
#include "inspect/walk/diagnosis.hpp"

namespace wiresum {
namespace {

Mistakes mistakes_in(Bytes frame) noexcept try {
  return Mistakes::find({Unit::of(frame), Medium::ethernet}, ethernet::fcs_size, {});
} catch (const std::bad_alloc&) {
  return {};
}

void require_unit_size(size_t size) {
  if (size > Unit::max_size) refuse("a frame or unit has under 2 GiB");
}

PseudoHeader required_pseudo_header(Check check, size_t size, Bytes source, Bytes destination) {
  require_unit_size(size);
  if (check >= users_check) refuse("this check has no framer");
  const std::optional<PseudoHeader> ip = pseudo_header_for(check, source, destination);
  if (!ip)
    refuse(name(check), " needs the source and destination address, both of 4 or of 16 bytes");
  return *ip;
}

LinkFrame link_of_lone(const Frame& frame, const FrameOptions& options) {
  require_known_version(options);
  return unwrap(frame, options.fcs, hdlc_fcs_size(options.hdlc_fcs));
}

// Lends the thread's own, which is made anew if it is out, as when a visitor verifies a frame.
class Workshop {
 public:
  struct Tools {
    LoneFrame lone;
    Mender mender{{}};
  };

  Workshop() : tools_(spare() ? std::move(spare()) : std::make_unique<Tools>()) {}
  ~Workshop() { spare() = std::move(tools_); }
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;

  Tools* operator->() const noexcept { return tools_.get(); }

 private:
  static std::unique_ptr<Tools>& spare() noexcept {
    thread_local std::unique_ptr<Tools> tools;
    return tools;
  }

  std::unique_ptr<Tools> tools_;
};

// Gives any value to each optional field that is zero, so that it counts as sent. Says if it did.
bool switch_on_optional_checks(std::span<const WalkFinding> findings, MutableBytes frame) noexcept {
  bool any = false;
  for (const WalkFinding& finding : findings) {
    const bool is_in_frame = !finding.reassembled && finding.unit_size != 0 &&
                             size_t{finding.unit_offset} + finding.unit_size <= frame.size();
    if (finding.reason != Reason::not_sent || !is_in_frame) continue;
    if (const auto seal = framer_of(finding.check).seal)
      any |= seal(frame.subspan(finding.unit_offset, finding.unit_size), {});
  }
  return any;
}

}  // namespace

std::optional<PseudoHeader> pseudo_header_for(Check check, Bytes source,
                                              Bytes destination) noexcept {
  if (source.size() == destination.size() && (source.size() == 4 || source.size() == 16))
    return PseudoHeader::between(source, destination);
  if (framer_of(check).addresses != Framer::never) return std::nullopt;
  return PseudoHeader{};
}

Finding verify_alone(Check check, Bytes unit, const PseudoHeader& ip) noexcept {
  WalkFinding finding{verify_unit(check, Unit::of(unit), ip), check};
  finding.unit_size = static_cast<uint32_t>(unit.size());
  if (finding.status != Status::bad) {
    finding.cause = Cause::none;
    return to_public(finding);
  }
  diagnose(finding, unit.size(), false);
  const bool has_crc32 = check == Check::eth_fcs || check == Check::wlan_fcs;
  const bool is_open = finding.cause == Cause::none || finding.cause > Cause::two_mistakes;
  if (has_crc32 && is_open) finding.mistakes = mistakes_in(unit);
  if (finding.mistakes) finding.cause = finding.mistakes.cause();
  return to_public(finding);
}

Finding verify(Check check, ByteView unit, Bytes source, Bytes destination) {
  return verify_alone(check, unit, required_pseudo_header(check, unit.size(), source, destination));
}

bool seal(Check check, MutableByteView unit, Bytes source, Bytes destination) {
  return seal_unit(check, unit, required_pseudo_header(check, unit.size(), source, destination));
}

void seal_fletcher(MutableByteView data, size_t offset) {
  require_unit_size(data.size());
  if (offset >= data.size() || !osi_fletcher::seal(data, offset))
    refuse("two check bytes at offset ", offset, " do not fit in ", data.size(), " bytes");
}

void append_fcs(std::vector<uint8_t>& ethernet_frame) {
  require_unit_size(ethernet_frame.size() + ethernet::fcs_size);
  ethernet::seal(ethernet_frame);
}

Verification verify(const Frame& frame, const FrameOptions& options) {
  const LinkFrame link = link_of_lone(frame, options);
  const Workshop tools;
  Walk& walk = tools->lone.walk(frame, link);
  Verification result;
  bool any_good = false;
  for (const WalkFinding& finding : walk.findings()) {
    any_good |= finding.status == Status::good;
    const bool is_unchecked =
        finding.status == Status::unverifiable || finding.status == Status::offloaded;
    if (is_unchecked && result.unchecked == Reason::none) result.unchecked = finding.reason;
    if (!result.failure && fails_the_run(finding.status)) result.failure = to_public(finding);
    if (options.on_finding) options.on_finding(to_public(finding));
  }
  if (result.unchecked == Reason::none && frame.wire_size > frame.size)
    result.unchecked = Reason::snapped;
  if (result.unchecked == Reason::none && walk.wanted_memory())
    result.unchecked = Reason::lost_fragment;
  if (walk.warnings() != 0)
    result.warning = static_cast<Warning>(std::countr_zero(walk.warnings()));
  result.conclusion = conclude(result.failure.has_value(), any_good,
                               result.warning || result.unchecked != Reason::none);
  return result;
}

Verification seal(MutableByteView frame, const FrameOptions& options) {
  require_unit_size(frame.size());
  const Frame whole = Frame::of(frame, options.link);
  const LinkFrame link = link_of_lone(whole, options);
  if (may_have_fcs(link.medium) && link.claim != FcsClaim::excluded) {
    if (link.claim != FcsClaim::certain)
      refuse("to seal a frame, say whether its FCS is present or absent");
    if (is_hdlc(link.medium) && options.hdlc_fcs == 0)
      refuse("to seal an HDLC frame, give the width of its FCS");
  }
  {
    const Workshop tools;
    LoneFrame& lone = tools->lone;
    Walk* walk = &lone.walk(whole, link, false);
    // By the endings as they were, since this spoils an FCS that was right.
    if (switch_on_optional_checks(walk->findings(), frame))
      walk = &tools->mender.walk_frame(whole, lone.endings(), frame);
    tools->mender.mend_frame(whole, lone.endings(), frame, walk->findings());
  }
  return verify(whole, options);
}

}  // namespace wiresum
