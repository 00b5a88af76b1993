#include "report/summary_words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/finding_text.hpp"
#include "report/text.hpp"
#include "report/unread.hpp"

namespace wiresum::report {
namespace {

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

// Rotated files would each get the same line.
std::vector<jobs::Summary::Fcs> pool_files(const std::vector<jobs::Summary::Fcs>& entries) {
  std::vector<jobs::Summary::Fcs> pooled;
  std::vector<uint64_t> counts;
  for (const auto& entry : entries) {
    const auto is_alike = [&](const jobs::Summary::Fcs& other) {
      return other.decision.fcs_size == entry.decision.fcs_size &&
             other.decision.basis == entry.decision.basis &&
             other.interface_name == entry.interface_name &&
             other.decision.interface == entry.decision.interface;
    };
    const auto alike = std::ranges::find_if(pooled, is_alike);
    if (alike == pooled.end()) {
      pooled.push_back(entry);
      counts.push_back(1);
    } else {
      alike->decision += entry.decision;
      alike->source = counted(++counts[alike - pooled.begin()], "input");
    }
  }
  return pooled;
}

}  // namespace

std::string title_of(const jobs::Summary& summary) {
  if (!summary.title.empty())
    return printable(summary.title) +
           (summary.files.empty() ? "" : ", " + counted(summary.files.size(), "file"));
  return summary.sources.size() == 1 ? source_text(summary.sources[0])
                                     : counted(summary.sources.size(), "file");
}

std::string totals_text(const jobs::Summary& summary) {
  const Tally& tally = summary.tally;
  const Conclusion conclusion = summary.conclusion();
  std::string text = counted(tally.frames, "frame") + ", " + counted(tally.bytes, "byte");
  if (conclusion == Conclusion::passed) text += ", none failed";
  if (conclusion == Conclusion::nothing_verified) text += ", nothing could be verified";
  if (conclusion == Conclusion::doubtful && summary.faults.empty()) text += ", see the warnings";
  if (tally.bad_frames != 0) text += ", " + grouped(tally.bad_frames) + " failed";
  if (summary.nic_crc_errors != 0)
    text += "; the NIC counted " + counted(summary.nic_crc_errors, "CRC error");
  if (summary.faults.empty()) return text;
  return text + (summary.sources.size() == 1
                     ? "; not read to its end"
                     : "; " + grouped(summary.faults.size()) + " not read in full");
}

std::vector<std::string> fcs_sentences(const jobs::Summary& summary) {
  constexpr size_t most = 4;
  std::vector<jobs::Summary::Fcs> entries =
      summary.fcs.size() > 2 ? pool_files(summary.fcs) : summary.fcs;
  const auto has_fcs = [](const auto& entry) { return entry.decision.fcs_size != 0; };
  std::stable_partition(entries.begin(), entries.end(), has_fcs);  // those have more to tell
  std::vector<std::string> lines;
  for (const auto& [source, interface_name, decision] : first_few(entries, most)) {
    std::string where = summary.sources.size() > 1 ? " in " + source_text(source) : "";
    if (std::ranges::count(entries, source, &jobs::Summary::Fcs::source) > 1) {
      where += interface_name.empty() ? fmt::format(" on interface {}", decision.interface)
                                      : " on " + printable(interface_name);
    }
    lines.push_back(fmt::format("FCS{} {}", where, fcs_text(decision)));
  }
  if (entries.size() > most)
    lines.push_back(
        fmt::format("FCS of {} more: see --format json", grouped(entries.size() - most)));
  // On Linux's "any" device, for one, the whole link layer is gone.
  const std::vector<Check> checks = checks_made(summary.tally);
  const bool has_link_check = std::ranges::count(checks, Framer::link, layer_of) != 0;
  const auto lost = [](const auto& entry) { return lost_its_fcs(entry.decision); };
  if (std::ranges::any_of(summary.fcs, lost) ||
      (entries.empty() && !checks.empty() && !has_link_check)) {
    lines.push_back(fmt::format(
        "No FCS in {} capture. The NIC removed it, and has probably dropped any damaged frames.",
        has_link_check ? "part of this" : "this"));
  }
  return lines;
}

std::vector<std::string> not_checked_sentences(const jobs::Summary& summary) {
  const Tally& tally = summary.tally;
  std::vector<std::string> lines;
  for (const Reason reason : every<Reason, reason_count>()) {
    std::vector<std::string> parts;
    for (const Check check : every<Check, check_count>()) {
      const uint64_t count = tally.reasons[check][reason];
      if (count != 0) parts.push_back(fmt::format("{} {}", grouped(count), name(check)));
    }
    if (!parts.empty() && leaves_unchecked(reason)) {
      lines.push_back(fmt::format("{}: {}", fmt::join(parts, ", "), explain(reason)));
    }
    const uint64_t frames = tally.skipped[reason];
    if (reason == Reason::unknown_protocol) {
      std::ranges::move(describe_unread(tally), std::back_inserter(lines));
    } else if (frames != 0 && reason != Reason::unknown_link) {
      lines.push_back(fmt::format("{}: {}", counted(frames, "frame"), explain(reason)));
    }
  }
  for (const capture::Note& note : summary.notes) {
    if (note.count != 0)
      lines.push_back(fmt::format("{} {}", grouped(note.count), note.explanation));
  }
  if (summary.skipped_files != 0)
    lines.push_back(counted(summary.skipped_files, "file") + ": empty, or no capture");
  return lines;
}

std::string unconfirmed_sentence(const jobs::Senders& senders) {
  if (senders.unconfirmed.empty()) return {};
  uint64_t frames = 0;
  for (const jobs::SenderFigures& sender : senders.unconfirmed) frames += sender.failed;
  const jobs::SenderFigures& commonest = senders.unconfirmed.front();
  const std::string start = fmt::format(
      "{}{}: a source address that no sound frame has, so the damage may have made it up",
      senders.are_lower_bounds ? "At least " : "", counted(frames, "frame"));
  if (senders.unconfirmed.size() == 1)
    return fmt::format("{} ({}).", start, to_text(commonest.address));
  return fmt::format("{}. Of {} such, the commonest is {}, in {}.", start,
                     grouped(senders.unconfirmed.size()), to_text(commonest.address),
                     counted(commonest.failed, "frame"));
}

std::vector<jobs::Summary::File> failing_files(const jobs::Summary& summary) {
  std::vector<jobs::Summary::File> files;
  for (const auto& file : summary.files) {
    if (file.conclusion != Conclusion::passed) files.push_back(file);
  }
  std::ranges::stable_sort(files, std::greater{}, &jobs::Summary::File::bad_frames);
  return files;
}

std::vector<Check> checks_made(const Tally& tally) {
  std::vector<Check> checks;
  for (const Check check : every<Check, check_count>()) {
    if (tally.statuses[check] != CountsBy<Status, status_count>{}) checks.push_back(check);
  }
  return checks;
}

std::vector<Status> statuses_shown(const Tally& tally) {
  std::vector<Status> statuses;
  for (const Status status : every<Status, status_count>()) {
    const auto has_some = [&](const auto& counts) { return counts[status] != 0; };
    if (status <= Status::bad || std::ranges::any_of(tally.statuses.values, has_some))
      statuses.push_back(status);
  }
  return statuses;
}

}  // namespace wiresum::report
