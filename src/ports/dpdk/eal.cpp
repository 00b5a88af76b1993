// Starts DPDK's environment, finds its ports, lends its cores, and answers its telemetry.
#include <pthread.h>
#include <rte_eal.h>
#include <rte_lcore.h>
#include <rte_log.h>
#include <rte_telemetry.h>
#include <rte_version.h>

#include <cstdlib>
#include <mutex>

#include "ports/dpdk/dpdk_port.hpp"
#include "ports/dpdk/ring_feeder.hpp"
#include "ports/dpdk_module.hpp"
#include "ports/shell_word.hpp"

namespace wiresum::ports::dpdk {
namespace {

// Never destroyed, since telemetry's threads may ask until the process is gone.
struct Published {
  std::mutex mutex;
  NamedCounters counters;

  static Published& instance() {
    static auto* const published = new Published;
    return *published;
  }
};

int answer_telemetry(const char* /*command*/, const char* /*parameters*/, rte_tel_data* reply) {
  Published& published = Published::instance();
  const std::lock_guard lock(published.mutex);
  rte_tel_data_start_dict(reply);
  for (const auto& [name, value] : published.counters) {
#if RTE_VERSION >= RTE_VERSION_NUM(23, 3, 0, 0)
    rte_tel_data_add_dict_uint(reply, name.c_str(), value);
#else
    rte_tel_data_add_dict_u64(reply, name.c_str(), value);
#endif
  }
  return 0;
}

std::vector<uint16_t> port_ids() {
  std::vector<uint16_t> ids;
  for (uint16_t id = 0; id < RTE_MAX_ETHPORTS; ++id) {
    // A port that has an owner is part of another, such as a bond.
    if (rte_eth_find_next_owned_by(id, RTE_ETH_DEV_NO_OWNER) == id) ids.push_back(id);
  }
  return ids;
}

uint16_t find_port(const std::string& wanted) {
  const std::vector<uint16_t> ids = port_ids();
  if (ids.empty()) throw std::runtime_error(no_dpdk_port_advice);
  std::string names;
  for (const uint16_t id : ids) {
    if (wanted == port_name(id) || wanted == std::to_string(id)) return id;
    names += fmt::format("{}{} ({})", names.empty() ? "" : ", ", id, port_name(id));
  }
  if (wanted.empty() && ids.size() == 1) return ids[0];
  if (wanted.empty())
    throw std::runtime_error("DPDK has several ports: give --port one of " + names);
  throw std::runtime_error(fmt::format("DPDK has no port '{}': choose one of {}", wanted, names));
}

bool eal_is_starting = false;

// Since 25.11 the EAL itself ends the process over a mistyped argument, with a status of its own.
void end_as_bad_usage(int status, void* /*context*/) {
  if (!eal_is_starting || status == 0) return;
  std::fflush(stdout);
  std::fputs(
      "wiresum: DPDK's EAL did not start: check its messages above and the arguments after the "
      "--\n",
      stderr);
  _exit(2);
}

class Eal final : public DpdkBackend {
 public:
  explicit Eal(const std::vector<std::string>& arguments)
      : arguments_(arguments), words_{"wiresum"} {
    // Not beside the user's own levels: of two patterns, the first would win.
    const auto sets_level = [](const std::string& word) { return word.starts_with("--log-level"); };
    if (std::ranges::none_of(arguments, sets_level)) {
      words_.insert(words_.end(),
                    {"--log-level=lib.eal:warning", "--log-level=lib.telemetry:error"});
    }
    words_.insert(words_.end(), arguments.begin(), arguments.end());
    for (std::string& word : words_) pointers_.push_back(word.data());
    pointers_.push_back(nullptr);
    rte_openlog_stream(stderr);
    const int used = initialise();
    if (used < 0) {
      throw std::runtime_error(fmt::format(
          "DPDK's EAL did not start ({}): check its messages above and the arguments after the --. "
          "A NIC needs root and huge pages (`dpdk-hugepages.py --setup 1G`); a virtual port can do "
          "with `--no-huge -m 256 --no-pci --no-shconf`",
          rte_strerror(rte_errno)));
    }
    if (static_cast<size_t>(used) < words_.size() - 1) {
      rte_eal_cleanup();
      throw std::runtime_error(fmt::format(
          "'{}' is not an argument of DPDK's EAL: see what follows the --", pointers_[used + 1]));
    }
    unsigned lcore = 0;
    RTE_LCORE_FOREACH_WORKER(lcore) cores_.push_back(rte_lcore_cpuset(lcore));
    if (cores_.empty()) cores_.push_back(rte_lcore_cpuset(rte_get_main_lcore()));
    rte_telemetry_register_cmd("/wiresum/counters", answer_telemetry,
                               "Frames and findings so far. Takes no parameters");
  }

