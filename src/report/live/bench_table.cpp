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
using jobs::Rate;

constexpr int line_speeds[] = {10, 25, 100, 400};  // Gbit/s

double gigabits(const BenchRow& row, const Rate& rate) noexcept {
  return rate.median * row.mean_size * 8 / 1e9;
}

double share_of_line(const BenchRow& row, const Rate& rate, int speed) noexcept {
  constexpr double frame_overhead = 20;  // the preamble and the gap between frames
  return rate.median * (row.mean_size + frame_overhead) * 8 / (speed * 1e9);
}

std::string spread_text(const Rate& rate) {
  return fmt::format("{:.1f} to {:.1f}", rate.low / 1e6, rate.high / 1e6);
}

Json spread_json(const Rate& rate) { return {{"low", rate.low / 1e6}, {"high", rate.high / 1e6}}; }

Json speed_json(const BenchRow& row, const Rate& rate) {
  Json json{{"mpps", rate.median / 1e6}, {"gbps", gigabits(row, rate)}};
  for (const int speed : line_speeds)
    json["line_rate_share"][std::to_string(speed)] = share_of_line(row, rate, speed);
  return json;
}

const char* limit_of(const BenchRow& row) noexcept {
  return row.is_sender_bound ? "sender" : "loss";
}

}  // namespace

void BenchTable::begin_ring(const Rate& bare_port) {
  bare_port_ = bare_port;
  note_ = fmt::format(
      "These are software figures, not a NIC's: {}, the {} kernels, and the settings of live.",
      options_.cores == 1 ? "one core on a DPDK ring port"
                          : fmt::format("{} cores, each on a DPDK ring port", options_.cores),
      active_kernel());
  print(
      fmt::format("{}\nWarm frames are in the core's cache. {}\n"
                  "The spread leaves out the slowest and the fastest tenth of the passes.\n\n"
                  "The bare port, with no checks: {:.1f} Mpps, spread {}\n",
                  note_,
                  ports::can_flush_cache ? "Cold ones are in memory, as after a NIC's DMA."
                                         : "Cold ones are measured only on x86-64.",
                  bare_port.median / 1e6, spread_text(bare_port)));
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
  if (bare_port_) title = row.fcs_only ? "The FCS alone" : "All checks: FCS, IPv4 and UDP";
  if (options_.protocol != jobs::BenchPlan().protocol) title += ", on " + options_.protocol;
  if (options_.noise) title += ", under " + printable(options_.model);
  std::string text =
      fmt::format("\n{}\n{:>6}{}{:>9}", title, "size", bare_port_ ? " cache" : "", "Mpps");
  if (bare_port_) text += fmt::format("{:>16}", "spread");
  text += fmt::format("{:>9}", "Gbit/s");
  for (const int speed : line_speeds) text += fmt::format("{:>5} GbE", speed);
  return text + (bare_port_ ? "  bad frames\n" : "  limited by\n");
}

std::string BenchTable::line(const BenchRow& row, const Rate& rate, std::string_view cache) const {
  std::string text =
      fmt::format("{:>6}{}{:>9.3f}", row.size == traffic::imix ? "IMIX" : std::to_string(row.size),
                  cache, rate.median / 1e6);
  if (bare_port_) text += fmt::format("{:>16}", spread_text(rate));
  text += fmt::format("{:>9.2f}", gigabits(row, rate));
  for (const int speed : line_speeds)
    text += fmt::format("{:>8.1f}%", 100 * share_of_line(row, rate, speed));
  if (!bare_port_) return text + "  " + limit_of(row) + '\n';
  return text + fmt::format("{:>11.2f}%\n", 100 * static_cast<double>(row.bad_frames) /
                                                static_cast<double>(row.frames));
}

void BenchTable::take(const BenchRow& row) {
  if (rows_.empty() || rows_.back().fcs_only != row.fcs_only) print(heading(row));
  rows_.push_back(row);
  print(line(row, row.rate, bare_port_ ? "  warm" : ""));
  if (row.cold_rate) print(line(row, *row.cold_rate, "  cold"));
}

std::string BenchTable::json() const {
  Json json{{"note", note_},
            {"kernel", active_kernel()},
            {"traffic", options_.protocol},
            {"flows", options_.flows}};
  if (bare_port_) {
    json.update({{"cores", options_.cores},
                 {"model", options_.noise ? Json(options_.model) : Json()},
                 {"bare_port",
                  {{"mpps", bare_port_->median / 1e6}, {"spread", spread_json(*bare_port_)}}}});
  }
  json["results"] = Json::array();
  for (const BenchRow& row : rows_) {
    Json entry{{"size", row.size == traffic::imix ? Json("imix") : Json(row.size)}};
    entry.update(speed_json(row, row.rate));
    entry["checks"] = row.fcs_only ? "fcs" : "all";
    entry.update(bare_port_ ? Json{{"frames", row.frames},
                                   {"bad_frames", row.bad_frames},
                                   {"spread", spread_json(row.rate)},
                                   {"cold", nullptr}}
                            : Json{{"limited_by", limit_of(row)}, {"trials", row.trials}});
    if (row.cold_rate) {
      entry["cold"] = speed_json(row, *row.cold_rate);
      entry["cold"]["spread"] = spread_json(*row.cold_rate);
    }
    json["results"].push_back(entry);
  }
  return to_text(json);
}

void BenchTable::print(const std::string& text) const {
  if (on_text_) on_text_(text);
}

}  // namespace wiresum::report
