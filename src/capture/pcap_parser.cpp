#include "capture/error.hpp"
#include "capture/parser.hpp"
#include "capture/pcap_format.hpp"

namespace wiresum::capture {
namespace {

template <std::endian order>
class PcapParser final : public Parser {
 public:
  explicit PcapParser(const pcap::Variant& variant) noexcept : variant_(variant) {}

  Format format() const noexcept override { return Format::pcap; }

  void parse(Bytes data, uint64_t offset, Parsed& out) override {
    if (offset == 0) {
      if (data.size() < pcap::file_header_size) return;
      read_file_header(data.data());
      out.consumed = pcap::file_header_size;
    }
    const size_t header_size = variant_.record_header_size;
    size_t at = out.consumed;
    uint32_t size = 0;
    for (; data.size() - at >= header_size; at += header_size + size) {
      const uint8_t* record = &data[at];
      size = u32(record + pcap::size_offset);
      uint32_t wire_size = u32(record + pcap::wire_size_offset);
      if (pcap::has_swapped_sizes(minor_version_, size, wire_size)) std::swap(size, wire_size);
      if (size > max_frame_size || size > data.size() - at - header_size) break;
      out.frames.push_back({
          .data = record + header_size,
          .size = size,
          .wire_size = std::max(size, wire_size),
          .number = ++frame_count_,
          .time_ns = uint64_t{u32(record)} * 1'000'000'000 +
                     uint64_t{u32(record + pcap::fraction_offset)} * variant_.nanoseconds_per_tick,
          .link = link_,
          .declared_fcs = declared_fcs_,
      });
    }
    out.consumed = at;
    if (size > max_frame_size) {
      throw FormatError(offset + at, concat("frame ", frame_count_ + 1, " claims ", size,
                                            " bytes, and the limit is ", max_frame_size,
                                            ": the file is damaged from here on"));
    }
  }

 private:
  static uint32_t u32(const uint8_t* at) noexcept { return load<uint32_t>(at, order); }

  void read_file_header(const uint8_t* header) {
    const auto version = load<uint16_t>(header + pcap::version_offset, order);
    if (version != 2) {
      throw FormatError(pcap::version_offset, concat("unknown pcap version ", version));
    }
    minor_version_ = load<uint16_t>(header + pcap::minor_version_offset, order);
    const uint32_t link_field = u32(header + pcap::link_offset);
    link_ = link_type_from_file(static_cast<uint16_t>(link_field));
    declared_fcs_ = pcap::declared_fcs(link_field);
  }

  pcap::Variant variant_;
  uint16_t minor_version_ = pcap::latest_minor_version;
  LinkType link_{};
  uint8_t declared_fcs_ = Frame::fcs_unknown;
};

}  // namespace

std::unique_ptr<Parser> pcap_parser(Bytes start) {
  const auto variant = pcap::variant_of(start);
  if (!variant) return nullptr;
  if (variant->order == std::endian::big) {
    return std::make_unique<PcapParser<std::endian::big>>(*variant);
  }
  return std::make_unique<PcapParser<std::endian::little>>(*variant);
}

}  // namespace wiresum::capture
