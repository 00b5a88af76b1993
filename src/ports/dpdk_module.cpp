#include "ports/dpdk_module.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

namespace wiresum::ports {

namespace {

#ifdef WIRESUM_DPDK_MODULE

namespace fs = std::filesystem;

// Relative to the command or the library, so that an installation can be moved, and a build folder
// works too. Failing that, wherever the dynamic linker finds it.
fs::path find_module() {
  std::error_code error;
  const fs::path installed(WIRESUM_MODULE_DIR);
  std::vector<fs::path> folders{installed};
  Dl_info holder{};
  const bool is_in_library =
      dladdr(reinterpret_cast<void*>(&find_module), &holder) != 0 &&
      fs::path(holder.dli_fname).filename().string().starts_with("libwiresum");
  if (is_in_library) {
    folders = {fs::path(holder.dli_fname).parent_path() / installed.filename(), installed};
  } else if (const fs::path here = fs::read_symlink("/proc/self/exe", error).parent_path();
             !error) {
    folders = {here / "ports", here / installed.lexically_relative(WIRESUM_COMMAND_DIR), installed};
  }
  for (const fs::path& folder : folders) {
    if (fs::exists(folder / WIRESUM_DPDK_MODULE, error)) return folder / WIRESUM_DPDK_MODULE;
  }
  return WIRESUM_DPDK_MODULE;
}

void* module_symbol(const char* name) {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("sse4.2")) {
    throw std::runtime_error("DPDK needs a processor with SSE4.2: use -i INTERFACE instead");
  }
#endif
  // Never unloaded: DPDK's own threads outlive its cleanup.
  void* module = dlopen(find_module().c_str(), RTLD_NOW);
  if (void* symbol = module == nullptr ? nullptr : dlsym(module, name)) return symbol;
  throw std::runtime_error(fmt::format(
      "cannot load DPDK ({}): install what is missing, or use -i INTERFACE instead", dlerror()));
}

#else

void* module_symbol(const char* /*name*/) {
  throw std::runtime_error(
      "this wiresum was built without DPDK: install libdpdk-dev and build it with -Ddpdk=enabled");
}

#endif

}  // namespace

std::unique_ptr<DpdkBackend> start_dpdk(const std::vector<std::string>& eal_arguments) {
  using Start = decltype(&wiresum_dpdk_backend);
  return std::unique_ptr<DpdkBackend>(
      reinterpret_cast<Start>(module_symbol("wiresum_dpdk_backend"))(eal_arguments));
}

std::unique_ptr<DpdkBackend> borrow_dpdk() {
  using Borrow = decltype(&wiresum_dpdk_borrowed_backend);
  return std::unique_ptr<DpdkBackend>(
      reinterpret_cast<Borrow>(module_symbol("wiresum_dpdk_borrowed_backend"))());
}

}  // namespace wiresum::ports
