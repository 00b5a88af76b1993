// One protocol's check, for the C and the C++ API alike.
#pragma once

#include "api/conversions.hpp"

namespace wiresum {

// Nothing if the check needs addresses and these are none. It must have a framer.
std::optional<PseudoHeader> pseudo_header_for(Check check, Bytes source,
                                              Bytes destination) noexcept;

// With the cause of a failure. The unit has up to Unit::max_size bytes.
Finding verify_alone(Check check, Bytes unit, const PseudoHeader& ip) noexcept;

}  // namespace wiresum
