#include "traffic/generator.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "framers/link/ethernet.hpp"
#include "framers/link/fcs.hpp"
#include "framers/serial/aal34.hpp"
#include "traffic/wrapping.hpp"

namespace wiresum::traffic {
namespace {

constexpr uint64_t start_ns = 1'704'067'200'000'000'000;  // the first moment of 2024
constexpr size_t interleaved_pdus = 4;
constexpr uint8_t radiotap_has_fcs = 0x10;

void require(bool condition, const std::string& message) {
  if (!condition) throw std::invalid_argument(message);
}

size_t fcs_size_on(const Link& link, const Options& options) noexcept {
  if (link.framing == Framing::hdlc) return hdlc::size_of(options.hdlc_fcs);
  return link.framing == Framing::ieee802 ? ethernet::fcs_size : 0;
}

// An end-to-end F5 loopback cell on its way back (I.610, 10.2.4), which asks for no answer.
atm::Cell loopback_cell(atm::Header header, Random& random) {
  std::array<uint8_t, atm::payload_size> payload;
  payload.fill(0x6a);
  std::ranges::fill(Fields(payload).u8(0x18).u8(0).noise(random, 4).rest().first(16), 0xff);
  payload[46] = 0;
  atm::seal_crc10(payload);
  header.pti = 5;
  return atm::make_cell(header, payload);
}

}  // namespace

Generator::Generator(const Options& options) : Generator(options, parse_stack(options.protocol)) {}

Generator::Generator(Options options, const Stack& stack)
    : options_(std::move(options)),
      link_(*stack.link),
      fcs_size_(fcs_size_on(link_, options_)),
      random_(options_.seed) {
  require(options_.size <= max_size, "the size can be at most " + std::to_string(max_size));
  require(options_.flows >= 1 && options_.flows <= max_flows,
          "there can be 1 to " + std::to_string(max_flows) + " flows");
  require(options_.frames_per_second >= 0.001, "the rate must be at least 0.001 frames a second");
  require(fcs_size_ > 0 || options_.fcs == FcsForm::declared,
          "ATM has no FCS to leave off or undeclared");

  const size_t shortest_frame =
      link_.type == LinkType::ethernet ? ethernet::padded_size + ethernet::fcs_size : 0;
  size_t smallest = max_size;
  for (const PacketKind& kind : stack.kinds) {
    const size_t header_size = link_.header_size(kind.payload->network);
    const size_t min_size = std::max(header_size + kind.min_size() + fcs_size_, shortest_frame);
    smallest = std::min(smallest, min_size);
    if (options_.size == imix || options_.size >= min_size) {
      plans_.push_back({kind, header_size, min_size});
    }
  }
  require(!plans_.empty(), "this protocol needs a size of at least " + std::to_string(smallest));

  flows_.resize(options_.flows);
  for (size_t i = 0; i < flows_.size(); ++i) flows_[i].index = static_cast<uint16_t>(i);
  buffer_.assign(link_.capture_header.begin(), link_.capture_header.end());
  if (link_.type == LinkType::radiotap && options_.fcs == FcsForm::declared) {
    buffer_.back() = radiotap_has_fcs;
  }
  buffer_.resize(buffer_.size() + std::max<size_t>(options_.size, imix_.back()));
}

std::optional<Frame> Generator::next() {
  if (packets_ == options_.count && cells_sent_ == cells_.size()) return std::nullopt;
  ++frames_;
  if (fcs_size_ > 0) return next_on_a_framed_link();
  return link_.framing == Framing::aal5_pdus ? next_aal5_record() : next_cell();
}

size_t Generator::next_size() noexcept {
  if (options_.size != imix) return options_.size;
  const size_t turn = packets_ % imix_.size();
  std::swap(imix_[turn], imix_[turn + random_.below(imix_.size() - turn)]);
  return imix_[turn];
}

// The link's header, the packet, zeros where a protocol cannot fill the size, and room for an FCS.
MutableBytes Generator::write_packet() noexcept {
  const Plan& plan = plans_[packets_ % plans_.size()];
  const size_t size = std::max(next_size(), plan.min_size);
  const MutableBytes frame = std::span(buffer_).subspan(link_.capture_header.size(), size);
  const MutableBytes room = frame.first(size - fcs_size_).subspan(plan.header_size);

  Draft draft{options_.addresses, flows_[packets_++ % flows_.size()], random_};
  size_t used = room.size();
  if (link_.carries_packets) {
    used = plan.kind.write(room, draft);
  } else {
    random_.fill(room);
  }
  std::ranges::fill(room.subspan(used), 0);
  Fields header(frame);
  link_.write_header(header, plan.kind.payload->network, used, draft);
  ++draft.flow.packets;
  return frame;
}

Frame Generator::next_on_a_framed_link() noexcept {
  const MutableBytes packet = write_packet();
  fcs::seal(packet, fcs_size_);
  const size_t left_off = options_.fcs == FcsForm::none ? fcs_size_ : 0;
  Frame frame = frame_of({buffer_.data(), link_.capture_header.size() + packet.size() - left_off});
  if (options_.fcs == FcsForm::declared) frame.declared_fcs = static_cast<uint8_t>(fcs_size_);
  return frame;
}

Frame Generator::next_aal5_record() {
  atm::Header header = next_circuit();
  header.pti = 1;
  write_aal5_record(header, atm::aal5_seal(write_packet()), time_ns(), record_);
  return frame_of(record_);
}

Frame Generator::next_cell() {
  if (cells_sent_ == cells_.size()) queue_cells();
  return frame_of(cells_[cells_sent_++]);
}

// A few PDUs, each on a circuit of its own, take turns cell by cell.
void Generator::queue_cells() {
  std::vector<std::vector<atm::Cell>> pdus(
      std::min<uint64_t>({interleaved_pdus, flows_.size(), options_.count - packets_}));
  size_t longest = 0;
  for (std::vector<atm::Cell>& cells : pdus) {
    const atm::Header header = next_circuit();
    if (link_.framing == Framing::oam_cells) {
      ++packets_;
      cells.push_back(loopback_cell(header, random_));
    } else if (link_.framing == Framing::aal34_cells) {
      const auto tag = static_cast<uint8_t>(packets_ / flows_.size());
      atm::aal34::segment(write_packet(), tag, header, cells);
    } else {
      atm::aal5_segment(atm::aal5_seal(write_packet()), header, cells);
    }
    longest = std::max(longest, cells.size());
  }
  cells_.clear();
  cells_sent_ = 0;
  for (size_t turn = 0; turn < longest; ++turn) {
    for (const std::vector<atm::Cell>& cells : pdus) {
      if (turn < cells.size()) cells_.push_back(cells[turn]);
    }
  }
}

// VCIs below 32 are reserved.
atm::Header Generator::next_circuit() const noexcept {
  return {.vpi = 1, .vci = static_cast<uint16_t>(32 + packets_ % flows_.size())};
}

uint64_t Generator::time_ns() const noexcept {
  const double elapsed = static_cast<double>(frames_ - 1) * 1e9 / options_.frames_per_second;
  return start_ns + static_cast<uint64_t>(std::min(elapsed, 2e18));  // pcap's seconds end in 2106
}

Frame Generator::frame_of(Bytes bytes) const noexcept {
  const auto size = static_cast<uint32_t>(bytes.size());
  return {.data = bytes.data(),
          .size = size,
          .wire_size = size,
          .number = frames_,
          .time_ns = time_ns(),
          .link = link_.type};
}

}  // namespace wiresum::traffic
