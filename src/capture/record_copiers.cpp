#include "capture/record_copiers.hpp"

#include <stdexcept>

#include "capture/pcap_format.hpp"
#include "capture/pcapng_format.hpp"
#include "framers/link/erf.hpp"
#include "framers/link/ethernet.hpp"

namespace wiresum::capture {
namespace {

// Builds a batch's copy out of stretches of the original and of new bytes.
class Splice {
 public:
  Splice(const Batch& batch, std::vector<uint8_t>& buffer) noexcept
      : original_(batch.raw), next_(batch.raw.data()), buffer_(buffer) {}

  // Copies up to `begin` and passes over the original from there to `end`.
  std::vector<uint8_t>& replace(const uint8_t* begin, const uint8_t* end) {
    append(buffer_, {next_, begin});
    next_ = end;
    return buffer_;
  }

  // Copies up to the end of `size` bytes at `begin`, and gives their copy to be changed.
  uint8_t* amend(const uint8_t* begin, size_t size) {
    replace(begin + size, begin + size);
    return &buffer_[buffer_.size() - size];
  }

  void finish() {
    const uint8_t* end = original_.data() + original_.size();
    replace(end, end);
  }

 private:
  Bytes original_;
  const uint8_t* next_;
  std::vector<uint8_t>& buffer_;
};

template <typename Visit>
void for_each_replaced(const Batch& batch, const Replacements& replacements, Visit visit) {
  if (batch.frames.empty()) return;
  for (const auto& [number, replacement] : replacements) {
    if (number > batch.frames.back().number) break;
    visit(batch.frames[number - batch.frames.front().number], replacement);
  }
}

// Readers cut a frame to the snap length, so it must make room for the FCS and the padding.
uint32_t snap_length_with_fcs(uint32_t snap_length, uint8_t before, uint8_t after) noexcept {
  constexpr uint32_t as_good_as_none = 262144;
  if (snap_length == 0 || snap_length >= as_good_as_none || after == 0 || before == after) {
    return snap_length;
  }
  return std::max<uint32_t>(snap_length, ethernet::padded_size) + after;
}

class PcapCopier final : public RecordCopier {
 public:
  explicit PcapCopier(const RewriteOptions& options) noexcept : fcs_(options.ethernet_fcs) {}

  void copy(const Batch& batch, const Replacements& replacements,
            std::vector<uint8_t>& buffer) override {
    Splice splice(batch, buffer);
    if (!variant_ && !batch.raw.empty()) {
      variant_ = pcap::variant_of(batch.raw);
      minor_version_ = load<uint16_t>(&batch.raw[pcap::minor_version_offset], variant_->order);
      if (fcs_) declare_fcs(splice.amend(batch.raw.data(), pcap::file_header_size));
    }
    for_each_replaced(batch, replacements, [&](const Frame& frame, const Replacement& replacement) {
      const auto size = static_cast<uint32_t>(replacement.bytes.size());
      if (size != frame.size || replacement.wire_size != frame.wire_size) {
        const size_t header_size = variant_->record_header_size;
        uint8_t* header = splice.amend(frame.data - header_size, header_size);
        const bool swapped = pcap::has_swapped_sizes(minor_version_, size, replacement.wire_size);
        store(header + pcap::size_offset, swapped ? replacement.wire_size : size, variant_->order);
        store(header + pcap::wire_size_offset, swapped ? size : replacement.wire_size,
              variant_->order);
      }
      append(splice.replace(frame.data, frame.data + frame.size), replacement.bytes);
    });
    splice.finish();
  }

 private:
  void declare_fcs(uint8_t* header) const noexcept {
    const std::endian order = variant_->order;
    const auto link_field = load<uint32_t>(header + pcap::link_offset, order);
    if (static_cast<LinkType>(link_field) != LinkType::ethernet) return;
    const auto snap_length = load<uint32_t>(header + pcap::snap_length_offset, order);
    store(header + pcap::snap_length_offset,
          snap_length_with_fcs(snap_length, pcap::declared_fcs(link_field), *fcs_), order);
    store(header + pcap::link_offset, pcap::link_field(LinkType::ethernet, *fcs_), order);
  }

  std::optional<uint8_t> fcs_;
  std::optional<pcap::Variant> variant_;
  uint16_t minor_version_ = 0;
};

class ErfCopier final : public RecordCopier {
 public:
  void copy(const Batch& batch, const Replacements& replacements,
            std::vector<uint8_t>& buffer) override {
    Splice splice(batch, buffer);
    for_each_replaced(batch, replacements, [&](const Frame& frame, const Replacement& replacement) {
      const size_t size = replacement.bytes.size();
      if (size < erf::header_size || size > 0xffff) {
        throw std::runtime_error("frame " + std::to_string(frame.number) +
                                 " no longer fits an ERF record");
      }
      std::vector<uint8_t>& out = splice.replace(frame.data, frame.data + frame.size);
      append(out, replacement.bytes);
      put_be16(&out[out.size() - size + erf::record_length_offset], static_cast<uint16_t>(size));
    });
    splice.finish();
  }
};

class PcapngCopier final : public RecordCopier {
 public:
  explicit PcapngCopier(const RewriteOptions& options) noexcept
      : fcs_(options.ethernet_fcs), resizes_(options.resizes || fcs_) {}