  ~Eal() override {
    for (const uint16_t id : port_ids()) rte_eth_dev_close(id);
    pools_.clear();
    rte_eal_cleanup();
  }

  std::vector<PortSurvey> survey() override {
    const std::vector<uint16_t> ids = port_ids();
    std::vector<PortSurvey> all;
    for (const uint16_t id : ids) {
      const Device device(id, true);
      std::string& command = all.emplace_back(device.survey()).command = "wiresum live --dpdk";
      if (ids.size() > 1) command += " --port " + shell_word(device.name);
      if (!device.interface.empty()) command += " --configure --promiscuous";
      if (!arguments_.empty()) command += " --";
      for (const std::string& word : arguments_) command += ' ' + shell_word(word);
    }
    return all;
  }

  std::unique_ptr<Port> open(const PortOptions& options) override {
    const uint16_t id = find_port(options.name);
    if (std::ranges::count(opened_, id) != 0) {
      throw std::runtime_error(port_name(id) + " is named twice: choose two different ports");
    }
    opened_.push_back(id);
    std::optional<Device> partner;
    if (!options.partner.empty()) partner.emplace(find_port(options.partner), true);
    return std::make_unique<DpdkPort>(Device(id, options.receives), partner, options, cores_.size(),
                                      pools_);
  }

  size_t max_workers() const noexcept override { return cores_.size(); }

  // A worker is the pipeline's own thread, on the processor of an lcore that stays asleep.
  // Registering gives it a cache in each pool.
  void enter_worker(size_t index) noexcept override {
    pthread_setaffinity_np(pthread_self(), sizeof(rte_cpuset_t), &cores_[index]);
    rte_thread_register();
  }
  void leave_worker() noexcept override { rte_thread_unregister(); }

  void publish(const NamedCounters& counters) override {
    Published& published = Published::instance();
    const std::lock_guard lock(published.mutex);
    published.counters = counters;
  }

  std::unique_ptr<Feeder> feeder(Port& loopback, std::span<const Frame> frames) override {
    return std::make_unique<RingFeeder>(static_cast<DpdkPort&>(loopback).id(), frames);
  }

 private:
  // The EAL prints its usage to standard output, which is for results.
  int initialise() {
    std::fflush(stdout);
    const capture::Descriptor results(dup(STDOUT_FILENO));
    dup2(STDERR_FILENO, STDOUT_FILENO);
    on_exit(end_as_bad_usage, nullptr);
    eal_is_starting = true;
    const int used = rte_eal_init(static_cast<int>(words_.size()), pointers_.data());
    eal_is_starting = false;
    std::fflush(stdout);
    dup2(results.get(), STDOUT_FILENO);
    return used;
  }

  std::vector<std::string> arguments_;
  std::vector<std::string> words_;
  std::vector<char*> pointers_;
  std::vector<rte_cpuset_t> cores_;
  std::vector<uint16_t> opened_;
  std::vector<Pool> pools_;
};

}  // namespace
}  // namespace wiresum::ports::dpdk

wiresum::ports::DpdkBackend* wiresum_dpdk_backend(const std::vector<std::string>& eal_arguments) {
  return new wiresum::ports::dpdk::Eal(eal_arguments);
}
