// Starts DPDK's environment, and answers its telemetry.
#include <rte_eal.h>
#include <rte_lcore.h>
#include <rte_log.h>
#include <rte_telemetry.h>
#include <rte_version.h>

#include <cstdlib>
#include <mutex>

#include "ports/dpdk/backend.hpp"
#include "ports/dpdk_module.hpp"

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

class Eal final : public EalBackend {
 public:
  explicit Eal(const std::vector<std::string>& arguments) : words_{"wiresum"} {
    if (rte_lcore_count() != 0) {
      throw std::runtime_error(
          "DPDK's EAL starts only once in a process: share one Dpdk, or use Dpdk::borrow()");
    }
    arguments_ = arguments;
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
    choose_cores();
    rte_telemetry_register_cmd("/wiresum/counters", answer_telemetry,
                               "Frames and findings so far. Takes no parameters");
  }

  ~Eal() override {
    for (const uint16_t id : port_ids()) rte_eth_dev_close(id);
    pools_ = {};
    rte_eal_cleanup();
  }

  void publish(const NamedCounters& counters) override {
    Published& published = Published::instance();
    const std::lock_guard lock(published.mutex);
    published.counters = counters;
  }

 private:
  std::unique_ptr<DpdkPort> make_port(Device device, const PortOptions& options) override {
    std::optional<Device> partner;
    if (!options.partner.empty()) partner.emplace(find_port(options.partner), true);
    return std::make_unique<DpdkPort>(std::move(device), partner, options, max_workers(), pools_);
  }

  // The EAL prints its usage to standard output, which is for results.
  int initialise() {
    std::fflush(stdout);
    const Descriptor results(dup(STDOUT_FILENO));
    dup2(STDERR_FILENO, STDOUT_FILENO);
    on_exit(end_as_bad_usage, nullptr);
    eal_is_starting = true;
    const int used = rte_eal_init(static_cast<int>(words_.size()), pointers_.data());
    eal_is_starting = false;
    std::fflush(stdout);
    dup2(results.get(), STDOUT_FILENO);
    return used;
  }

  std::vector<std::string> words_;
  std::vector<char*> pointers_;
  Pools pools_;
};

}  // namespace
}  // namespace wiresum::ports::dpdk

wiresum::ports::DpdkBackend* wiresum_dpdk_backend(const std::vector<std::string>& eal_arguments) {
  return new wiresum::ports::dpdk::Eal(eal_arguments);
}
