#include <array>

#include "capture/error.hpp"
#include "capture/parser.hpp"
#include "framers/link/erf.hpp"

namespace wiresum::capture {
namespace {

size_t record_size(const uint8_t* record) noexcept {
  return be16(record + erf::record_length_offset);
}

unsigned type_of(const uint8_t* record) noexcept {
  return record[erf::type_offset] & ~unsigned{erf::more_extensions};
}

bool is_sound_header(const uint8_t* record) noexcept {
  return type_of(record) >= 1 && type_of(record) <= erf::pad_type &&
         record_size(record) >= erf::header_size;
}

// The first records must be sound, follow on from each other and lie within a year.
bool looks_like_erf(Bytes start) noexcept {
  constexpr int64_t year = 366 * 24 * 3600;
  constexpr size_t enough = 4;
  size_t at = 0;
  size_t headers = 0;
  int64_t first_second = 0;
  for (; headers < enough && at + erf::header_size <= start.size(); ++headers) {
    const uint8_t* record = &start[at];
    const int64_t second = le32(record + 4);  // 0 in padding
    if (first_second == 0) first_second = second;
    if (!is_sound_header(record) || (second != 0 && std::abs(second - first_second) > year)) {
      return false;
    }
    at += record_size(record);
  }
  return headers >= 2 || (headers == 1 && at == start.size());
}

class ErfParser final : public Parser {
 public:
  Format format() const noexcept override { return Format::erf; }

  void parse(Bytes data, uint64_t offset, Parsed& out) override {
    while (data.size() - out.consumed >= erf::header_size) {
      const uint8_t* record = &data[out.consumed];
      if (!is_sound_header(record)) {
        throw FormatError(
            offset + out.consumed,
            concat("record ", frame_count_ + 1,
                   " has an impossible type or length: the file is damaged from here on"));
      }
      const auto size = static_cast<uint32_t>(record_size(record));
      if (size > data.size() - out.consumed) return;
      out.consumed += size;
      if (type_of(record) == erf::pad_type) continue;
      if (type_of(record) == erf::provenance_type) read_provenance({record, size, size});
      // Seconds in 32.32 fixed point.
      const uint64_t time_ns = uint64_t{le32(record + 4)} * 1'000'000'000 +
                               ((uint64_t{le32(record)} * 1'000'000'000 + (1U << 31)) >> 32);
      out.frames.push_back({record, size, size, ++frame_count_, time_ns, 0, LinkType::erf,
                            declared_fcs_[record[erf::flags_offset] & erf::port_mask]});
    }
  }

 private:
  // Tags of a type, a length and a padded value, in sections. A port's section, numbered from 1,
  // overrules the capture card's.
  void read_provenance(Unit record) noexcept {
    enum : uint16_t { fcs_bits = 8, first_section = 0xff00, card = 0xff02, port = 0xff03 };
    uint16_t section = 0;
    size_t number = 0;
    for (Unit tag = erf::body(record); tag.has(8); tag = tag.from(4 + round_up(tag.u16(2), 4))) {
      if (tag.u16(0) >= first_section) {
        section = tag.u16(0);
        number = tag.u16(4);
      }
      if (tag.u16(0) != fcs_bits || tag.u16(2) != 4 || tag.u32(4) > 32) continue;
      for (size_t i = 0; i < declared_fcs_.size(); ++i) {
        const bool is_own = section == port && number == i + 1;
        if (is_own || (section == card && !has_own_declaration_[i])) {
          declared_fcs_[i] = static_cast<uint8_t>(tag.u32(4) / 8);
          has_own_declaration_[i] = is_own;
        }
      }
    }
  }

  static constexpr uint8_t unsaid = Frame::fcs_unknown;
  std::array<uint8_t, 4> declared_fcs_{unsaid, unsaid, unsaid, unsaid};  // by port
  std::array<bool, 4> has_own_declaration_{};
};

}  // namespace

std::unique_ptr<Parser> erf_parser(Bytes start) {
  return looks_like_erf(start) ? std::make_unique<ErfParser>() : nullptr;
}

}  // namespace wiresum::capture
