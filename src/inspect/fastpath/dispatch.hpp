// The fast path's routines for the kernel in use.
#pragma once

#include "inspect/fastpath/routines.hpp"

namespace wiresum::fastpath {

struct Engine {
  const Routines& routines;
  kernels::CrcConstants crc;  // of Ethernet's CRC-32
};

const Engine& chosen_engine() noexcept;

}  // namespace wiresum::fastpath
