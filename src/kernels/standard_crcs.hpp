// The CRCs that the framers use, each built on first use and never destroyed.
#pragma once

#include <wiresum/crc.hpp>

namespace wiresum {

constexpr uint64_t ethernet_poly = 0x04c11db7;
constexpr uint64_t castagnoli_poly = 0x1edc6f41;

const Crc& ethernet_crc() noexcept;    // CRC-32/ISO-HDLC: IEEE 802.3, 802.11, HDLC's FCS-32
const Crc& castagnoli_crc() noexcept;  // CRC-32/ISCSI: SCTP
const Crc& aal5_crc() noexcept;        // CRC-32/BZIP2: ITU-T I.363.5
const Crc& hdlc16_crc() noexcept;      // CRC-16/IBM-SDLC: HDLC's FCS-16
const Crc& wpan_crc() noexcept;        // CRC-16/KERMIT: IEEE 802.15.4
const Crc& atm_crc10() noexcept;       // CRC-10/ATM: AAL3/4 and OAM cells
const Crc& hec_crc() noexcept;         // CRC-8/I-432-1: the ATM header, with its coset 0x55

}  // namespace wiresum
