#include "capture/relabel.hpp"

#include <pcap/pcap.h>

#include <charconv>
#include <stdexcept>

#include "capture/parser.hpp"
#include "inspect/walk/link.hpp"

namespace wiresum::capture {
namespace {

constexpr std::pair<std::string_view, LinkType> link_names[] = {
    {"ethernet", LinkType::ethernet},
    {"ip", LinkType::raw_ip},
    {"wlan", LinkType::wlan},
    {"radiotap", LinkType::radiotap},
    {"sll", LinkType::sll},
    {"sll2", LinkType::sll2},
    {"ppp", LinkType::ppp},
    {"cisco-hdlc", LinkType::cisco_hdlc},
    {"frame-relay", LinkType::frame_relay},
    {"hdlc", LinkType::hdlc_line},
    {"atm", LinkType::atm_cell},
    {"mpacket", LinkType::mpacket},
    {"wpan", LinkType::wpan},
};

}  // namespace

Frame Relabel::apply(Frame frame) const noexcept {
  frame.data += skipped(frame.size);
  frame.size -= skipped(frame.size);
  frame.wire_size -= skipped(frame.wire_size);
  frame.link = link.value_or(frame.link);
  // A raw stream gives the hardware's marks another meaning.
  if (is_from_raw_stream(frame)) frame.flags &= Frame::marked_short - 1;
  return frame;
}

LinkType link_named(const std::string& name) {
  std::string known;
  for (const auto& [word, link] : link_names) {
    if (strcasecmp(name.c_str(), std::string(word).c_str()) == 0) return link;
    (known += ' ') += word;
  }
  int number = pcap_datalink_name_to_val(name.c_str());
  if (number < 0) {
    const char* const end = name.data() + name.size();
    if (std::from_chars(name.data(), end, number).ptr != end) number = -1;
  }
  const LinkType link = link_type_from_file(static_cast<uint16_t>(number));
  if (number >= 0 && number <= UINT16_MAX && is_readable(link)) return link;
  throw std::invalid_argument(
      "--link " + name +
      " is no link type that wiresum reads. Give libpcap's name or number for one, or one of:" +
      known);
}

std::string link_name(LinkType link) {
  for (const auto& [word, named] : link_names) {
    if (named == link) return std::string(word);
  }
  return std::to_string(static_cast<unsigned>(link));
}

}  // namespace wiresum::capture
