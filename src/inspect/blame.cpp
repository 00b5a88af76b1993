#include "inspect/blame.hpp"

#include <algorithm>
#include <utility>

#include "framers/internet.hpp"
#include "framers/transport/tcp.hpp"

namespace wiresum {
namespace {

// Fewer frames than this agree by chance too often.
constexpr uint64_t least_witnesses = 3;

bool is_on_link(Check check) noexcept { return layer_of(check) == Framer::link; }

bool is_most(uint64_t part, uint64_t frames) noexcept {
  return part >= least_witnesses && 4 * part >= 3 * frames;
}

Ground ground_on_link(const WalkFinding& failure, const InspectedFrame& failed,
                      const Ending& ending) {
  if (failure.status == Status::malformed) return Ground::cut_short;
  const bool is_taps_own = ending.trailer != 0 && &failure == failed.findings.data() &&
                           failed.findings.size() > 1 && ending.fcs_size != 0 &&
                           failed.findings[1].status == Status::good;
  if (is_taps_own) return Ground::after_the_tap;
  switch (failure.cause) {
    case Cause::none: return Ground::bursts;
    case Cause::single_bit:
    case Cause::scrambled_bit:
    case Cause::one_byte: return Ground::faint_noise;
    case Cause::reported: return Ground::reported;
    case Cause::missing:
      return ending.link_has_right_fcs ? Ground::cut_short : Ground::no_fcs_after_all;
    case Cause::inverted: return Ground::stomped;
    default: return Ground::mistake;
  }
}

Ground ground_in_packet(const WalkFinding& failure, const InspectedFrame& failed) noexcept {
  if (failure.status == Status::malformed) return Ground::wrong_lengths;
  const bool is_under_good_fcs =
      std::any_of(failed.findings.data(), &failure, [](const WalkFinding& outer) {
        return is_link_fcs(outer.check) && outer.status == Status::good;
      });
  // No router or host would have taken that packet, but anonymisers zero the field.
  const bool shows_right_fcs = !failed.endings.empty() && failed.endings[0].link_has_right_fcs;
  if (failure.cause == Cause::zero && failure.check == Check::ipv4 && !is_under_good_fcs &&
      !shows_right_fcs) {
    return Ground::zeroed;
  }
  const bool is_named = failure.cause != Cause::none && !is_located(failure.cause) &&
                        failure.cause != Cause::under_good_fcs;
  if (is_named) return Ground::mistake;
  const bool may_be_taps = std::ranges::any_of(failed.endings, &Ending::has_unread_trailer);
  return (is_under_good_fcs || failure.cause == Cause::under_good_fcs) && !may_be_taps
             ? Ground::under_good_fcs
             : Ground::somewhere_on_the_path;
}

Ending ending_of(const WalkFinding& failure, const InspectedFrame& failed) noexcept {
  for (const Ending& ending : failed.endings) {
    if (ending.offset == failure.unit_offset || !failure.has_values()) return ending;
  }
  // The pieces of a preempted frame have no history. Only a working MAC gets so far as to send
  // them.
  const bool is_piece = failure.check == Check::eth_fcs;
  return {.link_has_right_fcs = is_piece, .sender_has_right_fcs = is_piece};
}

// The bytes that an Internet checksum covers, if they are at hand.
Bytes summed_bytes(const WalkFinding& finding, const InspectedFrame& failed) noexcept {
  if (finding.reassembled || failed.revisited) return {};
  return failed.frame.bytes().subspan(finding.unit_offset, finding.covered_end);
}

// A sum that loses its last carry is short by one, and one that loses all by their number.
bool lost_carries(const WalkFinding& finding, uint32_t shortfall, Bytes bytes, const Endpoints& ip,
                  std::endian order) noexcept {
  const bool has_pseudo_header = framer_of(finding.check).addresses == Framer::always;
  const uint32_t unseen = finding.check == Check::ipv4 ? 0 : 1;  // from its length, or an odd byte
  const auto ordered = [&](uint32_t value) {
    return order == std::endian::big ? value : swap_bytes(static_cast<uint16_t>(value));
  };
  // Routers change the IPv4 header by just such small steps, so there the carry must be shown.
  if (shortfall == 1 && order == std::endian::big && finding.check != Check::ipv4) return true;
  shortfall = ordered(shortfall);
  if (bytes.empty() || shortfall > bytes.size() / 2 + 18) return false;
  uint64_t sum = 0;
  for (const Bytes part : {bytes, ip.source.view(), ip.destination.view()}) {
    for (size_t at = 0; at + 2 <= part.size(); at += 2) sum += load<uint16_t>(&part[at], order);
    if (!has_pseudo_header) break;
  }
  const uint64_t carries = (sum - std::min<uint64_t>(sum, ordered(finding.stored))) >> 16;
  const bool fold_carried = 0xffff - ordered(finding.expected) <= carries + unseen;
  return (shortfall == 1 && fold_carried) ||
         (shortfall >= carries && shortfall <= carries + unseen);
}

// The sums of eight equal parts.
std::array<uint16_t, 8> stripes_of(Unit bytes) noexcept {
  std::array<uint16_t, 8> sums{};
  const size_t size = round_up(bytes.size, 16) / 8;
  for (size_t i = 0; i < sums.size(); ++i)
    sums[i] = internet_sum(bytes.from(i * size).first(size).bytes());
  return sums;
}

bool leaves_out_payload(const WalkFinding& finding, uint32_t shortfall, Unit unit) noexcept {
  const bool is_tcp = finding.check == Check::tcp && unit.has(tcp::header_size);
  const Unit payload = unit.from(is_tcp ? tcp::stated_header_size(unit) : 8);
  // Any damage to a payload of zeros would fit too.
  return internet_sum(payload.bytes()) % 0xffffU == shortfall &&
         2 * static_cast<size_t>(std::ranges::count(payload.bytes(), 0)) < payload.size;
}

}  // namespace

std::string_view name(Suspect suspect) noexcept {
  return word_for(suspect, std::to_array<std::string_view>(
                               {"link", "upstream", "sender", "middlebox", "capture", "unknown"}));
}

std::string_view name(Ground ground) noexcept {
  // clang-format off
  constexpr auto names = std::to_array<std::string_view>({
      "faint-noise", "bursts", "reported", "cut-short", "stomped",
      "mistake", "fcs-always-wrong", "fixed-sum", "lost-carry", "payload-left-out", "under-good-fcs",
      "no-fcs-after-all", "after-the-tap", "zeroed",
      "inverted-once", "fcs-never-right", "somewhere-on-the-path", "wrong-lengths"});
  // clang-format on
  static_assert(names.size() == ground_count);
  return names[static_cast<size_t>(ground)];
}

Suspect suspect_on(Ground ground) noexcept {
  if (ground < Ground::stomped) return Suspect::link;
  if (ground < Ground::mistake) return Suspect::upstream;
  if (ground < Ground::under_good_fcs) return Suspect::sender;
  if (ground < Ground::no_fcs_after_all) return Suspect::middlebox;
  return ground < Ground::inverted_once ? Suspect::capture : Suspect::unknown;
}

const WalkFinding& outermost_failure(const InspectedFrame& failed) noexcept {
  return *std::ranges::find_if(failed.findings, fails_the_run, &WalkFinding::status);
}

const Endpoints& endpoints_for(Check check, const InspectedFrame& inspected) noexcept {
  const bool has_link = inspected.link.source.kind != Address::Kind::none;
  const bool has_network = inspected.network.source.kind != Address::Kind::none;
  const bool at_link = layer_of(check) != Framer::ip;
  return (at_link && has_link) || !has_network ? inspected.link : inspected.network;
}

void Blame::Evidence::add_fcs(const Case& failure, bool was_right) noexcept {
  ++frames;
  intact += failure.packet == PacketState::intact;
  damaged += failure.packet == PacketState::damaged;
  located += failure.alone == Ground::faint_noise;
  was_ever_right |= was_right;
}

void Blame::Evidence::add_sum(const WalkFinding& finding, Bytes unit,
                              const Endpoints& ip) noexcept {
  const uint32_t shortfall = (finding.stored + 0xffff - finding.expected) % 0xffff;
  // A packet that is sent again is no new witness.
  const bool is_same_sum = frames != 0 && finding.stored == latest_stored;
  if (is_same_sum && finding.expected == latest_expected) return;
  ++frames;
  carry_lost[0] += lost_carries(finding, shortfall, unit, ip, std::endian::big);
  carry_lost[1] += lost_carries(finding, shortfall, unit, ip, std::endian::little);
  payload_left_out += leaves_out_payload(finding, shortfall, Unit::of(unit));

  // Copies of one packet share a sum too, but their damage is slight and falls now here, now there.
  const auto stripes = stripes_of(Unit::of(unit));
  unsigned change = 0;
  for (size_t i = 0; i < stripes.size(); ++i)
    change |= unsigned{stripes[i] != latest_stripes[i]} << i;
  same_sum_other_payload +=
      is_same_sum && (std::popcount(change) > 4 || unit.size() != latest_size);
  same_sum_same_change += is_same_sum && change == latest_change;
  latest_stripes = stripes;
  latest_change = change;
  latest_stored = finding.stored;
  latest_expected = finding.expected;
  latest_size = static_cast<uint32_t>(unit.size());
}

// Noise falls on the packet more often than on the few bytes around it.
bool Blame::Evidence::is_always_wrong(bool is_faint) const noexcept {
  constexpr uint64_t beyond_chance = 16;
  if (was_ever_right || is_faint) return intact >= beyond_chance && damaged == 0;
  return intact >= least_witnesses && 10 * damaged <= intact && 2 * located < frames;
}

std::optional<Ground> Blame::Evidence::fault_in_sums() const noexcept {
  if (is_most(payload_left_out, frames)) return Ground::payload_left_out;
  if (is_most(std::max(carry_lost[0], carry_lost[1]), frames)) return Ground::lost_carry;
  if (is_most(same_sum_other_payload + 1, frames) ||
      (same_sum_same_change >= least_witnesses && is_most(same_sum_same_change + 2, frames))) {
    return Ground::fixed_sum;
  }
  return std::nullopt;
}

Ground Blame::ground_of(const Case& failure, const Senders::value_type& sender) const {
  const Evidence& own = sender.second.evidence;
  const Ground alone = failure.alone;
  if (alone == Ground::under_good_fcs || alone == Ground::somewhere_on_the_path) {
    return own.fault_in_sums().value_or(alone);
  }
  const bool is_open =
      alone == Ground::bursts || alone == Ground::faint_noise || alone == Ground::stomped;
  if (!is_open || !is_frame_fcs(failure.pattern.check) || failure.packet == PacketState::damaged) {
    return alone;
  }
  // Damage invents senders, but each has only a small share of the link's failures.
  const Evidence& link = links_.at(sender.first.first);
  const bool is_faint = alone == Ground::faint_noise;
  const bool is_inverted = alone == Ground::stomped;
  const auto is_at_fault = [&](const Evidence& evidence) {
    return evidence.is_always_wrong(is_faint) ||
           (is_inverted && !evidence.was_ever_right && evidence.damaged == 0 &&
            evidence.frames >= least_witnesses);
  };
  if (is_at_fault(link) || (8 * own.frames >= link.frames && is_at_fault(own))) {
    return is_inverted ? Ground::mistake : Ground::fcs_always_wrong;
  }
  const bool is_never_right = !own.was_ever_right && own.frames >= least_witnesses &&
                              own.damaged == 0 && 8 * own.frames >= link.frames;
  const bool shows_noise = link.was_ever_right || 10 * link.damaged > link.frames;
  if (is_faint || (shows_noise && !is_never_right)) return alone;
  return is_inverted ? Ground::inverted_once : Ground::fcs_never_right;
}

Ground Blame::add(const InspectedFrame& failed, uint32_t input) {
  const WalkFinding& finding = outermost_failure(failed);
  const Link link{input, failed.frame.interface, finding.check};
  auto& sender = sender_of(link, endpoints_for(finding.check, failed).source);
  Evidence& evidence = sender.second.evidence;

  Case failure{Pattern::of(finding)};
  if (is_on_link(finding.check)) {
    const Ending ending = ending_of(finding, failed);
    failure.alone = ground_on_link(finding, failed, ending);
    failure.packet = ending.packet;
    if (finding.has_values() && failure.alone != Ground::mistake) {
      evidence.add_fcs(failure, ending.sender_has_right_fcs);
      links_[link].add_fcs(failure, ending.link_has_right_fcs);
    }
  } else {
    failure.alone = ground_in_packet(finding, failed);
    const bool is_internet_sum = finding.has_values() && finding.check != users_check &&
                                 framer_of(finding.check).code == Framer::internet;
    if (is_internet_sum && failure.alone != Ground::mistake) {
      evidence.add_sum(finding, summed_bytes(finding, failed), failed.network);
    }
  }
  ++sender.second.cases[failure];
  return ground_of(failure, sender);
}

[[gnu::flatten]] void Blame::add(const LineError& error, uint32_t input) {
  const Link link{input, error.interface, Check::eth_fcs};
  const Case failure{Pattern::of(error), Ground::faint_noise, error.packet};
  Sender& sender = sender_of(link, error.source).second;
  sender.evidence.add_fcs(failure, error.sender_has_right_fcs);
  links_[link].add_fcs(failure, error.link_has_right_fcs);
  ++sender.cases[failure];
}

Blame::Senders::value_type& Blame::sender_of(const Link& link, const Address& address) {
  if (senders_.size() >= max_senders) make_room();
  return *senders_.try_emplace({link, address}).first;
}

// Those with few failures go by their link's evidence, or have none to add.
[[gnu::noinline]] void Blame::make_room() {
  std::vector<uint64_t> sizes;
  for (const auto& [key, sender] : senders_) sizes.push_back(sender.evidence.frames);
  const auto cut = sizes.begin() + std::ssize(sizes) * 3 / 4;
  std::ranges::nth_element(sizes, cut);
  std::erase_if(senders_, [&](const Senders::value_type& sender) {
    if (sender.second.evidence.frames > *cut) return false;
    for (const auto& [failure, frames] : sender.second.cases) {
      settled_[{failure.pattern, ground_of(failure, sender)}] += frames;
    }
    return true;
  });
}

CountsBy<Suspect, suspect_count> Blame::suspects() const {
  CountsBy<Suspect, suspect_count> frames;
  for (const Count& count : counts()) frames[suspect_on(count.ground)] += count.frames;
  return frames;
}

std::vector<Blame::Count> Blame::counts() const {
  auto totals = settled_;
  for (const auto& sender : senders_) {
    for (const auto& [failure, frames] : sender.second.cases) {
      totals[{failure.pattern, ground_of(failure, sender)}] += frames;
    }
  }
  std::vector<Count> counts;
  counts.reserve(totals.size());
  for (const auto& [key, frames] : totals) counts.push_back({key.first, key.second, frames});
  std::ranges::stable_sort(counts, std::greater{}, &Count::frames);
  return counts;
}

}  // namespace wiresum
