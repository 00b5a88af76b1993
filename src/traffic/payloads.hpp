// The innermost protocols that can be generated. Adding one is a function and a row in its table.
#pragma once

#include <span>
#include <string_view>

#include "traffic/draft.hpp"

namespace wiresum::traffic {

enum class Network : uint8_t { ipv4, ipv6, osi };

struct Payload {
  std::string_view name;
  Network network;
  uint8_t ip_protocol;
  size_t min_size;
  // Writes and seals the largest unit that fits in `room`, and returns its size.
  size_t (*write)(MutableBytes room, Draft& draft);
  // For a check that covers the IP header too. `mix` leaves such protocols out.
  bool (*seal_packet)(MutableBytes packet) noexcept = nullptr;
};

// A protocol that runs over both versions of IP has a row for each, IPv4's first.
std::span<const Payload> ip_payloads() noexcept;
std::span<const Payload> osi_payloads() noexcept;

}  // namespace wiresum::traffic
