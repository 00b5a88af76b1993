#pragma once

#include "base/bytes.hpp"
#include "framers/link/ethernet.hpp"
#include "kernels/standard_crcs.hpp"

namespace wiresum::ports {

inline bool ends_in_right_fcs(Bytes frame) noexcept {
  if (frame.size() < ethernet::header_size + ethernet::fcs_size) return false;
  const Bytes covered = frame.first(frame.size() - ethernet::fcs_size);
  return ethernet_crc()(covered) == le32(covered.data() + covered.size());
}

}  // namespace wiresum::ports
