// NEON and PMULL.
#include "inspect/fastpath/generic/routines_of.hpp"
#include "kernels/arm/neon.hpp"

namespace wiresum::fastpath {

constinit const Routines neon_pmull_routines = routines_of<FourLanes, kernels::Neon>();

}  // namespace wiresum::fastpath