  void copy(const Batch& batch, const Replacements& replacements,
            std::vector<uint8_t>& buffer) override {
    Splice splice(batch, buffer);
    auto frame = batch.frames.begin();
    auto next = replacements.begin();
    for (size_t at = 0; at < batch.raw.size();) {
      const Block block = pcapng::block_at(&batch.raw[at], order_);
      at += block.size();
      if (block.type() == pcapng::section_header) {
        snap_lengths_.clear();
        if (resizes_)
          std::fill_n(splice.amend(block.data + pcapng::section_length_offset, 8), 8, 0xff);
      } else if (block.type() == pcapng::interface_description) {
        copy_interface(block, splice);
      } else if (block.holds_packet()) {
        if (next != replacements.end() && next->number == frame->number) {
          copy_packet(block, *frame, next->replacement.bytes, next->replacement.wire_size, splice);
          ++next;
        } else if (fcs_ && frame->link == LinkType::ethernet) {
          copy_packet(block, *frame, frame->bytes(), frame->wire_size, splice);
        }
        ++frame;
      }
    }
    splice.finish();
  }

 private:
  using Block = pcapng::Block;

  static Bytes part(const Block& block, size_t begin, size_t end) noexcept {
    return {block.data + begin, block.data + end};
  }

  void copy_interface(const Block& block, Splice& splice) {
    using namespace pcapng;
    snap_lengths_.push_back(block.u32(interface_snap_length_offset));
    if (!fcs_ || static_cast<LinkType>(block.u16(body_offset)) != LinkType::ethernet) return;
    uint8_t before = Frame::fcs_unknown;
    block.for_each_option(interface_options_offset, [&](uint16_t code, size_t at, size_t size) {
      if (code == if_fcslen && size >= 1) before = fcs_size_from_option(block.data[at]);
    });
    if (before == *fcs_) return;

    snap_lengths_.back() = snap_length_with_fcs(snap_lengths_.back(), before, *fcs_);
    BlockBuilder copy(splice.replace(block.data, block.data + block.size()), block.type(), order_);
    copy.put_padded(part(block, body_offset, interface_snap_length_offset));
    copy.put(snap_lengths_.back());
    block.for_each_option(interface_options_offset, [&](uint16_t code, size_t at, size_t size) {
      if (code != if_fcslen) copy.put_option(code, part(block, at, at + size));
    });
    copy.put_fcs_option(*fcs_);
    copy.put_option(end_of_options, {});
    copy.finish();
  }

  void copy_packet(const Block& block, const Frame& frame, Bytes bytes, uint32_t wire_size,
                   Splice& splice) {
    using namespace pcapng;
    const auto size = static_cast<uint32_t>(bytes.size());
    const bool simple = block.type() == simple_packet;
    // A simple packet has no captured length but the one that the snap length implies.
    const uint32_t snap_length = snap_lengths_.front() == 0 ? wire_size : snap_lengths_.front();
    const bool can_stay = !simple || size == std::min(wire_size, snap_length);
    const size_t options_offset =
        simple ? block.body_end() : packet_data_offset + round_up(frame.size, 4);
    const size_t options_size = block.body_end() - options_offset;

    uint8_t* options = nullptr;
    if (size == frame.size && wire_size == frame.wire_size && can_stay) {
      uint8_t* copy = splice.amend(block.data, block.size());
      std::ranges::copy(bytes, copy + (frame.data - block.data));
      options = copy + options_offset;
    } else {
      std::vector<uint8_t>& out = splice.replace(block.data, block.data + block.size());
      BlockBuilder copy(out, can_stay ? block.type() : enhanced_packet, order_);
      constexpr uint8_t no_interface_or_time[packet_size_offset - body_offset] = {};
      if (!simple || !can_stay) {
        copy.put_padded(simple ? no_interface_or_time
                               : part(block, body_offset, packet_size_offset));
        copy.put(size);
      }
      copy.put(wire_size);
      copy.put_padded(bytes);
      copy.put_padded(part(block, options_offset, block.body_end()));
      copy.finish();
      options = &out[out.size() - 4 - options_size];
    }
    if (!fcs_ || frame.link != LinkType::ethernet) return;
    block.for_each_option(options_offset, [&](uint16_t code, size_t at, size_t option_size) {
      if (code != epb_flags || option_size != 4 || (block.u32(at) & fcs_size_mask) == 0) return;
      const uint32_t flags = (block.u32(at) & ~fcs_size_mask) | uint32_t{*fcs_} << fcs_size_shift;
      store(options + (at - options_offset), flags, order_);
    });
  }

  std::optional<uint8_t> fcs_;
  bool resizes_;
  std::endian order_ = std::endian::little;
  std::vector<uint32_t> snap_lengths_;  // as written, in this section
};

}  // namespace

std::unique_ptr<RecordCopier> RecordCopier::for_format(Format format,
                                                       const RewriteOptions& options) {
  switch (format) {
    case Format::pcap: return std::make_unique<PcapCopier>(options);
    case Format::pcapng: return std::make_unique<PcapngCopier>(options);
    case Format::erf: return std::make_unique<ErfCopier>();
    case Format::stream: break;
  }
  throw std::invalid_argument("a raw stream has no records to rewrite");
}

}  // namespace wiresum::capture
