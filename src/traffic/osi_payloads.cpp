#include "framers/osi/clnp.hpp"
#include "framers/osi/isis.hpp"
#include "framers/osi/tp4.hpp"
#include "traffic/payloads.hpp"

namespace wiresum::traffic {
namespace {

constexpr size_t address_field_size = 9;
constexpr size_t clnp_header_size = clnp::fixed_size + 2 * address_field_size;

// Its length, then an NSAP in the private domain 49, with a MAC address as its system ID.
void put_address(Fields& out, Bytes system, size_t selector) {
  out.u8(address_field_size - 1).u8(0x49).bytes(system).u8(selector);
}

// Writes the header of a data PDU that fills `room`.
Fields after_clnp_header(MutableBytes room, const Draft& draft) {
  constexpr uint8_t data = 0x1c;
  Fields out = Fields(room).u8(clnp::protocol_id).u8(clnp_header_size).u8(1).u8(64).u8(data);
  out.u16(room.size()).checksum();
  put_address(out, draft.addresses.destination_mac, 1);
  put_address(out, draft.addresses.source_mac, 1);
  clnp::seal(room);
  return out;
}

// Connectionless transport (ISO 8602), with no checksum of its own.
size_t write_clnp(MutableBytes room, Draft& draft) {
  after_clnp_header(room, draft).u8(1).u8(0x40).fill(draft.random);
  return room.size();
}

// A data TPDU with the checksum parameter.
size_t write_tp4(MutableBytes room, Draft& draft) {
  constexpr uint8_t end_of_unit = 0x80;
  Fields out = after_clnp_header(room, draft).u8(8).u8(0xf0).u16(draft.flow.port());
  out.u8(end_of_unit | draft.flow.packets).u8(0xc3).u8(2).checksum().fill(draft.random);
  tp4::seal(room.subspan(clnp_header_size));
  return room.size();
}

// An end system's Hello, with as many addresses as its one-byte length allows.
size_t write_esis(MutableBytes room, Draft& draft) {
  constexpr size_t fixed_size = clnp::fixed_size + 1;
  const size_t count = (std::min<size_t>(room.size(), 254) - fixed_size) / address_field_size;
  const size_t size = fixed_size + count * address_field_size;
  Fields out = Fields(room).u8(clnp::esis_protocol_id).u8(size).u8(1).u8(0).u8(2);
  out.u16(30 + draft.random.below(300)).checksum().u8(count);
  for (size_t i = 1; i <= count; ++i) put_address(out, draft.addresses.source_mac, i);
  clnp::seal(room.first(size));
  return size;
}

// A level 2 LSP, filled with options of the experimental type.
size_t write_isis(MutableBytes room, Draft& draft) {
  Fields out = Fields(room).u8(isis::protocol_id).u8(27).u8(1).u8(0).u8(20).u8(1).u16(0);
  out.u16(0).u16(1200).bytes(draft.addresses.source_mac).u16(0).u32(1 + draft.flow.packets);
  out.checksum().u8(3);
  while (out.rest().size() >= 2) {
    const size_t length = std::min<size_t>(out.rest().size() - 2, 255);
    out.u8(250).u8(length).noise(draft.random, length);
  }
  const size_t size = room.size() - out.rest().size();
  put_be16(&room[isis::length_offset], static_cast<uint16_t>(size));
  isis::seal(room.first(size));
  return size;
}

constexpr auto osi_table = std::to_array<Payload>({
    {"isis", Network::osi, 0, 27, write_isis},
    {"clnp", Network::osi, 0, clnp_header_size + 2, write_clnp},
    {"esis", Network::osi, 0, 19, write_esis},
    {"tp4", Network::osi, 0, clnp_header_size + 9, write_tp4},
});

}  // namespace

std::span<const Payload> osi_payloads() noexcept { return osi_table; }

}  // namespace wiresum::traffic
