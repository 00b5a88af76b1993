#include "inspect/ending/link_histories.hpp"

#include <algorithm>
#include <map>

namespace wiresum {

FcsDecision& FcsDecision::operator+=(const FcsDecision& other) noexcept {
  fcs_size = std::max(fcs_size, other.fcs_size);
  matched += other.matched;
  mismatched += other.mismatched;
  before_trailer += other.before_trailer;
  without += other.without;
  trailers += other.trailers;
  snapped += other.snapped;
  return *this;
}

template <typename Make>
LinkHistory& LinkHistories::Table::find(uint64_t key, Make make) {
  if (LinkHistory* history = find_recent(key)) return *history;
  auto found = histories.find(key);
  if (found == histories.end()) {
    const uint64_t pooled_key = key | ~uint64_t{0xffff};
    found = histories.try_emplace(histories.size() < max_links ? key : pooled_key, make()).first;
  }
  recent.resize(size_t{1} << slot_bits);
  std::array<Recent, 2>& slot = recent[slot_of(key)];
  slot = {Recent{key, &found->second}, slot[0]};
  return found->second;
}

LinkHistory& LinkHistories::of_interface(const Frame& frame, const LinkFrame& link) {
  return interfaces_.find(key_of(uint64_t{frame.interface} << 16 | link.port, link), [&] {
    FcsDecision decision{.interface = frame.interface, .link = frame.link, .medium = link.medium};
    if (mode_ != FcsMode::automatic || (is_hdlc(link.medium) && hdlc_fcs_size_ != 0)) {
      decision.basis = FcsDecision::Basis::option;
    } else if (link.claim == FcsClaim::declared || link.claim == FcsClaim::denied) {
      decision.basis = FcsDecision::Basis::declared;
    }
    return LinkHistory(link, decision, false);
  });
}

LinkHistory& LinkHistories::of_tunnel(uint64_t path, const LinkFrame& link) {
  return tunnels_.find(key_of(path >> 16, link),
                       [&] { return LinkHistory(link, {.medium = link.medium}, true); });
}

std::vector<FcsDecision> LinkHistories::decisions() const {
  std::map<uint64_t, FcsDecision> parts;
  for (const auto& [key, history] : interfaces_.histories) parts[key] = history.decision();
  std::vector<FcsDecision> decisions;
  for (const auto& [key, part] : parts) {
    if (part.matched + part.mismatched + part.without + part.snapped == 0) continue;
    const auto whole = std::ranges::find_if(decisions, [&, &part = part](const FcsDecision& other) {
      return other.interface == part.interface && other.basis == part.basis;
    });
    if (whole == decisions.end()) {
      decisions.push_back(part);
      continue;
    }
    *whole += part;
  }
  return decisions;
}

}  // namespace wiresum
