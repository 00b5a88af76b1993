#include <algorithm>

#include "capture/error.hpp"
#include "capture/parser.hpp"
#include "capture/pcapng_format.hpp"

namespace wiresum::capture {
namespace {

using namespace pcapng;

constexpr size_t named_interfaces = 256;
constexpr size_t longest_name = 64;

struct Interface {
  LinkType link{};
  uint8_t declared_fcs = Frame::fcs_unknown;
  uint32_t snap_length = 0;
  uint64_t ticks_per_second = 1'000'000;
  uint64_t nanoseconds_per_tick = 1000;  // 0 unless it is a whole number
  uint64_t offset_seconds = 0;

  void set_resolution(uint8_t code) noexcept {
    const bool binary = (code & 0x80) != 0;
    ticks_per_second = 1;
    for (int i = std::min(code & 0x7f, binary ? 63 : 19); i > 0; --i) {
      ticks_per_second *= binary ? 2 : 10;
    }
    nanoseconds_per_tick =
        1'000'000'000 % ticks_per_second == 0 ? 1'000'000'000 / ticks_per_second : 0;
  }

  uint64_t time_ns(uint64_t ticks) const noexcept {
    const uint64_t since_offset =
        nanoseconds_per_tick != 0
            ? ticks * nanoseconds_per_tick
            : static_cast<uint64_t>(__uint128_t{ticks} * 1'000'000'000 / ticks_per_second);
    return since_offset + offset_seconds * 1'000'000'000;
  }
};

void take_flags(uint32_t flags, Frame& frame) noexcept {
  if ((flags & 3) == inbound) frame.flags |= Frame::inbound;
  if ((flags & 3) == outbound) frame.flags |= Frame::outbound;
  if ((flags & checksum_not_ready) != 0) frame.flags |= Frame::checksum_not_ready;
  if ((flags & segmentation_offload) != 0) frame.flags |= Frame::segmentation_offload;
  if (is_from_raw_stream(frame)) return;
  if ((flags & damage_errors) != 0) frame.flags |= Frame::marked_damaged;
  if ((flags & too_short) != 0) frame.flags |= Frame::marked_short;
  if ((flags & too_long) != 0) frame.flags |= Frame::marked_long;
  if ((flags & fcs_size_mask) != 0) {
    frame.declared_fcs = static_cast<uint8_t>((flags & fcs_size_mask) >> fcs_size_shift);
  }
}

class PcapngParser final : public Parser {
 public:
  Format format() const noexcept override { return Format::pcapng; }

  void parse(Bytes data, uint64_t offset, Parsed& out) override {
    while (data.size() - out.consumed >= shortest_block) {
      offset_ = offset + out.consumed;
      const Block block = block_at(&data[out.consumed], order_);
      if (block.type() == section_header && block.u32(body_offset) != byte_order_magic) {
        fail("a section header has no byte-order mark");
      }
      if (block.stated_size() < shortest_block || block.stated_size() > max_block_size) {
        fail(concat("a block claims ", block.stated_size(), " bytes, outside ", shortest_block,
                    " to ", max_block_size));
      }
      if (block.size() > data.size() - out.consumed) return;
      if (block.u32(block.body_end()) != block.stated_size()) {
        fail("the lengths at a block's two ends differ");
      }
      read_block(block, out.frames);
      out.consumed += block.size();
    }
  }

  std::string interface_name(uint32_t interface) const override {
    return interface < names_.size() ? names_[interface] : "";
  }

 private:
  [[noreturn]] void fail(const std::string& what) const {
    throw FormatError(offset_, what + ": the file is damaged from here on");
  }

  void require(const Block& block, size_t size) const {
    if (block.body_end() < size) fail("a block is too short for what it holds");
  }

  void read_block(const Block& block, std::vector<Frame>& frames) {
    switch (block.type()) {
      case section_header: return read_section(block);
      case interface_description: return read_interface(block);
      case enhanced_packet:
      case obsolete_packet: return frames.push_back(read_packet(block));
      case simple_packet: return frames.push_back(read_simple_packet(block));
      default: return;
    }
  }

