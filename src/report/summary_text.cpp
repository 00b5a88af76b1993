#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/advice.hpp"
#include "report/finding_text.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"
#include "report/unread.hpp"

namespace wiresum::report {
namespace {

// How much of each list is shown, so that the report fits a screen. JSON has more.
constexpr size_t shown_patterns = 5;
constexpr size_t shown_senders = 3;
constexpr size_t shown_interfaces = 4;

std::string source_text(const std::string& source) {
  return source == "-" ? "standard input" : printable(source);
}

std::string pattern_text(const Pattern& pattern) {
  return fmt::format(
      "{} {}", name(pattern.check),
      pattern.cause == Cause::none ? std::string(name(pattern.status)) : cause_text(pattern));
}

template <typename Item>
std::span<const Item> first_few(const std::vector<Item>& items, size_t most) noexcept {
  return {items.data(), std::min(items.size(), most)};
}

struct SenderTotal {
  FailureLog::SenderCount commonest;
  uint64_t frames = 0;
};

std::vector<SenderTotal> totals_by_sender(const FailureLog& failures) {
  std::vector<SenderTotal> totals;
  std::map<Address, size_t> places;
  for (const FailureLog::SenderCount& count : failures.senders(FailureLog::max_senders)) {
    const auto [place, is_new] = places.try_emplace(count.sender, totals.size());
    if (is_new) totals.push_back({count});
    totals[place->second].frames += count.frames;
  }
  std::ranges::stable_sort(totals, std::greater{}, &SenderTotal::frames);
  return totals;
}

std::string fcs_text(const FcsDecision& fcs) {
  using Basis = FcsDecision::Basis;
  const uint64_t whole = fcs.matched + fcs.mismatched + fcs.without;
  std::string text =
      fcs.fcs_size == 0 ? "absent" : fmt::format("present ({} bits)", 8 * fcs.fcs_size);
  if (fcs.before_trailer != 0) text += ", before a tap's trailer";
  if (fcs.basis == Basis::declared) return text + ", as its source declares";
  if (fcs.basis == Basis::option) return text + ", as the command line says";
  if (fcs.fcs_size == 0) {
    if (whole == 0) return "unknown: the end of no frame was captured";
    return fcs.trailers == 0
               ? text
               : fmt::format("not found: {} of {} had room for one, and none is right",
                             grouped(fcs.trailers), counted(whole, "frame"));
  }
  text += fmt::format(": right on {} of {}", grouped(fcs.matched), counted(whole, "frame"));
  if (fcs.without != 0) text += fmt::format("; {} captured without one", grouped(fcs.without));
  return text;
}

// Of a link whose receiver must have checked and removed it.
bool lost_its_fcs(const FcsDecision& fcs) noexcept {
  return fcs.fcs_size == 0 && fcs.without > 2 * fcs.trailers &&
         fcs.basis != FcsDecision::Basis::option;
}

class Page {
 public:
  Page(const Summary& summary, bool colour)
      : summary_(summary), tally_(summary.tally), colour_(colour) {}

  std::string render() {
    headline();
    fcs();
    table();
    warnings();
    examples();
    patterns();
    senders();
    not_checked();
    return std::move(out_);
  }

 private:
  enum Style : int { bold = 1, faint = 2, red = 31, green = 32, yellow = 33 };

  std::string paint(Style style, const std::string& text) const {
    return colour_ ? fmt::format("\033[{}m{}\033[0m", static_cast<int>(style), text) : text;
  }

  template <typename... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    out_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }

  void heading(const std::string& text) { line("\n{}", paint(bold, text)); }

  void paragraph(size_t indent, std::string_view text) { out_ += wrapped(text, indent); }

