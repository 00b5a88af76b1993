// The raw streams that can be read and written.
#pragma once

#include <wiresum/frame.hpp>
#include <wiresum/hdlc.hpp>

namespace wiresum {

constexpr hdlc::Stuffing stuffing_of(LineCode code) noexcept {
  return code == LineCode::hdlc_bits ? hdlc::Stuffing::bits : hdlc::Stuffing::octets;
}

}  // namespace wiresum
