#include "report/check_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/advice.hpp"
#include "report/finding_text.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

std::string hex(Bytes bytes) { return fmt::format("{:02x}", fmt::join(bytes, " ")); }

std::string range_text(size_t begin, size_t end) {
  return end - begin == 1 ? fmt::format("byte {}", begin)
                          : fmt::format("bytes {}-{}", begin, end - 1);
}

std::string cause_lines(const WalkFinding& finding, const PastedFrame& pasted) {
  constexpr size_t indent = 4;
  const Pattern pattern = Pattern::of(finding);
  if (finding.cause == Cause::single_bit || finding.status == Status::corrected) {
    return wrapped(
        fmt::format("single-bit: bit {} of byte {} is flipped.", finding.bit, finding.byte),
        indent);
  }
  if (is_located(finding.cause)) return wrapped(damage_text(to_public(finding)) + '.', indent);
  if (finding.cause != Cause::none && finding.cause != Cause::under_good_fcs &&
      finding.has_values()) {
    return wrapped(cause_text(pattern) + ": " + advice(pattern, Ground::mistake), indent);
  }
  if (finding.check != Check::hdlc_fcs || finding.field.bits != 16 ||
      finding.status != Status::bad || finding.reassembled) {
    return {};
  }
  const Mistakes mistakes = Mistakes::find(unwrap(pasted.frame()), 2, {});
  if (!mistakes) return {};
  const Pattern guess{finding.check, finding.status, mistakes.cause(), mistakes};
  return wrapped(
      fmt::format(
          "Perhaps {}, though with 16 bits one damaged frame in 150 fits some mistake. If so: {}",
          cause_text(guess), advice(guess, Ground::mistake)),
      indent);
}

std::string layer_text(const WalkFinding& finding, const PastedFrame& pasted) {
  std::string text = fmt::format("  {:<9} {}", name(finding.check), name(finding.status));
  if (!finding.has_values()) {
    const std::string_view why =
        finding.reason == Reason::snapped ? "the rest of the packet was not given"
        : finding.cause == Cause::missing ? "the packet leaves no room for one"
                                          : explain(finding.reason);
    return fmt::format("{}: {}\n", text, why);
  }
  const size_t start = finding.unit_offset;
  text += fmt::format(", over {}{}\n",
                      range_text(start + finding.covered_begin, start + finding.covered_end),
                      finding.reassembled ? " of the reassembled unit" : "");
  const Field& field = finding.field;
  const std::vector<uint8_t> right = right_bytes(finding, pasted.bytes);
  const Bytes stored =
      finding.reassembled ? Bytes() : Bytes(pasted.bytes).subspan(field.offset, field.size());
  text += fmt::format("    stored    {}, in {}{}{}\n", value_text(finding, finding.stored),
                      range_text(field.offset, field.offset + field.size()),
                      stored.empty() ? "" : ": ", hex(stored));
  text += fmt::format("    expected  {}, to be sent as {}\n", value_text(finding, finding.expected),
                      hex(right));
  if (finding.status == Status::offloaded)
    return text + wrapped("As if " + std::string(explain(finding.reason)) + '.', 4);
  return text + cause_lines(finding, pasted);
}

std::string ending_text(const PastedFrame& pasted, uint8_t hdlc_fcs_size,
                        std::string_view opening) {
  const std::vector<uint8_t> ending = ending_for(pasted, hdlc_fcs_size);
  if (ending.empty()) return {};
  const size_t fcs_size = std::min<size_t>(ending.size(), 4);
  const size_t padding = ending.size() - fcs_size;
  return wrapped(
      fmt::format("{} {}append {}", opening,
                  padding == 0 ? "" : "pad it with " + counted(padding, "zero byte") + ", then ",
                  hex(Bytes(ending).last(fcs_size))),
      2);
}

std::string frame_text(size_t number, const PastedResults::Entry& entry, uint8_t hdlc_fcs_size) {
  constexpr std::string_view links[] = {"", "Ethernet", "HDLC", "an ATM cell", "IP"};
  const PastedFrame& pasted = entry.pasted;
  std::string text =
      fmt::format("\nFrame {}: {}, {}{}{}\n", number, links[static_cast<size_t>(pasted.link)],
                  counted(pasted.bytes.size(), "byte"), pasted.removed.empty() ? "" : " without ",
                  pasted.removed);
  for (const WalkFinding& finding : entry.findings) text += layer_text(finding, pasted);
  if (!pasted.has_fcs) return text + ending_text(pasted, hdlc_fcs_size, "It has no FCS:");
  const bool is_unexplained = !entry.findings.empty() && entry.findings[0].status == Status::bad &&
                              entry.findings[0].cause == Cause::none;
  if (!pasted.may_lack_fcs || !is_unexplained) return text;
  return text +
         ending_text(pasted, hdlc_fcs_size, "If those bytes are data and it has no FCS yet,");
}

}  // namespace

std::string check_text(const PastedResults& results, const PastedOptions& options,
                       std::string_view form) {
  const Tally& tally = results.tally;
  std::string text =
      wrapped(fmt::format("{}: {}{}, read as {}", name(tally.conclusion()),
                          tally.bad_frames == 0 ? "" : grouped(tally.bad_frames) + " of ",
                          counted(tally.frames, "frame"), form),
              0);
  for (size_t i = 0; i < results.frames.size(); ++i)
    text += frame_text(i + 1, results.frames[i], options.hdlc_fcs_size);
  for (const Warning warning : every<Warning, warning_count>()) {
    if (tally.warnings[warning] == 0) continue;
    text += fmt::format("\nWarning: {}, {}\n{}", name(warning),
                        counted(tally.warnings[warning], "frame"), wrapped(advice(warning), 2));
  }
  return text;
}

}  // namespace wiresum::report
