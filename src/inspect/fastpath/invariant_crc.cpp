// The ICRC is Ethernet's CRC-32 too, and its input differs from the FCS's only in the headers: the
// link's are left out, and ones stand for the fields that a router may change. A right FCS gives
// the CRC of the frame as it is, and a CRC is linear. So the CRC with those changes follows from
// the headers and the length, and the payload need not be read again.
#include "inspect/fastpath/invariant_crc.hpp"

#include "framers/link/ethernet.hpp"

namespace wiresum::fastpath {
namespace {

// The changes for one version of IP, to be laid over a frame so that the IP headers meet.
class IcrcOverlay {
 public:
  static constexpr size_t latest_network = 64;

  explicit IcrcOverlay(bool is_v4) noexcept {
    const size_t size = (is_v4 ? ipv4::base_header_size : ipv6::header_size) + udp::header_size +
                        roce::transport_header_size;
    const std::array<uint8_t, 64> zeros{};
    roce::MaskedHeaders masked;
    const Bytes variant_bits = masked.assign(Bytes(zeros).first(size), is_v4, true).last(size);
    std::ranges::copy(variant_bits, &set_[latest_network]);
    cleared_ = set_;
    std::fill_n(cleared_.begin(), latest_network, 0xff);
    // Eight bytes of ones come before the packet, of which four cancel the initial register.
    std::fill_n(&set_[latest_network - 4], 4, 0xff);
    changed_size_ = size - roce::transport_header_size + roce::congestion_offset + 1;
  }

  Overlay at(size_t network) const noexcept {
    const size_t skipped = latest_network - network;
    return {&cleared_[skipped], &set_[skipped], round_up(network + changed_size_, 32)};
  }

 private:
  std::array<uint8_t, 3 * latest_network> set_{};
  std::array<uint8_t, 3 * latest_network> cleared_{};
  size_t changed_size_;
};

}  // namespace

bool has_right_icrc(const Routines& routines, Unit frame, size_t network, size_t end,
                    bool has_right_fcs) noexcept {
  static const IcrcOverlay over_ipv4(true);
  static const IcrcOverlay over_ipv6(false);
  const auto derive = routines.derive_crc_change;
  if (has_right_fcs && end + ethernet::fcs_size == frame.size && derive != nullptr &&
      network <= IcrcOverlay::latest_network) {
    const Overlay overlay = (frame[network] >> 4 == 4 ? over_ipv4 : over_ipv6).at(network);
    // The CRC-32 of any message that ends in its own.
    constexpr uint32_t crc_of_sealed = 0x2144df1c;
    if (overlay.size <= frame.size)
      return (le32(frame.data + end) ^ derive(frame.data, end, overlay)) == crc_of_sealed;
  }
  return roce::verify(frame.first(end).after(network)).status == Status::good;
}

}  // namespace wiresum::fastpath
