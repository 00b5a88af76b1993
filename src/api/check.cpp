#include <wiresum/check.hpp>

#include "api/conversions.hpp"
#include "codes/spelling.hpp"
#include "codes/typed/typed_bytes.hpp"
#include "inspect/pasted/check.hpp"

namespace wiresum {

std::vector<CheckedFrame> check_frames(std::string_view text, PastedLink link, FcsMode fcs) {
  if (fcs > FcsMode::absent || link > PastedLink::ip) refuse("there is no such link or FCS mode");
  const TypedBytes typed = read_typed(text, {.holds = TypedOptions::Holds::frames});
  std::vector<CheckedFrame> frames;
  const PastedResults results = inspect_pasted(typed.frames, {link, fcs}, nullptr);
  for (const auto& [pasted, findings] : results.frames) {
    CheckedFrame& frame = frames.emplace_back(CheckedFrame{pasted.link, pasted.bytes});
    if (!pasted.has_fcs) frame.to_append = ending_for(pasted, 0);
    for (const WalkFinding& finding : findings) {
      const size_t start = finding.has_values() ? finding.unit_offset : 0;
      frame.layers.push_back({to_public(finding), start + finding.covered_begin,
                              start + finding.covered_end, right_bytes(finding, pasted.bytes)});
      frame.failed |= fails_the_run(finding.status);
    }
  }
  return frames;
}

}  // namespace wiresum
