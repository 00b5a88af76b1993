// What each x86 kernel needs of the CPU and the operating system. These match the compiler flags
// in meson.build.
#pragma once

#include <cpuid.h>

namespace wiresum::kernels {

inline bool has_sse() noexcept {
  __builtin_cpu_init();  // a static initialiser may get here before the runtime has called it
  return __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("popcnt") &&
         __builtin_cpu_supports("pclmul");
}

inline bool has_avx2() noexcept {
  return has_sse() && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2");
}

inline bool has_avx2_vpclmul() noexcept {
  return has_avx2() && __builtin_cpu_supports("vpclmulqdq");
}

inline bool has_avx512() noexcept {
  return has_avx2_vpclmul() && __builtin_cpu_supports("avx512f") &&
         __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
         __builtin_cpu_supports("avx512vnni");
}

inline bool has_avx512_gfni() noexcept { return has_avx512() && __builtin_cpu_supports("gfni"); }

// Two matrix products do the work of one carry-less product, so GFNI pays only where it is more
// than twice as fast. On Zen 5, which is AMD's family 26, it is four times as fast.
inline bool gfni_outruns_clmul() noexcept {
  unsigned signature = 0;
  unsigned unused[3];
  __get_cpuid(1, &signature, &unused[0], &unused[1], &unused[2]);
  const unsigned family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
  return __builtin_cpu_is("amd") && family >= 26;
}

}  // namespace wiresum::kernels
