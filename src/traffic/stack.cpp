#include "traffic/stack.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>
#include <utility>

namespace wiresum::traffic {
namespace {

// Each check's name is accepted too.
constexpr auto aliases = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"eth", "ethernet"},
    {"eth.fcs", "ethernet"},
    {"wlan.fcs", "wlan"},
    {"hdlc", "ppp"},
    {"hdlc.fcs", "ppp"},
    {"cisco-hdlc", "chdlc"},
    {"x25", "lapb"},
    {"atm.hec", "atm"},
    {"aal5.crc", "aal5"},
    {"aal34.crc", "aal34"},
    {"oam.crc", "oam"},
    {"roce.icrc", "roce"},
    {"ospf.lsa", "ospf"},
    {"isis.lsp", "isis"},
});

std::vector<const Payload*> all_payloads() {
  std::vector<const Payload*> all;
  for (const auto table : {ip_payloads(), osi_payloads()}) {
    for (const Payload& payload : table) all.push_back(&payload);
  }
  return all;
}

const Link* link_named(std::string_view name) {
  const auto found = std::ranges::find(links(), name, &Link::name);
  return found == links().end() ? nullptr : &*found;
}

// The name given for each layer, or "".
struct Layers {
  std::string link, network, tunnel, payload;

  void add(std::string name) {
    for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    for (const auto& [alias, meaning] : aliases) {
      if (name == alias) name = meaning;
    }
    std::string& layer = layer_of(name);
    if (!layer.empty()) {
      throw std::invalid_argument(layer + " and " + name + " are the same layer: name only one");
    }
    layer = name;
  }

  std::string& layer_of(const std::string& name) {
    if (link_named(name) != nullptr) return link;
    if (name == "ipv4" || name == "ipv6") return network;
    if (name == "gre" || name == "vxlan" || name == "gtp") return tunnel;
    const auto has_name = [&](const Payload* known) { return known->name == name; };
    if (name == "mix" || std::ranges::any_of(all_payloads(), has_name)) return payload;
    throw std::invalid_argument("unknown protocol '" + name +
                                "'. Join names from these layers with '/':\n" + protocol_names());
  }

  void settle_network(Network version) {
    const std::string name = version == Network::ipv4 ? "ipv4" : "ipv6";
    if (!network.empty() && network != name) {
      throw std::invalid_argument("the protocol is " + network + " but the addresses are " + name);
    }
    network = name;
  }

  bool allow(const Payload& candidate) const {
    if (candidate.network == Network::osi) return network.empty() && tunnel.empty();
    return network != (candidate.network == Network::ipv4 ? "ipv6" : "ipv4");
  }
};

const Link* link_of(const Layers& layers, std::optional<LineCode> line) {
  const bool as_cells = line == LineCode::atm_cells;
  if (as_cells && (layers.link.empty() || layers.link == "aal5")) return link_named("atm");
  if (layers.link.empty()) return link_named(line ? "ppp" : "ethernet");
  return link_named(layers.link);
}

std::vector<PacketKind> kinds_of(const Layers& layers) {
  const Tunnel tunnel = layers.tunnel.empty()    ? Tunnel::none
                        : layers.tunnel == "gre" ? Tunnel::gre
                        : layers.tunnel == "gtp" ? Tunnel::gtp
                                                 : Tunnel::vxlan;
  std::vector<PacketKind> kinds;
  for (const Payload* payload : all_payloads()) {
    if (!layers.allow(*payload)) continue;
    if (payload->name == layers.payload) return {{payload, tunnel}};
    if (layers.payload == "mix" && payload->seal_packet == nullptr)
      kinds.push_back({payload, tunnel});
  }
  if (kinds.empty()) {
    throw std::invalid_argument(layers.payload + " is not sent over " +
                                (layers.network.empty() ? layers.tunnel : layers.network));
  }
  if (tunnel == Tunnel::none) {
    kinds.push_back({kinds[0].payload, Tunnel::gre});
    kinds.push_back({kinds[1].payload, Tunnel::vxlan});
  }
  return kinds;
}

}  // namespace

Stack parse_stack(std::string_view protocol, const Setting& setting) {
  Layers layers;
  for (size_t at = 0; at <= protocol.size();) {
    const size_t end = std::min(protocol.find('/', at), protocol.size());
    layers.add(std::string(protocol.substr(at, end - at)));
    at = end + 1;
  }
  if (setting.network) layers.settle_network(*setting.network);
  const Link* link = link_of(layers, setting.line);
  if (!link->carries_packets && !(layers.network + layers.tunnel + layers.payload).empty()) {
    throw std::invalid_argument(std::string(link->name) + " carries no packets: name it alone");
  }
  if (layers.payload.empty()) layers.payload = "udp";
  return {link, kinds_of(layers)};
}

std::string protocol_names() {
  std::string text = "  link:   ";
  for (const Link& link : links()) (text += ' ') += link.name;
  text += "\n  network: ipv4 ipv6\n  tunnel:  gre vxlan gtp\n  payload:";
  std::string_view last;
  for (const Payload* payload : all_payloads()) {
    if (std::exchange(last, payload->name) != payload->name) (text += ' ') += payload->name;
  }
  return text + " mix";
}

}  // namespace wiresum::traffic
