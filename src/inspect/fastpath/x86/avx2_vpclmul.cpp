// AVX2 with VPCLMULQDQ. The AVX-512 kernels use it too.
#include "inspect/fastpath/generic/routines_of.hpp"
#include "inspect/fastpath/x86/lanes.hpp"

namespace wiresum::fastpath {

constinit const Routines avx2_vpclmul_routines = routines_of<YmmLanes, kernels::Ymm>();

}  // namespace wiresum::fastpath
