#include "codes/sum_code.hpp"

#include <wiresum/sums.hpp>

#include <algorithm>
#include <numeric>

#include "codes/bits.hpp"
#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"

namespace wiresum {
namespace {

using SumKind = SumCode::Kind;

constexpr NamedSum sums[] = {
    {SumKind::internet, "internet", 16, "the Internet checksum of RFC 1071",
     "internet-checksum rfc1071"},
    {SumKind::fletcher16, "fletcher16", 16, "Fletcher's two sums modulo 255, the second one first",
     "fletcher"},
    {SumKind::fletcher16_osi, "fletcher16-osi", 16,
     "the two bytes that bring both those sums to 0"},
    {SumKind::fletcher16_mod256, "fletcher16-mod256", 16,
     "the two sums modulo 256, as in u-blox's UBX", "ubx"},
    {SumKind::fletcher32, "fletcher32", 32, "the two sums of little-endian words, modulo 65535"},
    {SumKind::adler32, "adler32", 32, "zlib's checksum, of RFC 1950", "adler"},
    {SumKind::sum8, "sum8", 8, "the sum of the bytes modulo 256", "sum byte-sum"},
    {SumKind::lrc, "lrc", 8, "its negative, as in Modbus ASCII and Intel HEX"},
    {SumKind::sum8_inverted, "sum8-inverted", 8, "its complement, as in S-records"},
    {SumKind::sum16, "sum16", 16, "the sum of the bytes modulo 65536"},
    {SumKind::column_even, "column-even", 8,
     "the even parity of each bit of the bytes: their exclusive or", "xor xor8"},
    {SumKind::column_odd, "column-odd", 8, "its complement"},
};

const NamedSum& named(SumKind kind) noexcept {
  return *std::ranges::find(sums, kind, &NamedSum::kind);
}

// Adds each byte to the first sum, and the first to the second.
template <uint64_t modulus, unsigned half>
uint64_t two_sums(uint64_t both, Bytes bytes) noexcept {
  constexpr size_t run = size_t{1} << 20;  // over which neither overflows
  uint64_t first = both & ((1U << half) - 1);
  uint64_t second = both >> half;
  for (size_t at = 0; at < bytes.size(); at += run) {
    for (const uint8_t byte : bytes.subspan(at, std::min(run, bytes.size() - at))) {
      second += first += byte;
    }
    first %= modulus;
    second %= modulus;
  }
  return second << half | first;
}

// A word joins the second sum byte by byte, so that one which is begun counts as padded.
uint64_t fletcher32(uint64_t both, uint64_t size, Bytes bytes) noexcept {
  constexpr uint32_t modulus = 65535;
  auto first = static_cast<uint32_t>(both & 0xffff);
  auto second = static_cast<uint32_t>(both >> 16);
  for (const uint8_t byte : bytes) {
    const bool begins_word = size++ % 2 == 0;
    const uint32_t value = begins_word ? byte : byte * 256U;
    first = (first + value) % modulus;
    second = (second + (begins_word ? first : value)) % modulus;
  }
  return second << 16 | first;
}

Fletcher as_fletcher(uint64_t sum) {
  return {static_cast<uint8_t>(sum), static_cast<uint8_t>(sum >> 8)};
}

// RFC 905, annex B, for a field at the end: the two bytes that bring both sums to zero.
uint64_t osi_check(uint64_t sum) noexcept {
  const auto [c0, c1] = as_fletcher(sum);
  return (255U - (c0 + c1) % 255U) << 8 | (c1 == 0 ? 255U : c1);
}

std::vector<uint8_t> as_sent(const CrcModel& model, uint64_t crc) {
  std::vector<uint8_t> bytes((model.width + 7) / 8);
  const BitOrder order = model.refin ? BitOrder::lsb_first : BitOrder::msb_first;
  for (unsigned i = 0; i < model.width; ++i) {
    if ((crc >> (model.refout ? i : model.width - 1 - i) & 1) != 0) flip_bit(bytes, i, order);
  }
  return bytes;
}

}  // namespace

std::span<const NamedSum> sum_catalogue() noexcept { return sums; }

unsigned SumCode::width() const noexcept {
  return kind == SumKind::crc ? model.width : named(kind).width;
}

std::endian SumCode::usual_order() const noexcept {
  const bool is_little = kind == SumKind::crc ? model.refout : kind == SumKind::fletcher16_mod256;
  return is_little ? std::endian::little : std::endian::big;
}

std::string SumCode::name() const {
  return kind == SumKind::crc ? crc_name(model) : std::string(named(kind).name);
}

SumCode parse_sum_code(std::string_view text, std::string_view other_codes) {
  const auto is_meant = [key = name_key(text)](std::string_view name) {
    return name_key(name) == key;
  };
  std::string others(other_codes);
  for (const NamedSum& sum : sums) {
    if (is_meant(sum.name) || std::ranges::any_of(split(sum.aliases, " "), is_meant))
      return {sum.kind};
    (others += sum.name) += ", ";
  }
  return {SumKind::crc, parse_crc_model(text, others)};
}

RunningSum::RunningSum(const SumCode& code)
    : code_(code), start_(code.kind == SumKind::adler32 ? 1 : 0) {
  if (code.kind == SumKind::crc) start_ = crc_.emplace(code.model)({});
  restart();
}

void RunningSum::restart() noexcept {
  sum_ = start_;
  size_ = 0;
}

void RunningSum::add(Bytes bytes) noexcept {
  sum_ = extended(sum_, size_, bytes);
  size_ += bytes.size();
}

uint64_t RunningSum::value() const noexcept { return finished(sum_); }

uint64_t RunningSum::value_of(Bytes bytes) const noexcept {
  return finished(extended(start_, 0, bytes));
}

uint64_t RunningSum::extended(uint64_t sum, uint64_t size, Bytes bytes) const noexcept {
  switch (code_.kind) {
    case SumKind::crc: return crc_->extend(sum, bytes);
    case SumKind::internet:
      return internet_combine(static_cast<uint16_t>(sum), internet_sum(bytes), size);
    case SumKind::fletcher16:
    case SumKind::fletcher16_osi: {
      const auto [c0, c1] = fletcher(bytes, as_fletcher(sum));
      return uint64_t{c1} << 8 | c0;
    }
    case SumKind::fletcher16_mod256: return two_sums<256, 8>(sum, bytes);
    case SumKind::fletcher32: return fletcher32(sum, size, bytes);
    case SumKind::adler32: return two_sums<65521, 16>(sum, bytes);
    case SumKind::column_even:
    case SumKind::column_odd:
      return std::accumulate(bytes.begin(), bytes.end(), static_cast<uint8_t>(sum),
                             std::bit_xor<uint8_t>());
    default:
      return std::accumulate(bytes.begin(), bytes.end(), static_cast<uint32_t>(sum)) & 0xffff;
  }
}

uint64_t RunningSum::finished(uint64_t sum) const noexcept {
  switch (code_.kind) {
    case SumKind::internet: return sum ^ 0xffff;
    case SumKind::fletcher16_osi: return osi_check(sum);
    case SumKind::sum8: return sum & 0xff;
    case SumKind::lrc: return -sum & 0xff;
    case SumKind::sum8_inverted:
    case SumKind::column_odd: return ~sum & 0xff;
    default: return sum;
  }
}

std::vector<uint8_t> RunningSum::check_bytes() const {
  if (crc_) return as_sent(code_.model, value());
  const uint64_t check = code_.kind == SumKind::fletcher16 ? osi_check(sum_) : value();
  // RFC 1071, 1: data of odd length is padded, so that the field is a whole word.
  const size_t padding = code_.kind == SumKind::internet ? size_ % 2 : 0;
  std::vector<uint8_t> bytes(padding + code_.field_size());
  store_field(MutableBytes(bytes).subspan(padding), check, code_.usual_order());
  return bytes;
}

}  // namespace wiresum