  void read_section(const Block& block) {
    require(block, section_options_offset);
    if (const uint16_t version = block.u16(section_version_offset); version != 1) {
      throw FormatError(offset_, concat("unknown pcapng version ", version));
    }
    first_interface_ += static_cast<uint32_t>(interfaces_.size());
    interfaces_.clear();
  }

  void read_interface(const Block& block) {
    require(block, interface_options_offset);
    if (interfaces_.size() == max_interfaces) {
      throw FormatError(offset_, concat("more than ", max_interfaces, " interfaces, the limit"));
    }
    Interface interface {
      .link = link_type_from_file(block.u16(body_offset)),
      .snap_length = block.u32(interface_snap_length_offset)
    };
    std::string name;
    block.for_each_option(interface_options_offset, [&](uint16_t code, size_t at, size_t size) {
      const uint8_t* value = block.data + at;
      if (code == if_name)
        name.assign(value, std::find(value, value + std::min(size, longest_name), 0));
      if (code == if_description && interface.link == atm_cell_link &&
          std::ranges::equal(Bytes(value, size), atm_cell_description))
        interface.link = LinkType::atm_cell;
      if (code == if_tsresol && size >= 1) interface.set_resolution(*value);
      if (code == if_fcslen && size >= 1) interface.declared_fcs = fcs_size_from_option(*value);
      if (code == if_tsoffset && size >= 8)
        interface.offset_seconds = load<uint64_t>(value, order_);
    });
    interfaces_.push_back(interface);
    if (names_.size() < named_interfaces) names_.push_back(name);
  }

  const Interface& interface(uint32_t index) const {
    if (index >= interfaces_.size()) {
      fail(concat("frame ", frame_count_ + 1, " is on interface ", index,
                  ", which was never described"));
    }
    return interfaces_[index];
  }

  Frame frame_on(uint32_t index, const Block& block, size_t at, uint32_t size, uint32_t wire_size) {
    const Interface& described = interface(index);
    if (size > max_frame_size || at + size > block.body_end()) {
      fail(concat("frame ", frame_count_ + 1, " claims ", size,
                  " bytes, more than its block or the limit of ", max_frame_size));
    }
    return {.data = block.data + at,
            .size = size,
            .wire_size = std::max(size, wire_size),
            .number = ++frame_count_,
            .interface = first_interface_ + index,
            .link = described.link,
            .declared_fcs = described.declared_fcs};
  }

  Frame read_packet(const Block& block) {
    require(block, packet_data_offset);
    const uint32_t index =
        block.type() == enhanced_packet ? block.u32(body_offset) : block.u16(body_offset);
    Frame frame = frame_on(index, block, packet_data_offset, block.u32(packet_size_offset),
                           block.u32(packet_wire_size_offset));
    frame.time_ns = interfaces_[index].time_ns(uint64_t{block.u32(packet_time_offset)} << 32 |
                                               block.u32(packet_time_offset + 4));
    block.for_each_option(packet_data_offset + round_up(frame.size, 4),
                          [&](uint16_t code, size_t at, size_t size) {
                            if (code == epb_flags && size == 4) take_flags(block.u32(at), frame);
                          });
    return frame;
  }

  Frame read_simple_packet(const Block& block) {
    require(block, simple_data_offset);
    const uint32_t wire_size = block.u32(body_offset);
    const uint32_t snap_length = interface(0).snap_length;
    const uint32_t size = snap_length == 0 ? wire_size : std::min(wire_size, snap_length);
    return frame_on(0, block, simple_data_offset, size, wire_size);
  }

  std::endian order_ = std::endian::little;
  uint64_t offset_ = 0;  // of the block being read
  uint32_t first_interface_ = 0;
  std::vector<Interface> interfaces_;  // of this section
  std::vector<std::string> names_;     // across sections
};

}  // namespace

std::unique_ptr<Parser> pcapng_parser(Bytes start) {
  if (start.size() < 4 || le32(start.data()) != section_header) return nullptr;
  return std::make_unique<PcapngParser>();
}

}  // namespace wiresum::capture
