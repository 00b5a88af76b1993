#include "kernels/standard_crcs.hpp"

#include <cstddef>
#include <new>

#include "kernels/dispatch.hpp"

namespace wiresum {
namespace {

// It is never destroyed, so that static destructors and threads that outlive main() can use it.
template <CrcModel model>
const Crc& lasting_crc() noexcept {
  alignas(Crc) static std::byte storage[sizeof(Crc)];
  static const Crc* const crc = [] {
    kernels::chosen_kernel_or_abort();
    return new (storage) Crc(model);
  }();
  return *crc;
}

}  // namespace

const Crc& ethernet_crc() noexcept {
  return lasting_crc<CrcModel{32, ethernet_poly, 0xffffffff, true, true, 0xffffffff}>();
}

const Crc& castagnoli_crc() noexcept {
  return lasting_crc<CrcModel{32, castagnoli_poly, 0xffffffff, true, true, 0xffffffff}>();
}

const Crc& aal5_crc() noexcept {
  return lasting_crc<CrcModel{32, ethernet_poly, 0xffffffff, false, false, 0xffffffff}>();
}

const Crc& hdlc16_crc() noexcept {
  return lasting_crc<CrcModel{16, 0x1021, 0xffff, true, true, 0xffff}>();
}

const Crc& wpan_crc() noexcept { return lasting_crc<CrcModel{16, 0x1021, 0, true, true, 0}>(); }

const Crc& atm_crc10() noexcept { return lasting_crc<CrcModel{10, 0x233, 0, false, false, 0}>(); }

const Crc& hec_crc() noexcept { return lasting_crc<CrcModel{8, 0x07, 0, false, false, 0x55}>(); }

}  // namespace wiresum
