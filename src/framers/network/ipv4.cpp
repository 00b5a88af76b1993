#include "framers/network/ipv4.hpp"

namespace wiresum::ipv4 {

// RFC 791, 3.1: while a source route has hops left, its last address is the real destination.
const uint8_t* final_destination(Unit header) noexcept {
  enum Option : uint8_t { end = 0, no_operation = 1, loose_route = 131, strict_route = 137 };
  Unit options = header.from(base_header_size);
  while (options.has(2) && options[0] != end) {
    const uint8_t kind = options[0];
    const size_t size = kind == no_operation ? 1 : options[1];
    if (kind != no_operation && (size < 2 || !options.has(size))) break;
    if ((kind == loose_route || kind == strict_route) && size >= 3 + address_size) {
      const bool hops_left = options[2] <= size;
      if (hops_left) return options.data + size - address_size;
    }
    options = options.from(size);
  }
  return header.data + destination_offset;
}

}  // namespace wiresum::ipv4
