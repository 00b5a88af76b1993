// SSE4.2 and PCLMULQDQ.
#include "inspect/fastpath/generic/routines_of.hpp"
#include "inspect/fastpath/x86/lanes.hpp"

namespace wiresum::fastpath {

constinit const Routines sse_routines = routines_of<XmmLanes, kernels::Xmm>();

}  // namespace wiresum::fastpath
