#include "ports/dpdk/af_packet.hpp"

#include <linux/if_packet.h>
#include <sys/socket.h>

#include <filesystem>

#include "ports/right_fcs.hpp"

namespace wiresum::ports::dpdk {
namespace {

// Where the kernel puts a frame's first byte in a slot of the receive ring.
constexpr size_t frame_offset = TPACKET_ALIGN(TPACKET2_HDRLEN + 16) - ethernet::header_size;
constexpr uint16_t service_tag = 0x88a8;  // IEEE 802.1ad

bool is_bound_to(int socket, unsigned interface_index) noexcept {
  sockaddr_ll address{};
  socklen_t size = sizeof address;
  return getsockname(socket, reinterpret_cast<sockaddr*>(&address), &size) == 0 &&
         address.sll_family == AF_PACKET &&
         static_cast<unsigned>(address.sll_ifindex) == interface_index;
}

}  // namespace

AfPacket::AfPacket(unsigned interface_index, size_t slot_size, size_t ring_frames)
    : slot_size_(slot_size), ring_frames_(ring_frames) {
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd", error)) {
    const int descriptor = std::stoi(entry.path().filename());
    if (is_bound_to(descriptor, interface_index)) sockets_.push_back(descriptor);
  }
}

size_t AfPacket::longest_received() const noexcept { return slot_size_ - frame_offset; }
size_t AfPacket::longest_sent() const noexcept { return slot_size_ - TPACKET2_HDRLEN; }

// Reading resets the kernel's count, so a newer driver that also reads it counts nothing twice.
std::optional<uint64_t> AfPacket::overflowed() noexcept {
  if (sockets_.empty()) return std::nullopt;
  for (const int socket : sockets_) {
    tpacket_stats counts{};
    socklen_t size = sizeof counts;
    if (getsockopt(socket, SOL_PACKET, PACKET_STATISTICS, &counts, &size) != 0) return std::nullopt;
    overflowed_ += counts.tp_drops;
  }
  return overflowed_;
}

void AfPacket::kick() const noexcept {
  for (const int socket : sockets_) send(socket, nullptr, 0, 0);
}

void AfPacket::mend(Burst& frames) const noexcept {
  for (size_t n = 0; n < frames.count; ++n) {
    const Frame frame = frames.frame(n);
    if (frame.size < ethernet::header_size) continue;
    auto* type = const_cast<uint8_t*>(frame.data) + ethernet::type_offset;
    const bool tagged = be16(type) == ethertype::vlan;
    if (frame.size >= longest_received() + (tagged ? 4 : 0)) {
      frames.size[n] = std::max(frame.size + 1, 1U << 17);  // cut to the slot, from who knows what
    } else if (tagged && !ends_in_right_fcs(frame.bytes())) {
      // The kernel takes off the outer tag, and the driver puts back an 802.1Q one whatever it was.
      put_be16(type, service_tag);
      if (!ends_in_right_fcs(frame.bytes())) put_be16(type, ethertype::vlan);
    }
  }
}

}  // namespace wiresum::ports::dpdk
