// What the fast path's tests share. They run once for each kernel, which WIRESUM_KERNEL names.
#pragma once

#include <cstdlib>

#include "inspect/harness.hpp"
#include "kernels/dispatch.hpp"

namespace wiresum::test {

class OnChosenKernel : public testing::Test {
 protected:
  void SetUp() override {
    const char* const name = std::getenv("WIRESUM_KERNEL");
    for (const kernels::Kernel& kernel : kernels::all_kernels()) {
      if (name != nullptr && kernel.name == name && !kernel.supported())
        GTEST_SKIP() << "this CPU cannot run the kernel " << name;
    }
  }
};

enum class Sum : uint8_t { right, partial, none };

inline Payload with_sum(const Payload& payload, Sum sum) {
  return {payload.protocol, [=](const Hosts& hosts) {
            const Buffer bytes = payload.bytes(hosts);
            const size_t offset = payload.protocol == 6 ? 16 : 6;
            const uint16_t partial = sum_of(hosts.pseudo_header(payload.protocol, bytes.size()));
            return sum == Sum::right
                       ? bytes
                       : with(bytes, offset, big(sum == Sum::partial ? partial : 0, 2));
          }};
}

inline Buffer vxlan_header(uint64_t network) { return hex("08000000") + big(network << 8, 4); }
inline Buffer gtp_header(size_t size) { return hex("30ff") + big(size, 2) + hex("00000001"); }
inline Buffer tagged(const Buffer& frame, const char* tags) {
  return part(frame, 0, 12) + hex(tags) + part(frame, 12);
}
inline Buffer labelled(const Buffer& packet, uint8_t sender = 1) {
  return eth(0x8847, hex("00064040 000c8140") + packet, sender);
}

inline Buffer cooked_frame(const Buffer& frame, bool was_sent, bool is_loopback = false) {
  return big(was_sent ? 4 : 0, 2) + big(is_loopback ? 772 : 1, 2) + hex("0006") +
         part(frame, 6, 12) + hex("0000") + part(frame, 12);
}

inline Buffer padded(Buffer frame) {
  frame.resize(std::max<size_t>(frame.size(), 60));
  return frame;
}

inline Buffer cooked_v2_frame(const Buffer& frame, bool was_sent) {
  return part(frame, 12, 14) + hex("0000 00000002 0001") + big(was_sent ? 4 : 0, 1) + hex("06") +
         part(frame, 6, 12) + hex("0000") + part(frame, 14);
}

inline Buffer arp(uint8_t sender = 1) {
  return eth(0x0806, hex("0001 0800 0604 0001 020000000001 c0000201 000000000000 c0000202"),
             sender);
}

// An echo request.
inline Buffer ping(const Buffer& data, bool is_v6 = false) {
  return is_v6 ? ip6(under_pseudo_header(58, hex("8000 0000 0001 0001") + data, 2))
               : ip4(raw(1, summed(hex("0800 0000 0001 0001") + data, 2)));
}

}  // namespace wiresum::test
