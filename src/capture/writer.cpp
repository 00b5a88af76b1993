#include "capture/writer.hpp"

#include "capture/parser.hpp"
#include "capture/pcap_format.hpp"
#include "capture/pcapng_format.hpp"

namespace wiresum::capture {
namespace {

using namespace pcapng;

constexpr uint32_t usual_snap_length = 262144;

Bytes bytes_of(std::string_view text) noexcept {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

// The nearest link types that a file can name.
LinkType link_for_file(LinkType link) noexcept {
  if (link == LinkType::atm_cell) return atm_cell_link;
  return link == LinkType::hdlc_line ? LinkType::ppp_hdlc : link;
}

uint32_t packet_flags(const Frame& frame) noexcept {
  const auto bit_if = [&](Frame::Flag flag, uint32_t bit) {
    return (frame.flags & flag) != 0 ? bit : 0;
  };
  const uint32_t fcs_size = frame.declared_fcs == Frame::fcs_unknown ? 0 : frame.declared_fcs;
  const uint32_t marks = bit_if(Frame::marked_damaged, crc_error) |
                         bit_if(Frame::marked_short, too_short) |
                         bit_if(Frame::marked_long, too_long);
  return (is_from_raw_stream(frame) ? 0 : marks) | bit_if(Frame::inbound, inbound) |
         bit_if(Frame::outbound, outbound) | bit_if(Frame::checksum_not_ready, checksum_not_ready) |
         bit_if(Frame::segmentation_offload, segmentation_offload) |
         (fcs_size << fcs_size_shift & fcs_size_mask);
}

void put_section_header(std::vector<uint8_t>& out) {
  BlockBuilder block(out, section_header);
  block.put(byte_order_magic);
  block.put(uint16_t{1});
  block.put(uint16_t{0});
  block.put(~uint64_t{0});  // its length is not given
  block.put_option(shb_userappl, bytes_of("wiresum"));
  block.put_option(end_of_options, {});
  block.finish();
}

}  // namespace

PcapWriter::PcapWriter(OutputFile& file, LinkType link, uint8_t fcs_size) : file_(file) {
  file_.refuse_terminal();
  uint8_t header[pcap::file_header_size] = {};
  put_le32(header, pcap::nanosecond_magic);
  put_le16(header + pcap::version_offset, 2);
  put_le16(header + pcap::minor_version_offset, pcap::latest_minor_version);
  put_le32(header + pcap::snap_length_offset, usual_snap_length);
  put_le32(header + pcap::link_offset, pcap::link_field(link_for_file(link), fcs_size));
  file_.write(Bytes(header));
}

void PcapWriter::write(const Frame& frame) {
  uint8_t header[pcap::record_header_size];
  put_le32(header, static_cast<uint32_t>(frame.time_ns / 1'000'000'000));
  put_le32(header + pcap::fraction_offset, static_cast<uint32_t>(frame.time_ns % 1'000'000'000));
  put_le32(header + pcap::size_offset, frame.size);
  put_le32(header + pcap::wire_size_offset, std::max(frame.size, frame.wire_size));
  file_.write(Bytes(header));
  file_.write(frame.bytes());
}

PcapngWriter::PcapngWriter(OutputFile& file) : file_(file) {
  file_.refuse_terminal();
  put_section_header(block_);
}

uint32_t PcapngWriter::interface_of(const Frame& frame) {
  const std::tuple key(frame.interface, frame.link, frame.declared_fcs);
  if (const auto found = interfaces_.find(key); found != interfaces_.end()) return found->second;
  if (interfaces_.size() == max_interfaces) {
    put_section_header(block_);
    interfaces_.clear();
  }
  constexpr uint8_t nanoseconds = 9;
  BlockBuilder block(block_, interface_description);
  block.put(static_cast<uint16_t>(link_for_file(frame.link)));
  block.put(uint16_t{0});
  block.put(uint32_t{0});  // no snap length
  if (frame.link == LinkType::atm_cell)
    block.put_option(if_description, bytes_of(atm_cell_description));
  block.put_option(if_tsresol, {&nanoseconds, 1});
  if (frame.declared_fcs != Frame::fcs_unknown) block.put_fcs_option(frame.declared_fcs);
  block.put_option(end_of_options, {});
  block.finish();
  return interfaces_.emplace(key, static_cast<uint32_t>(interfaces_.size())).first->second;
}

void PcapngWriter::write(const Frame& frame, std::string_view text) {
  const uint32_t interface = interface_of(frame);
  BlockBuilder block(block_, enhanced_packet);
  block.put(interface);
  block.put(static_cast<uint32_t>(frame.time_ns >> 32));
  block.put(static_cast<uint32_t>(frame.time_ns));
  block.put(frame.size);
  block.put(std::max(frame.size, frame.wire_size));
  block.put_padded(frame.bytes());
  uint8_t flags[4];
  put_le32(flags, packet_flags(frame));
  if (!text.empty()) block.put_option(comment, bytes_of(text));
  if (le32(flags) != 0) block.put_option(epb_flags, flags);
  if (!text.empty() || le32(flags) != 0) block.put_option(end_of_options, {});
  block.finish();
  file_.write(Bytes(block_));
  block_.clear();
}

void PcapngWriter::finish() {
  if (interfaces_.empty()) interface_of(Frame{});
  file_.write(Bytes(block_));
  block_.clear();
}

}  // namespace wiresum::capture
