#include "report/live/live_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "report/live/port_words.hpp"
#include "report/live/rates.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

using ports::FcsPlace;
using ports::Sight;

const char* fcs_words(const ports::PortStatus& port) noexcept {
  if (port.fcs_place == FcsPlace::absent) return "not asked for";
  if (port.fcs_place == FcsPlace::beyond) return "read from beyond each frame's length";
  if (port.fcs_place == FcsPlace::sought) return "asked for, but no right one seen yet";
  if (port.shows_fcs == Sight::yes) return "shown";
  if (port.shows_fcs == Sight::if_sent_as_data) return "shown only if it was sent as data";
  return "NOT shown: it is taken off before wiresum sees the frame";
}

const char* bad_frame_words(const ports::PortStatus& port) noexcept {
  if (port.shows_bad_frames == Sight::yes) return "shown";
  if (port.shows_bad_frames == Sight::no)
    return "NOT shown: finding none here does not mean that the link is clean";
  return port.nic_crc_errors ? "may be discarded unseen: go by the NIC's count"
                             : "may be discarded unseen";
}

std::string loss_text(const ports::PortStatus& port) {
  const uint64_t lost = port.overflowed + port.rejected;
  const std::string parts = fmt::format("{} for want of room, {} rejected by the NIC",
                                        grouped(port.overflowed), grouped(port.rejected));
  if (port.loss_is_known) return lost == 0 ? "none" : grouped(lost) + ": " + parts;
  return "unknown: this driver does not count every loss" +
         (lost == 0 ? "" : "; at least " + parts);
}

Json port_to_json(const WatchedPort& port) {
  Json position;
  if (port.fcs_place == FcsPlace::inside) position = "inside";
  if (port.fcs_place == FcsPlace::beyond) position = "beyond";
  return {{"name", port.name},
          {"driver", port.driver},
          {"shows_fcs", name_of(port.shows_fcs)},
          {"shows_bad_frames", name_of(port.shows_bad_frames)},
          {"fcs_position", position},
          {"overflowed", port.overflowed},
          {"rejected", port.rejected},
          {"loss_is_known", port.loss_is_known},
          {"nic_crc_errors", or_null(port.nic_crc_errors)},
          {"nic_other_errors", port.nic_other_errors},
          {"changes", port.changes},
          {"link_up", port.link_up},
          {"link_losses", port.link_losses},
          {"advice", port.advice}};
}

}  // namespace

std::string sight_text(const ports::PortStatus& port) {
  std::string text = port_row("FCS", fcs_words(port));
  text += port_row("bad frames", bad_frame_words(port));
  for (const std::string& advice : port.advice) text += port_row("note", printable(advice));
  return text;
}

std::string status_line(const LiveState& now, const LiveState& before) {
  const Tally& tally = now.totals.tally;
  const double span = std::max(now.seconds - before.seconds, 1e-9);
  const auto rate = [&](uint64_t Tally::*count) {
    return static_cast<double>(tally.*count - before.totals.tally.*count) / span;
  };
  std::string line =
      fmt::format("{:.0f} s  {}  {}  {}  {} failed  {} dropped", now.seconds,
                  counted(tally.frames, "frame"), scaled(rate(&Tally::frames), "pps"),
                  scaled(8 * rate(&Tally::bytes), "bit/s"), grouped(tally.bad_frames),
                  now.loss_is_known() ? grouped(now.dropped()) : grouped(now.dropped()) + "+?");
  if (const auto errors = now.nic_crc_errors()) line += "  NIC CRC errors " + grouped(*errors);
  if (!std::ranges::all_of(now.ports, &WatchedPort::link_up)) line += "  LINK DOWN";
  return line;
}

std::string to_text(const LiveState& state) {
  std::string text;
  const std::string ours = grouped(state.totals.tally.statuses[Check::eth_fcs][Status::bad]);
  for (const WatchedPort& port : state.ports) {
    text +=
        fmt::format("\nPort {}{}, {:.1f} s\n", printable(port.name),
                    port.driver.empty() ? "" : " (" + printable(port.driver) + ")", state.seconds);
    text += port_row("dropped", loss_text(port));
    text += port_row(
        "CRC errors",
        fmt::format("{} found by wiresum{}; {}", ours,
                    state.ports.size() > 1 ? " on both ports" : "",
                    port.nic_crc_errors ? grouped(*port.nic_crc_errors) + " counted by the NIC"
                                        : "no counter of the port's own is known"));
    if (port.nic_other_errors != 0) {
      text += port_row("NIC errors", grouped(port.nic_other_errors) + " of unknown kind");
    }
    for (const std::string& change : port.changes) text += port_row("changed", change);
    if (!port.was_ever_up) text += port_row("link", "was never up");
    if (port.link_losses != 0)
      text += port_row("link", "went down " + counted(port.link_losses, "time"));
    text += sight_text(port);
  }
  if (!state.forwards) return text;
  const ports::Forwarding& counts = state.totals.forwarding;
  return text + fmt::format(
                    "\nForwarded {}; blocked {} that failed; lost {} that the other port "
                    "did not take\n",
                    counted(counts.sent, "frame"), grouped(counts.blocked), grouped(counts.lost));
}

std::vector<std::string> loss_sentences(const LiveState& state) {
  std::vector<std::string> sentences;
  if (const uint64_t errors = state.nic_crc_errors().value_or(0); errors != 0)
    sentences.push_back("the NIC counted " + counted(errors, "CRC error"));
  for (const WatchedPort& port : state.ports) {
    if (port.nic_other_errors == 0) continue;
    sentences.push_back("the NIC counted " + counted(port.nic_other_errors, "error") +
                        " of unknown kind");
  }
  if (!state.loss_is_known()) {
    sentences.emplace_back(
        "this driver does not count every loss, so frames may have gone unchecked");
  } else if (state.dropped() != 0) {
    sentences.push_back("dropped " + counted(state.dropped(), "frame") + " before inspection");
  }
  return sentences;
}

std::string to_json_text(const jobs::LiveResult& result, size_t top) {
  const LiveState& state = result.state;
  Json json = to_json(result.summary, top);
  json["dropped"] = state.loss_is_known() ? Json(state.dropped()) : Json();
  json["nic_crc_errors"] = or_null(state.nic_crc_errors());
  json["seconds"] = state.seconds;
  for (const WatchedPort& port : state.ports) json["ports"].push_back(port_to_json(port));
  for (const auto& queue : result.queues) {
    json["queues"].push_back({{"name", queue.name}, {"frames", queue.frames}});
  }
  if (const ports::Forwarding& counts = state.totals.forwarding; state.forwards)
    json["forwarding"] = {
        {"sent", counts.sent}, {"blocked", counts.blocked}, {"lost", counts.lost}};
  return to_text(json);
}

}  // namespace wiresum::report
