// DPDK is loaded only when it is asked for. Linked in, its dozens of libraries would slow
// every start, and their code needs a newer processor than the rest does.
#pragma once

#include "ports/port.hpp"

// The module's two symbols. The caller owns their results.
extern "C" WIRESUM_API wiresum::ports::DpdkBackend* wiresum_dpdk_backend(
    const std::vector<std::string>& eal_arguments);
extern "C" WIRESUM_API wiresum::ports::DpdkBackend* wiresum_dpdk_borrowed_backend();
