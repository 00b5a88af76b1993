#include "framers/serial/aal34.hpp"

#include <algorithm>

namespace wiresum::atm::aal34 {
namespace {

constexpr unsigned begins_bit = 0x8000;
constexpr unsigned ends_bit = 0x4000;
constexpr size_t data_at = 2;
constexpr size_t count_at = 46;
constexpr size_t abort_count = 63;

// A message's header and its trailer are alike: a zero, a tag and a length.
constexpr size_t end_size = 4;
constexpr size_t tag_at = 1;
constexpr size_t length_at = 2;

}  // namespace

std::optional<Segment> parse(Payload payload) noexcept {
  const unsigned word = be16(payload.data());
  const size_t count = payload[count_at] >> 2;
  Segment segment{.begins = (word & begins_bit) != 0,
                  .ends = (word & ends_bit) != 0,
                  .sequence = static_cast<uint8_t>(word >> 10 & 15),
                  .mid = static_cast<uint16_t>(word & 0x3ff)};
  if (count == abort_count && segment.ends && !segment.begins) return segment;
  if (count > segment_size || count < (segment.ends ? end_size : segment_size)) return std::nullopt;
  segment.data = payload.subspan(data_at, count);
  return segment;
}

bool has_message_header(const Segment& segment) noexcept {
  return segment.begins && segment.data[0] == 0;
}

std::optional<Bytes> message_data(Bytes message) noexcept {
  if (message.size() < 2 * end_size) return std::nullopt;
  const Bytes trailer = message.last(end_size);
  const size_t length = be16(&trailer[length_at]);
  if (message[tag_at] != trailer[tag_at] || round_up(length, 4) + 2 * end_size != message.size()) {
    return std::nullopt;
  }
  return message.subspan(end_size, length);
}

void segment(Bytes data, uint8_t tag, const Header& header, std::vector<Cell>& cells) {
  std::vector<uint8_t> message(data.begin(), data.end());
  message.resize(round_up(data.size(), 4) + 2 * end_size);
  std::rotate(message.begin(), message.end() - end_size, message.end());
  for (uint8_t* end : {message.data(), &message[message.size() - end_size]}) {
    end[tag_at] = tag;
    put_be16(end + length_at, static_cast<uint16_t>(data.size()));
  }
  for (size_t at = 0; at < message.size(); at += segment_size) {
    const size_t count = std::min(segment_size, message.size() - at);
    const unsigned type =
        (at == 0 ? begins_bit : 0) | (at + count == message.size() ? ends_bit : 0);
    std::array<uint8_t, payload_size> payload{};
    put_be16(payload.data(), static_cast<uint16_t>(type | (at / segment_size % 16) << 10));
    std::copy_n(&message[at], count, &payload[data_at]);
    payload[count_at] = static_cast<uint8_t>(count << 2);
    seal_crc10(payload);
    cells.push_back(make_cell(header, payload));
  }
}

}  // namespace wiresum::atm::aal34
