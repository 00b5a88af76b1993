#include "inspect/pasted/check.hpp"

#include "codes/spelling.hpp"
#include "framers/link/ethernet.hpp"

namespace wiresum {
namespace {

struct Collector final : Observer {
  void observe(const InspectedFrame& inspected) override {
    std::ranges::copy(inspected.findings,
                      std::back_inserter(results.frames[inspected.frame.number - 1].findings));
    if (next != nullptr) next->observe(inspected);
  }

  PastedResults results;
  Observer* next = nullptr;
};

}  // namespace

PastedResults inspect_pasted(const std::vector<std::vector<uint8_t>>& typed,
                             const PastedOptions& options, Observer* observer) {
  Collector collector;
  collector.next = observer;
  PastedResults& results = collector.results;
  for (const std::vector<uint8_t>& bytes : typed) {
    try {
      for (PastedFrame& pasted : take_pasted(bytes, options))
        results.frames.push_back({std::move(pasted)});
    } catch (const std::invalid_argument& refusal) {
      refuse("frame ", results.frames.size() + 1, ": ", refusal.what());
    }
  }

  const auto told = [&](FcsMode fcs) {
    return InspectorSettings{.fcs = fcs,
                             .hdlc_fcs_size = options.hdlc_fcs_size,
                             .keeps_health = true,
                             .observe_all = true,
                             .look_ahead = false};
  };
  StagedInspector with_fcs(told(FcsMode::present), &collector);
  StagedInspector without_fcs(told(FcsMode::absent), &collector);
  for (size_t i = 0; i < results.frames.size(); ++i) {
    const PastedFrame& pasted = results.frames[i].pasted;
    Frame frame = pasted.frame();
    frame.number = i + 1;
    (pasted.has_fcs ? with_fcs : without_fcs).inspect({&frame, 1});
  }
  for (StagedInspector* inspector : {&with_fcs, &without_fcs}) {
    inspector->finish();
    results.tally += inspector->tally();
    results.health += inspector->take_health();
    for (FcsDecision decision : inspector->fcs_decisions()) {
      if (options.fcs == FcsMode::automatic) decision.basis = FcsDecision::Basis::evidence;
      results.decisions.push_back(decision);
    }
  }
  return std::move(results);
}

std::vector<uint8_t> ending_for(const PastedFrame& pasted, uint8_t hdlc_fcs_size) {
  std::vector<uint8_t> sealed = pasted.bytes;
  if (pasted.link == PastedLink::ethernet) ethernet::seal(sealed);
  if (pasted.link == PastedLink::hdlc) {
    const size_t fcs_size = hdlc_fcs_size != 0 ? hdlc_fcs_size : 2;
    sealed.resize(sealed.size() + fcs_size);
    fcs::seal(sealed, fcs_size);
  }
  return {sealed.begin() + std::ssize(pasted.bytes), sealed.end()};
}

std::vector<uint8_t> right_bytes(const WalkFinding& finding, Bytes frame) {
  if (!finding.has_values()) return {};
  // A CRC-10 shares a byte with what comes before it.
  std::vector<uint8_t> bytes(finding.field.size());
  if (!finding.reassembled) bytes[0] = frame[finding.field.offset];
  Field field = finding.field;
  field.offset = 0;
  field.write(bytes.data(), finding.expected);
  return bytes;
}

}  // namespace wiresum
