// The compiler's own vectors. The FCS is left to the kernel's tables.
#include "inspect/fastpath/generic/routines_of.hpp"

namespace wiresum::fastpath {

constinit const Routines portable_routines = routines_of<FourLanes, NoMultiplier>();

}  // namespace wiresum::fastpath
