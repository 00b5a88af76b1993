// The number by which one header names what follows it.
#pragma once

#include <cstdint>

namespace wiresum {

enum class Numbering : uint8_t {
  ethertype,
  link_type,
  erf_type,
  llc_sap,
  snap,   // the organisation's 24 bits, then its own 16
  cisco,  // what Cisco HDLC and GRE put in place of an EtherType
  ppp,
  osi,  // ISO/TR 9577's first byte
  address_family,
  ip_protocol,
  udp_port,
};

class ProtocolNumber {
 public:
  constexpr ProtocolNumber() noexcept = default;
  constexpr ProtocolNumber(Numbering numbering, uint64_t number) noexcept
      : bits_((static_cast<uint64_t>(numbering) + 1) << number_bits | number) {}

  constexpr Numbering numbering() const noexcept {
    return static_cast<Numbering>((bits_ >> number_bits) - 1);
  }
  constexpr uint64_t number() const noexcept { return bits_ & ((uint64_t{1} << number_bits) - 1); }
  constexpr explicit operator bool() const noexcept { return bits_ != 0; }
  constexpr bool operator==(const ProtocolNumber&) const noexcept = default;

 private:
  static constexpr unsigned number_bits = 40;

  uint64_t bits_ = 0;
};

}  // namespace wiresum
