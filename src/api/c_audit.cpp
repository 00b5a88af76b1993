#include "api/conversions.hpp"
#include "framers/packet.hpp"
#include "inspect/inspector.hpp"

using namespace wiresum;

struct wiresum_audit final : Observer {
  wiresum_audit(FcsMode fcs, wiresum_packet_failure_fn callback, void* its_context)
      : inspector({.fcs = fcs}, this), on_failure(callback), context(its_context) {}

  void inspect(std::span<const wiresum_packet> burst) {
    for (size_t at = 0; at < burst.size(); at += frames.size()) {
      const size_t count = std::min(frames.size(), burst.size() - at);
      for (size_t i = 0; i < count; ++i) frames[i] = completed(to_frame(burst[at + i]), ++taken);
      inspector.inspect(std::span(frames).first(count));
    }
  }

  void observe(const InspectedFrame& inspected) override {
    if (on_failure == nullptr) return;
    const wiresum_packet packet = to_packet(inspected.frame);
    for (const WalkFinding& finding : inspected.findings) {
      if (!fails_the_run(finding.status)) continue;
      const wiresum_finding failure = to_c(finding);
      on_failure(context, &packet, &failure);
    }
  }

  StagedInspector inspector;
  wiresum_packet_failure_fn on_failure;
  void* context;
  std::array<Frame, 64> frames;
  uint64_t taken = 0;
};

wiresum_audit* wiresum_audit_new(wiresum_fcs fcs, wiresum_packet_failure_fn on_failure,
                                 void* context) try {
  const auto mode = known<FcsMode, WIRESUM_FCS_ABSENT + 1>(fcs);
  return mode ? new wiresum_audit(*mode, on_failure, context) : nullptr;
} catch (const std::exception&) {
  return nullptr;
}

void wiresum_audit_free(wiresum_audit* audit) { delete audit; }

int wiresum_audit_burst(wiresum_audit* audit, const wiresum_packet* packets, size_t count) try {
  audit->inspect({packets, count});
  return 0;
} catch (const std::exception&) {
  return -1;
}

int wiresum_audit_finish(wiresum_audit* audit) try {
  static_assert(WIRESUM_FAILED == static_cast<int>(Conclusion::failed));
  audit->inspector.finish();
  return static_cast<int>(audit->inspector.tally().conclusion());
} catch (const std::exception&) {
  return -1;
}

uint64_t wiresum_audit_bad_frames(const wiresum_audit* audit) {
  return audit->inspector.tally().bad_frames;
}

uint64_t wiresum_audit_count(const wiresum_audit* audit, wiresum_check check,
                             wiresum_status status) {
  return count_for_c(audit->inspector.tally(), check, status);
}
