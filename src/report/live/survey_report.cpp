#include "report/live/survey_report.hpp"

#include "report/live/port_words.hpp"
#include "report/summary.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

const char* ability_words(ports::Sight sight) noexcept {
  constexpr const char* words[] = {"can be shown", "cannot be shown",
                                   "shown only if it was sent as data", "unknown until it runs"};
  return words[static_cast<size_t>(sight)];
}

std::string surveyed_text(const ports::PortSurvey& port) {
  std::string text = printable(port.name);
  if (!port.driver.empty()) text += " (" + printable(port.driver) + ")";
  if (port.link_up) text += *port.link_up ? ", link up" : ", link down";
  text += '\n' + port_row("FCS", ability_words(port.can_show_fcs));
  text += port_row("bad frames", ability_words(port.can_show_bad_frames));
  text += port_row("CRC errors", port.nic_crc_errors
                                     ? grouped(*port.nic_crc_errors) + " counted by the NIC so far"
                                     : "no counter is known");
  text += port_row("command", printable(port.command));
  for (const std::string& advice : port.advice) text += port_row("note", printable(advice));
  return text;
}

Json surveyed_json(const ports::PortSurvey& port, const char* path) {
  return {{"name", port.name},
          {"path", path},
          {"driver", port.driver},
          {"link_up", or_null(port.link_up)},
          {"can_show_fcs", name_of(port.can_show_fcs)},
          {"can_show_bad_frames", name_of(port.can_show_bad_frames)},
          {"nic_crc_errors", or_null(port.nic_crc_errors)},
          {"command", port.command},
          {"advice", port.advice}};
}

}  // namespace

std::string survey_to_text(const jobs::Survey& survey) {
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : "\n") + part; };
  for (const ports::PortSurvey& port : survey.interfaces) add(surveyed_text(port));
  if (!survey.dpdk_ports) return text;
  for (const ports::PortSurvey& port : *survey.dpdk_ports) add("DPDK port " + surveyed_text(port));
  if (survey.dpdk_ports->empty()) add(wrapped(ports::no_dpdk_port_advice, 0));
  return text;
}

std::string survey_to_json(const jobs::Survey& survey) {
  Json all = Json::array();
  for (const auto& port : survey.interfaces) all.push_back(surveyed_json(port, "kernel"));
  if (survey.dpdk_ports) {
    for (const auto& port : *survey.dpdk_ports) all.push_back(surveyed_json(port, "dpdk"));
  }
  return to_text(Json{{"ports", all}});
}

}  // namespace wiresum::report