  void headline() {
    const size_t sources = summary_.sources.size();
    const std::string title = sources == 1 && summary_.title.empty()
                                  ? source_text(summary_.sources[0])
                                  : printable(summary_.title);
    const Conclusion conclusion = summary_.conclusion();
    const bool failed = conclusion == Conclusion::failed;
    const Style style = conclusion == Conclusion::passed ? green : (failed ? red : yellow);
    std::string detail;
    if (conclusion == Conclusion::passed) detail = ", none failed";
    if (conclusion == Conclusion::nothing_verified) detail = ", nothing could be verified";
    if (conclusion == Conclusion::doubtful && summary_.faults.empty())
      detail = ", see the warnings";
    if (tally_.bad_frames != 0) detail = ", " + paint(red, grouped(tally_.bad_frames) + " failed");
    if (summary_.nic_crc_errors != 0) {
      detail += "; the NIC counted " + counted(summary_.nic_crc_errors, "CRC error");
    }
    if (!summary_.faults.empty()) {
      detail +=
          paint(red, sources == 1 ? "; not read to its end"
                                  : "; " + grouped(summary_.faults.size()) + " not read in full");
    }
    line("{}: {}: {}, {}{}", paint(style, std::string(name(conclusion))),
         title.empty() ? counted(sources, "file") : title, counted(tally_.frames, "frame"),
         counted(tally_.bytes, "byte"), detail);
  }

  void fcs() {
    // Those with an FCS have more to tell.
    std::vector<Summary::Fcs> entries = summary_.fcs;
    std::stable_partition(entries.begin(), entries.end(),
                          [](const auto& entry) { return entry.decision.fcs_size != 0; });
    for (const auto& [source, interface_name, decision] : first_few(entries, shown_interfaces)) {
      std::string where = summary_.sources.size() > 1 ? " in " + source_text(source) : "";
      if (std::ranges::count(entries, source, &Summary::Fcs::source) > 1) {
        where += interface_name.empty() ? fmt::format(" on interface {}", decision.interface)
                                        : " on " + printable(interface_name);
      }
      line("FCS{} {}", where, fcs_text(decision));
    }
    if (entries.size() > shown_interfaces) {
      line("FCS of {} more: see --format json", grouped(entries.size() - shown_interfaces));
    }
    const auto has_fcs = [](const auto& entry) { return entry.decision.fcs_size != 0; };
    const auto lost = [](const auto& entry) { return lost_its_fcs(entry.decision); };
    if (std::ranges::any_of(entries, lost) || (entries.empty() && has_packets_alone())) {
      paragraph(
          0, fmt::format("No FCS in {} capture. The NIC removed it, and has probably dropped any "
                         "damaged frames.",
                         std::ranges::any_of(entries, has_fcs) ? "part of this" : "this"));
    }
  }

  // As on Linux's "any" device, where the whole link layer is gone.
  bool has_packets_alone() const {
    const auto is_counted = [&](Check check) {
      return tally_.statuses[check] != CountsBy<Status, status_count>{};
    };
    const auto checks = every<Check, check_count>();
    const auto first = std::ranges::find_if(checks, is_counted);
    return first != checks.end() && layer_of(*first) != Framer::link;
  }

  void warnings() {
    if (tally_.warnings == decltype(tally_.warnings){}) return;
    heading("Warnings");
    for (const Warning warning : every<Warning, warning_count>()) {
      if (tally_.warnings[warning] == 0) continue;
      line("  {}, {}", paint(yellow, std::string(name(warning))),
           counted(tally_.warnings[warning], "frame"));
      paragraph(4, advice(warning));
    }
  }

  void table() {
    std::array<size_t, status_count> widths{};
    std::vector<Check> rows;
    for (const Check check : every<Check, check_count>()) {
      if (tally_.statuses[check] != CountsBy<Status, status_count>{}) rows.push_back(check);
      for (const Status status : every<Status, status_count>()) {
        const uint64_t count = tally_.statuses[check][status];
        size_t& width = widths[static_cast<size_t>(status)];
        if (count == 0 && status != Status::good && status != Status::bad) continue;
        width = std::max({width, name(status).size() + 2, grouped(count).size() + 2, size_t{7}});
      }
    }
    if (rows.empty()) return;

    size_t label_width = 9;
    for (const Check check : rows) label_width = std::max(label_width, name(check).size());
    const auto row = [&](std::string_view label, const auto& cell) {
      std::string text = fmt::format("{:<{}}", label, label_width);
      for (const Status status : every<Status, status_count>()) {
        if (const size_t width = widths[static_cast<size_t>(status)]) text += cell(status, width);
      }
      return text;
    };
    heading(row("check", [](Status status, size_t width) {
      return fmt::format("{:>{}}", name(status), width);
    }));
    for (const Check check : rows) {
      line("{}", row(name(check), [&](Status status, size_t width) {
             const uint64_t count = tally_.statuses[check][status];
             std::string cell = fmt::format("{:>{}}", grouped(count), width);
             if (count == 0) return paint(faint, cell);
             return fails_the_run(status) ? paint(red, cell) : cell;
           }));
    }
  }

