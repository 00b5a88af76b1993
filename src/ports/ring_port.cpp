#include "ports/ring_port.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <stdexcept>

#include "ports/clock.hpp"

namespace wiresum::ports {
namespace {

// Those that the process may use, starting with the one that it is on.
std::vector<int> usable_processors() {
  std::vector<int> usable{std::max(sched_getcpu(), 0)};
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return usable;
  for (int processor = 0; processor < CPU_SETSIZE; ++processor) {
    if (CPU_ISSET(processor, &allowed) && processor != usable[0]) usable.push_back(processor);
  }
  return usable;
}

}  // namespace

std::vector<std::string> ring_eal_arguments(size_t ports) {
  const std::vector<int> processors = usable_processors();
  if (ports > processors.size()) {
    throw std::invalid_argument(
        fmt::format("--cores: this process may use only {} of the machine's", processors.size()));
  }
  constexpr size_t mebibytes_for_a_port = 64;  // its rings, and two pools of jumbo frames
  std::vector<std::string> arguments{
      "--no-huge",      "--no-pci", "--no-shconf",
      "--no-telemetry", "-m",       std::to_string((1 + ports) * mebibytes_for_a_port)};
  // The main lcore only waits for the workers.
  std::string lcores = fmt::format("0@{}", processors[0]);
  for (size_t port = 0; port < ports; ++port) {
    lcores += fmt::format(",{}@{}", 1 + port, processors[port]);
    arguments.insert(arguments.end(), {"--vdev", ring_port_options(port).name});
  }
  arguments.insert(arguments.end(), {"--lcores", lcores});
  return arguments;
}

uint64_t time_one_pass(Feeder& feeder, const std::function<void()>& receive) {
  uint64_t total = 0;
  while (feeder.feed() != 0) {
    const uint64_t start = now_ns();
    receive();
    total += now_ns() - start;
  }
  return total;
}

}  // namespace wiresum::ports
