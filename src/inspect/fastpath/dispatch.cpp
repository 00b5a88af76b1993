#include "inspect/fastpath/dispatch.hpp"

#include "framers/link/ethernet.hpp"
#include "kernels/crc_constants.hpp"
#include "kernels/dispatch.hpp"

namespace wiresum::fastpath {
namespace {

const Routines& routines_for([[maybe_unused]] std::string_view kernel) noexcept {
#ifdef WIRESUM_X86_KERNELS
  if (kernel == "sse") return sse_routines;
  if (kernel == "avx2") return avx2_routines;
  // There is no 512-bit version: it would have to be tested on a processor that runs it.
  if (kernel == "avx2-vpclmul" || kernel.starts_with("avx512")) return avx2_vpclmul_routines;
#elif defined(WIRESUM_ARM_KERNELS)
  if (kernel == "neon") return neon_routines;
  if (kernel == "neon-pmull") return neon_pmull_routines;
#endif
  return portable_routines;
}

}  // namespace

const Engine& chosen_engine() noexcept {
  static const Engine engine = [] {
    Engine made{routines_for(kernels::chosen_kernel_or_abort().name), {}};
    kernels::derive_powers({{uint64_t{ethernet_poly} << 32}, 32, true}, made.crc);
    return made;
  }();
  return engine;
}

uint32_t syndrome_by_kernel(const uint8_t* frame, size_t size) noexcept {
  const Verdict fcs = ethernet::verify(Unit::of({frame, size}));
  return fcs.stored ^ fcs.expected;
}

}  // namespace wiresum::fastpath