  void examples() {
    const auto& examples = summary_.failures.examples();
    if (examples.empty()) return;
    heading(examples.size() < tally_.bad_frames ? "First failures (--format jsonl lists them all)"
                                                : "Failures");
    for (const FailureLog::Example& example : examples) {
      std::string where = fmt::format("frame {}", example.frame);
      if (summary_.sources.size() > 1) where += " of " + printable(example.source);
      if (example.time_ns != 0) where += "  " + time_text(example.time_ns);
      if (example.endpoints.source.kind != Address::Kind::none)
        where += "  " + to_text(example.endpoints);
      std::string what = describe(example.findings[0]);
      if (example.findings.size() == 2)
        what += fmt::format("; {} fails too", name(example.findings[1].check));
      if (example.findings.size() > 2)
        what += fmt::format("; {} more fail", example.findings.size() - 1);
      line("  {}\n    {}", where, what);
    }
  }

  void patterns() {
    const auto counts = summary_.failures.blame().counts();
    if (counts.empty()) return;
    heading("By cause");
    for (const auto& [pattern, ground, frames] : first_few(counts, shown_patterns)) {
      line("  {}, {} (suspect: {})", pattern_text(pattern), counted(frames, "frame"),
           name(suspect_on(ground)));
      paragraph(4, advice(pattern, ground));
    }
    if (counts.size() > shown_patterns)
      line("  and {} more: see --format json", counts.size() - shown_patterns);
  }

  void senders() {
    const auto totals = totals_by_sender(summary_.failures);
    if (totals.empty()) return;
    heading(totals.size() > shown_senders ? "By sender (the most frequent)" : "By sender");
    for (const auto& [commonest, frames] : first_few(totals, shown_senders)) {
      const std::string share = commonest.frames == frames ? "all" : grouped(commonest.frames);
      line("  {:<17}  {}{}, {} {}", to_text(commonest.sender),
           summary_.failures.dropped_senders() ? "at least " : "", counted(frames, "frame"), share,
           pattern_text(commonest.pattern));
    }
  }

  void not_checked() {
    std::vector<std::string> lines;
    for (const Reason reason : every<Reason, reason_count>()) {
      std::vector<std::string> parts;
      for (const Check check : every<Check, check_count>()) {
        const uint64_t count = tally_.reasons[check][reason];
        if (count != 0) parts.push_back(fmt::format("{} {}", grouped(count), name(check)));
      }
      if (!parts.empty() && leaves_unchecked(reason)) {
        lines.push_back(fmt::format("{}: {}", fmt::join(parts, ", "), explain(reason)));
      }
      const uint64_t frames = tally_.skipped[reason];
      if (reason == Reason::unknown_protocol) {
        std::ranges::move(describe_unread(tally_), std::back_inserter(lines));
      } else if (frames != 0 && reason != Reason::unknown_link) {
        lines.push_back(fmt::format("{}: {}", counted(frames, "frame"), explain(reason)));
      }
    }
    for (const capture::Note& note : summary_.notes) {
      if (note.count != 0)
        lines.push_back(fmt::format("{} {}", grouped(note.count), note.explanation));
    }
    if (!lines.empty()) heading("Not checked");
    for (const std::string& text : lines) out_ += continued("  ", text, 4);
  }

  const Summary& summary_;
  const Tally& tally_;
  bool colour_;
  std::string out_;
};

}  // namespace

std::string to_text(const Summary& summary, bool colour) { return Page(summary, colour).render(); }

}  // namespace wiresum::report
