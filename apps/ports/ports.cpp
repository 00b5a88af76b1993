#include <fmt/format.h>

#include "port_flags.hpp"
#include "report/live/survey_report.hpp"

namespace wiresum::app {
namespace {

class Ports final : public Command {
 public:
  Ports() : Command("ports", "List the ports, and what each can show") {}

  void declare(Options& options) override {
    flags_.declare(options);
    declare_json_option(options, json_);
    options.footer(
        "It changes no setting and sends nothing. With --dpdk, it lists DPDK's ports too.\n\n"
        "Examples:\n"
        "  wiresum ports\n"
        "  wiresum ports --dpdk -- -a 0000:03:00.0");
  }

  Exit run() override {
    const std::unique_ptr<ports::Backend> backend = flags_.start();
    const jobs::Survey survey = jobs::survey(flags_.dpdk() ? backend.get() : nullptr);
    fmt::print("{}", json_ ? report::survey_to_json(survey) : report::survey_to_text(survey));
    return Exit::ok;
  }

 private:
  BackendFlags flags_;
  bool json_ = false;
};

Ports list_ports;

}  // namespace
}  // namespace wiresum::app
