// The protocols that use the OSI checksum.
#include "framers/osi/clnp.hpp"
#include "framers/osi/isis.hpp"
#include "framers/osi/tp4.hpp"
#include "framers/routing/ospf_lls.hpp"
#include "inspect/walk/layers.hpp"

namespace wiresum {

void walk_osi(Walk& walk, Unit pdu) {
  constexpr uint8_t inactive_network_layer = 0;
  if (!pdu.has(1)) return walk.skip_short(pdu);
  switch (pdu[0]) {
    case inactive_network_layer: return walk_tp4(walk, pdu.from(1));
    case clnp::esis_protocol_id: return walk.add(Check::esis, clnp::verify(pdu), pdu);
    case clnp::protocol_id: {
      const Verdict verdict = clnp::verify(pdu);
      walk.add(Check::clnp, verdict, pdu);
      if (verdict.status == Status::malformed) return;
      if (const auto data = clnp::payload(pdu)) return walk_tp4(walk, *data);
      return walk.pass_over({Numbering::osi, pdu[0]});
    }
    case isis::protocol_id:
      if (isis::is_lsp(pdu)) return walk.add(Check::isis_lsp, isis::verify(pdu), pdu);
      [[fallthrough]];
    default: return walk.pass_over({Numbering::osi, pdu[0]});
  }
}

void walk_tp4(Walk& walk, Unit data) {
  do {
    const auto tpdu = tp4::parse(data);
    if (!tpdu) return walk.skip(Reason::unknown_protocol);
    walk.add(Check::tp4, tp4::verify(data, *tpdu), data);
    data = data.from(tpdu->size);
  } while (data.size != 0);
}

void walk_ospf_body(Walk& walk, Unit packet) {
  if (const Unit block = ospf_lls::find(packet); block.size != 0)
    return walk.add(Check::ospf_lls, ospf_lls::verify_in(packet, block), block);
  auto [count, lsas] = ospf::lsa_list(packet);
  for (; count != 0; --count) {
    const Verdict verdict = ospf::verify_lsa(lsas);
    walk.add(Check::ospf_lsa, verdict, lsas);
    if (!verdict.has_values()) return;
    lsas = lsas.from(lsas.u16(ospf::lsa_length_offset));
  }
}

}  // namespace wiresum
