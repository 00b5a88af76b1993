#include "report/live/bench_table.hpp"

#include <fmt/format.h>
#include <wiresum/kernel.hpp>

#include <nlohmann/json.hpp>

#include "report/summary.hpp"
#include "report/text.hpp"
#include "traffic/generator.hpp"

namespace wiresum::report {
namespace {

using jobs::BenchRow;

constexpr int line_speeds[] = {10, 25, 100, 400};  // Gbit/s

double gigabits(const BenchRow& row) noexcept {
  return row.frames_per_second * row.mean_size * 8 / 1e9;
}

double share_of_line(const BenchRow& row, int speed) noexcept {
  constexpr double frame_overhead = 20;  // the preamble and the gap between frames
  return row.frames_per_second * (row.mean_size + frame_overhead) * 8 / (speed * 1e9);
}

const char* limit_of(const BenchRow& row) noexcept {
  return row.is_sender_bound ? "sender" : "loss";
}

}  // namespace

void BenchTable::begin_ring() {
  is_on_ring_ = true;
  note_ = fmt::format(
      "These are software figures, not a NIC's: one core, a DPDK ring port, "
      "frames in cache, the {} kernels.",
      active_kernel());
  print(note_ + '\n');
}

void BenchTable::begin_ports(const std::string& from, const std::string& to) {
  note_ = fmt::format(
      "From {} to {}, in trials of {} s. The sender and the receiver are "
      "software, and may be the limit.",
      from, to, options_.seconds);
  print(printable(note_) + '\n');
}

std::string BenchTable::heading(const BenchRow& row) const {
  std::string title = "The highest rate without loss, with all checks";
  if (is_on_ring_) title = row.fcs_only ? "The FCS alone" : "All checks: FCS, IPv4 and UDP";
  if (options_.protocol != jobs::BenchPlan().protocol) title += ", on " + options_.protocol;
  std::string text = fmt::format("\n{}\n{:>6}{:>9}{:>9}", title, "size", "Mpps", "Gbit/s");
  for (const int speed : line_speeds) text += fmt::format("{:>5} GbE", speed);
  return text + (is_on_ring_ ? "  bad frames, all found\n" : "  limited by\n");
}

void BenchTable::take(const BenchRow& row) {
  if (rows_.empty() || rows_.back().fcs_only != row.fcs_only) print(heading(row));
  rows_.push_back(row);
  std::string text = fmt::format("{:>6}{:>9.3f}{:>9.2f}",
                                 row.size == traffic::imix ? "IMIX" : std::to_string(row.size),
                                 row.frames_per_second / 1e6, gigabits(row));
  for (const int speed : line_speeds)
    text += fmt::format("{:>8.1f}%", 100 * share_of_line(row, speed));
  print(text + "  " +
        (is_on_ring_ ? grouped(row.bad_frames) + " of " + grouped(row.frames) : limit_of(row)) +
        '\n');
}

std::string BenchTable::json() const {
  Json json{{"note", note_},
            {"kernel", active_kernel()},
            {"traffic", options_.protocol},
            {"results", Json::array()}};
  for (const BenchRow& row : rows_) {
    Json entry{{"size", row.size == traffic::imix ? Json("imix") : Json(row.size)},
               {"mpps", row.frames_per_second / 1e6},
               {"gbps", gigabits(row)}};
    for (const int speed : line_speeds)
      entry["line_rate_share"][std::to_string(speed)] = share_of_line(row, speed);
    entry["checks"] = row.fcs_only ? "fcs" : "all";
    entry.update(is_on_ring_ ? Json{{"frames", row.frames}, {"bad_frames", row.bad_frames}}
                             : Json{{"limited_by", limit_of(row)}, {"trials", row.trials}});
    json["results"].push_back(entry);
  }
  return to_text(json);
}

void BenchTable::print(const std::string& text) const {
  if (on_text_) on_text_(text);
}

}  // namespace wiresum::report
