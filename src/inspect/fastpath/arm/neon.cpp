// NEON. Without PMULL, the FCS is left to the kernel's CRC instructions.
#include "inspect/fastpath/generic/routines_of.hpp"

namespace wiresum::fastpath {

constinit const Routines neon_routines = routines_of<FourLanes, NoMultiplier>();

}  // namespace wiresum::fastpath
