// The steps that are the same for a burst's frames and for those in its tunnels. What is common is
// asked of a vector of frames, and the few that are left are taken one by one, by their framers.
#pragma once

#include "framers/network/icmp_extension.hpp"
#include "framers/transport/tcp.hpp"
#include "framers/tunnel/udp_ports.hpp"
#include "inspect/fastpath/burst.hpp"
#include "inspect/fastpath/fast_path.hpp"
#include "inspect/fastpath/link_headers.hpp"
#include "inspect/walk/link_guess.hpp"

namespace wiresum::fastpath {

class LayerReader {
 public:
  LayerReader(const Routines& routines, const Frames& frames, Layer& layer) noexcept
      : routines_(routines), frames_(frames), layer_(layer) {}

  // One of these two comes first.
  void read_and_check(FrameSet set, FrameSet ethernet, bool expects_fcs, Sums& sums) noexcept {
    routines_.read_and_check(frames_, set, ethernet, expects_fcs, layer_, room_, sums);
    follow_uncommon(ethernet);
  }
  void read_common_headers(FrameSet ethernet) noexcept {
    if (ethernet == 0) return layer_.clear_sets();
    routines_.read_common_headers(frames_, ethernet, layer_, room_);
    follow_uncommon(ethernet);
  }

  void take_bare_ip(FrameSet set) noexcept {
    for (const size_t n : Each(set)) layer_.network[n] = 0;
    ip_ |= set;
  }

  // `network_in(n, frame)` gives a Network.
  void follow(FrameSet set, const auto& network_in) noexcept {
    if (set != 0) follow_each(set, network_in);
  }

  // Gives the frames whose headers are all sound, and that end as a sound frame can.
  FrameSet read_headers() noexcept {
    FrameSet readable = room_.whole;
    if ((ip_ | arp_) != 0) readable = read_other_headers();
    layer_.snapped = room_.snapped & ~layer_.absent;
    layer_.offloaded = 0;
    return readable;
  }

  FrameSet arp() const noexcept { return arp_; }
  FrameSet whole() const noexcept { return room_.whole; }
  FrameSet with_room_for_fcs() const noexcept { return room_.for_fcs & ethernet_; }
  FrameSet without_room() const noexcept { return room_.none & room_.whole & ethernet_; }

  // `vouched`: a sum covers the length of its packet.
  void sort_by_ending(FrameSet sound, FrameSet vouched) noexcept {
    const FrameSet with_room = sound & ethernet_ & room_.for_fcs;
    const FrameSet without = sound & ethernet_ & ~room_.for_fcs;
    layer_.endings = {.right_fcs = with_room & room_.whole,
                      .filled = without & room_.whole & vouched,
                      .loosely_filled = without & room_.whole & ~vouched,
                      .snapped_filled = without & room_.snapped,
                      .snapped_room = with_room & room_.snapped};
  }

  // Of those whose sum is wrong: the ones that hold what a stack leaves for its NIC to finish.
  [[gnu::noinline]] FrameSet with_partial_sum(FrameSet set) const noexcept {
    return where(set & ~layer_.icmp, [&](size_t n) {
      const bool is_tcp = has(layer_.tcp, n);
      const uint8_t* const segment = frames_.data[n] + layer_.transport[n];
      return is_partial_sum(be16(segment + (is_tcp ? tcp::checksum_offset : udp::checksum_offset)),
                            pseudo_header(n), is_tcp ? ip_protocol::tcp : ip_protocol::udp,
                            layer_.end[n] - layer_.transport[n]);
    });
  }

  Unit segment(size_t n) const noexcept {
    return unit_of(frames_, n).first(layer_.end[n]).after(layer_.transport[n]);
  }

  // In both versions the segment follows straight after the two addresses.
  PseudoHeader pseudo_header(size_t n) const noexcept {
    const uint8_t* const end = frames_.data[n] + layer_.transport[n];
    const auto of_size = [&](size_t size) {
      return PseudoHeader::between({end - 2 * size, size}, {end - size, size});
    };
    return has(layer_.ipv4, n) ? of_size(ipv4::address_size) : of_size(ipv6::address_size);
  }

  bool leads_further(size_t n) const noexcept {
    const Unit datagram = segment(n);
    return wiresum::leads_further(datagram.u16(udp::source_port_offset),
                                  datagram.u16(udp::destination_port_offset));
  }

 private:
  void follow_uncommon(FrameSet ethernet) noexcept {
    ethernet_ = ethernet;
    follow(ethernet ^ layer_.ipv4, [&](size_t, Unit frame) { return network_in_ethernet(frame); });
  }

  // The type must agree with the version, which is all that the vector routines go by.
  static bool is_ip(uint16_t type, Unit packet) noexcept {
    return packet.has(1) && type == (packet[0] >> 4 == 6 ? ethertype::ipv6 : ethertype::ipv4);
  }

  [[gnu::noinline]] FrameSet read_other_headers() noexcept {
    routines_.read_ip_headers(frames_, ip_, layer_);
    routines_.measure_room(frames_, (ip_ & layer_.ip()) | arp_, layer_, room_);
    const FrameSet fitting = ~ethernet_ | room_.for_fcs | room_.none | zero_padded();
    return fitting & (room_.whole | (room_.snapped & ~arp_)) & ~with_icmp_extension();
  }

  [[gnu::noinline, gnu::flatten]] void follow_each(FrameSet set, const auto& network_in) noexcept {
    FrameSet ip = 0;
    for (const size_t n : Each(set)) {
      const Unit frame = unit_of(frames_, n);
      const Network network = network_in(n, frame);
      layer_.network[n] = frame.size - network.size;
      const Unit packet = frame.from(frame.size - network.size);
      if (is_ip(network.type, packet)) [[likely]] {
        ip |= just(n);
      } else if (network.type == ethertype::arp) {
        take_arp(n, frame, packet);
      }
    }
    ip_ |= ip;
  }

  // A frame with nothing to check is suspected of being no Ethernet frame at all.
  [[gnu::noinline]] void take_arp(size_t n, Unit frame, Unit packet) noexcept {
    const size_t size = ethernet::arp_size(packet);
    if (size == 0 || !packet.has(size)) return;
    layer_.end[n] = static_cast<uint32_t>(layer_.network[n] + size);
    const bool may_have_fcs = frame.size == ethernet::sealed_size(layer_.end[n]);
    if (has(ethernet_, n) && guess_link(frame.first(frame.size - (may_have_fcs ? 4 : 0)))) return;
    arp_ |= just(n);
  }

  // Padding could end in a runt's FCS, unless it is zero.
  FrameSet zero_padded() const noexcept {
    constexpr size_t last_word = ethernet::padded_size - ethernet::fcs_size;
    return where(room_.for_padding & room_.whole & ethernet_, [&](size_t n) {
      return layer_.end[n] > last_word || le32(frames_.data[n] + last_word) == 0;
    });
  }

  FrameSet with_icmp_extension() const noexcept {
    return where(layer_.icmp, [&](size_t n) {
      return icmp_extension::find(segment(n), has(layer_.ipv6, n)).size != 0;
    });
  }

  const Routines& routines_;
  const Frames& frames_;
  Layer& layer_;
  FrameSet ethernet_ = 0;
  FrameSet ip_ = 0;  // their link's header says IP; not the common frames
  FrameSet arp_ = 0;
  Room room_;
};

}  // namespace wiresum::fastpath
