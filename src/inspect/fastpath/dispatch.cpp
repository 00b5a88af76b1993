// The fast path's routines for the kernel in use.
#include "kernels/dispatch.hpp"
#include "framers/link/ethernet.hpp"
#include "inspect/fastpath/routines.hpp"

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

const Routines& chosen_routines() noexcept {
  static const Routines& chosen = routines_for(kernels::chosen_kernel_or_abort().name);
  return chosen;
}

uint32_t syndrome_by_kernel(const uint8_t* frame, size_t size) noexcept {
  const Verdict fcs = ethernet::verify(Unit::of({frame, size}));
  return fcs.stored ^ fcs.expected;
}

}  // namespace wiresum::fastpath
