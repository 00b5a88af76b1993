#include "capture/filter.hpp"

#include <fmt/format.h>
#include <pcap/pcap.h>

#include <stdexcept>

#include "inspect/walk/link.hpp"

namespace wiresum::capture {
namespace {

// libpcap's own numbers differ from those in files for a few link types.
int dlt_of(LinkType link) noexcept {
  switch (link) {
    case LinkType::raw_ip:
    case LinkType::raw_ip_old:
    case LinkType::raw_ip_openbsd: return DLT_RAW;
    case LinkType::atm_rfc1483: return DLT_ATM_RFC1483;
    case LinkType::atm_clip:
    case LinkType::atm_clip_old: return DLT_ATM_CLIP;
    case LinkType::hdlc_line: return DLT_PPP_SERIAL;
    default: return static_cast<int>(link);
  }
}

// Null, with the reason in `error`, if it does not compile.
std::shared_ptr<bpf_program> compile(const std::string& expression, LinkType link,
                                     std::string& error) {
  const std::unique_ptr<pcap_t, decltype(&pcap_close)> handle(pcap_open_dead(dlt_of(link), 262144),
                                                              pcap_close);
  if (!handle) throw std::bad_alloc();
  std::shared_ptr<bpf_program> program(new bpf_program{}, [](bpf_program* owned) {
    pcap_freecode(owned);
    delete owned;
  });
  // Unoptimised, an expression that no frame of this link type can match is not an error.
  if (pcap_compile(handle.get(), program.get(), expression.c_str(), 0, PCAP_NETMASK_UNKNOWN) == 0) {
    return program;
  }
  error = pcap_geterr(handle.get());
  return nullptr;
}

// libpcap cannot see past these headers, so it is shown the frame inside.
Frame visible_part(const Frame& frame) noexcept {
  constexpr LinkType opaque[] = {LinkType::erf, LinkType::mpacket, LinkType::nflog, LinkType::pktap,
                                 LinkType::apple_private};
  const bool has_preamble =
      frame.link == LinkType::ethernet && mpacket::left_in_size(Unit::of(frame.bytes())) != 0;
  if (!has_preamble && std::ranges::count(opaque, frame.link) == 0) return frame;
  const LinkFrame link = unwrap(frame);
  Frame inner{link.unit.data, static_cast<uint32_t>(link.unit.captured),
              static_cast<uint32_t>(link.unit.size)};
  if (link.medium == Medium::some_hdlc) {
    inner.link = link.unit.has(1) && link.unit[0] == 0xff ? LinkType::ppp : LinkType::cisco_hdlc;
  } else if (link.medium == Medium::ip) {
    inner.link = LinkType::raw_ip;
  } else if (link.medium == Medium::no_packet) {
    inner.size = 0;
  } else if (link.medium == Medium::loopback) {
    inner.link = LinkType::null;
  } else if (link.medium != Medium::ethernet && link.medium != Medium::mpacket) {
    return frame;
  }
  return inner;
}

}  // namespace

Filter::Filter(std::string expression) : expression_(std::move(expression)) {
  std::string error;
  for (const LinkType link :
       {LinkType::radiotap, LinkType::sll, LinkType::mtp2, LinkType::sun_atm, LinkType::ethernet}) {
    if (compile(expression_, link, error)) return;
  }
  throw BadFilter(fmt::format("--filter '{}': {}", expression_, error));
}

const Filter::Program& Filter::program_for(LinkType link) {
  Program& program = programs_[link];
  std::string error;
  if (!program) program = compile(expression_, link, error);
  if (program) return program;
  throw BadFilter(fmt::format("--filter '{}' cannot be applied to link type {}: {}", expression_,
                              static_cast<unsigned>(link), error));
}

bool Filter::matches(const Frame& frame) {
  const Frame visible = visible_part(frame);
  const pcap_pkthdr header{.caplen = visible.size, .len = visible.wire_size};
  return pcap_offline_filter(program_for(visible.link).get(), &header, visible.data) != 0;
}

void Filter::mark(std::span<Frame> frames) {
  for (Frame& frame : frames) {
    if (!matches(frame)) frame.flags |= Frame::unselected;
  }
}

}  // namespace wiresum::capture
