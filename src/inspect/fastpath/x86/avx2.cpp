// AVX2, whose carry-less multiplication is still 128 bits wide.
#include "inspect/fastpath/generic/routines_of.hpp"
#include "inspect/fastpath/x86/lanes.hpp"

namespace wiresum::fastpath {

constinit const Routines avx2_routines = routines_of<YmmLanes, kernels::Xmm, XmmLanes>();

}  // namespace wiresum::fastpath
