#include "ports/dpdk_module.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

namespace wiresum::ports {

#ifdef WIRESUM_DPDK_MODULE

namespace {

namespace fs = std::filesystem;

// Relative to the command, so that an installation can be moved, and a build folder works too.
fs::path find_module() {
  std::error_code error;
  const fs::path here = fs::read_symlink("/proc/self/exe", error).parent_path();
  const fs::path installed(WIRESUM_MODULE_DIR);
  for (const fs::path& folder :
       {here / "ports", here / installed.lexically_relative(WIRESUM_COMMAND_DIR)}) {
    if (!here.empty() && fs::exists(folder / WIRESUM_DPDK_MODULE, error)) {
      return folder / WIRESUM_DPDK_MODULE;
    }
  }
  return installed / WIRESUM_DPDK_MODULE;
}

}  // namespace

std::unique_ptr<DpdkBackend> start_dpdk(const std::vector<std::string>& eal_arguments) {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("sse4.2")) {
    throw std::runtime_error("DPDK needs a processor with SSE4.2: use -i INTERFACE instead");
  }
#endif
  // Never unloaded: DPDK's own threads outlive its cleanup.
  void* module = dlopen(find_module().c_str(), RTLD_NOW);
  void* start = module == nullptr ? nullptr : dlsym(module, "wiresum_dpdk_backend");
  if (start == nullptr) {
    throw std::runtime_error(fmt::format(
        "cannot load DPDK ({}): install what is missing, or use -i INTERFACE instead", dlerror()));
  }
  return std::unique_ptr<DpdkBackend>(
      reinterpret_cast<decltype(&wiresum_dpdk_backend)>(start)(eal_arguments));
}

#else

std::unique_ptr<DpdkBackend> start_dpdk(const std::vector<std::string>& /*eal_arguments*/) {
  throw std::runtime_error(
      "this wiresum was built without DPDK: install libdpdk-dev and build it with -Ddpdk=enabled");
}

#endif

}  // namespace wiresum::ports
