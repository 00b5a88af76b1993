#include "traffic/wrapping.hpp"

#include <stdexcept>
#include <string>

#include "framers/link/erf.hpp"

namespace wiresum::traffic {
namespace {

enum class ErfType : uint8_t { hdlc = 1, ethernet = 2, atm_cell = 3, aal5 = 4 };

// `prefix_counts` is whether the prefix was on the wire.
void write_record(ErfType type, Bytes prefix, bool prefix_counts, Bytes body, uint64_t time_ns,
                  std::vector<uint8_t>& record) {
  constexpr uint8_t variable_length = 0x04;
  constexpr uint64_t second = 1'000'000'000;
  const size_t size = round_up(erf::header_size + prefix.size() + body.size(), 8);
  if (size > 0xffff)
    throw std::invalid_argument(
        "an ERF record holds up to 65,510 bytes of Ethernet, 65,512 of HDLC or 65,464 of AAL5 "
        "data");
  record.assign(size, 0);
  const uint64_t fraction = ((time_ns % second << 32) + second - 1) / second;
  store(record.data(), time_ns / second << 32 | fraction, std::endian::little);
  Fields out(MutableBytes{record}.subspan(erf::type_offset));
  out.u8(static_cast<uint8_t>(type)).u8(variable_length).u16(size).u16(0);
  out.u16(body.size() + (prefix_counts ? prefix.size() : 0)).bytes(prefix).bytes(body);
}

}  // namespace

void write_aal5_record(const atm::Header& header, Bytes pdu, uint64_t time_ns,
                       std::vector<uint8_t>& record) {
  const atm::Cell cell = atm::make_cell(header, pdu.first<atm::payload_size>());
  write_record(ErfType::aal5, std::span(cell).first(4), true, pdu, time_ns, record);
}

Frame as_erf(const Frame& frame, std::vector<uint8_t>& record) {
  constexpr std::array<uint8_t, 2> filler{};
  const Bytes bytes = frame.bytes();
  switch (frame.link) {
    case LinkType::erf: return frame;
    case LinkType::ethernet:
      write_record(ErfType::ethernet, filler, false, bytes, frame.time_ns, record);
      break;
    case LinkType::atm_cell:
      write_record(ErfType::atm_cell, bytes.first(4), true, bytes.last(atm::payload_size),
                   frame.time_ns, record);
      break;
    case LinkType::ppp_hdlc:
    case LinkType::cisco_hdlc:
    case LinkType::frame_relay:
      write_record(ErfType::hdlc, {}, false, bytes, frame.time_ns, record);
      break;
    default:
      throw std::invalid_argument("ERF has no record for this link: write pcap or pcapng instead");
  }
  const auto size = static_cast<uint32_t>(record.size());
  return {.data = record.data(),
          .size = size,
          .wire_size = size,
          .number = frame.number,
          .time_ns = frame.time_ns,
          .link = LinkType::erf};
}

LineEncoder::LineEncoder(LineCode code, const Link& link, const LineOptions& options)
    : capture_header_size_(link.capture_header.size()),
      options_(options),
      framer_(stuffing_of(code)) {
  const auto runs_over = [&](const Link& candidate) {
    return code == LineCode::atm_cells ? candidate.type == LinkType::atm_cell
                                       : candidate.framing == Framing::hdlc;
  };
  if (!runs_over(link)) {
    std::string message = std::string(link.name) + " does not run over this stream. These do:";
    for (const Link& other : links()) {
      if (runs_over(other)) (message += ' ') += other.name;
    }
    throw std::invalid_argument(message);
  }
  if (options.scramble && code != LineCode::atm_cells) {
    throw std::invalid_argument("only a stream of ATM cells can be scrambled");
  }
}

void LineEncoder::send(const Frame& frame, std::vector<uint8_t>& line) {
  if (frame.link == LinkType::atm_cell) {
    send_cell(frame.bytes(), line);
    for (size_t i = 0; i < options_.idle; ++i) send_cell(atm::idle_cell(), line);
  } else {
    framer_.send(frame.bytes().subspan(capture_header_size_), line);
    framer_.idle(options_.idle, line);
  }
}

void LineEncoder::send_cell(Bytes cell, std::vector<uint8_t>& line) {
  line.insert(line.end(), cell.begin(), cell.end());
  if (options_.scramble) scrambler_.scramble(std::span(line).last<atm::payload_size>());
}

}  // namespace wiresum::traffic
