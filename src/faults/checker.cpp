#include "faults/checker.hpp"

#include <wiresum/atm.hpp>
#include <wiresum/sums.hpp>

#include <array>
#include <bit>

#include "codes/crc_names.hpp"
#include "codes/polynomial.hpp"
#include "codes/spelling.hpp"
#include "codes/working.hpp"

namespace wiresum {
namespace {

using MeasuredKind = MeasuredCode::Kind;
using Flips = std::span<const uint32_t>;

// A decoder that mends one bit is right only if just one was wrong.
Fate decoded_fate(bool looks_clean, bool looks_like_one_error, Flips flips) {
  if (looks_clean) return Fate::undetected;
  if (!looks_like_one_error) return Fate::detected;
  return flips.size() == 1 ? Fate::corrected : Fate::miscorrected;
}

class SumChecker : public Checker {
 public:
  explicit SumChecker(const SumCode& code) : code_(code), sum_(code) {}

  void send(Bytes data, std::vector<uint8_t>& word) override {
    const auto check = check_bytes(data);
    word.assign(data.begin(), data.end());
    word.insert(word.end(), check.begin(), check.end());
  }

  Fate receive(Bytes word, Bytes /*sent*/, uint32_t /*word_bits*/) override {
    return accepts(word) ? Fate::undetected : Fate::detected;
  }

  Fate judge(Flips flips, uint32_t word_bits) override {
    return syndrome(flips, word_bits) == 0 ? Fate::undetected : Fate::detected;
  }

 protected:
  uint64_t syndrome(Flips flips, uint32_t word_bits) {
    if (powers_.size() < word_bits) {
      powers_ = Generator{code_.model.width, code_.model.poly}.powers_of_x(word_bits);
    }
    uint64_t sum = 0;
    for (const uint32_t offset : flips) sum ^= powers_[word_bits - 1 - offset];
    return sum;
  }

  std::vector<uint64_t> powers_;

 private:
  std::vector<uint8_t> check_bytes(Bytes data) {
    sum_.restart();
    sum_.add(data);
    return sum_.check_bytes();
  }

  // The two sums have two forms of zero, so their receivers add up and do not compare.
  bool accepts(Bytes word) {
    const size_t check_size = code_.field_size();
    if (word.size() < check_size) return false;
    const Bytes data = word.first(word.size() - check_size);
    const Bytes check = word.last(check_size);
    if (code_.kind == SumCode::Kind::fletcher16) return fletcher(word) == Fletcher{};
    if (code_.kind == SumCode::Kind::internet) {
      return internet_combine(internet_sum(data), be16(check.data()), 0) == 0xffff;
    }
    return std::ranges::equal(check_bytes(data), check);
  }

  SumCode code_;
  RunningSum sum_;
};

// Each header meets a receiver in correction mode.
class HecChecker : public SumChecker {
 public:
  using SumChecker::SumChecker;

  Fate receive(Bytes word, Bytes sent, uint32_t /*word_bits*/) override {
    std::array<uint8_t, atm::header_size> header{};
    std::copy_n(word.begin(), header.size(), header.begin());
    const auto action = atm::correct_header(header).action;
    if (action == atm::HecResult::Action::accepted) return Fate::undetected;
    if (action == atm::HecResult::Action::discarded) return Fate::detected;
    return std::ranges::equal(header, sent) ? Fate::corrected : Fate::miscorrected;
  }

  Fate judge(Flips flips, uint32_t word_bits) override {
    const uint64_t sum = syndrome(flips, word_bits);
    return decoded_fate(sum == 0, std::ranges::count(powers_, sum) != 0, flips);
  }
};

// The words are those of `encode`, packed most significant bit first. Working on the bytes is
// many times faster than going through its strings of bits.
class BlockChecker : public Checker {
 public:
  explicit BlockChecker(MeasuredCode code) : code_(std::move(code)) {}

  void send(Bytes data, std::vector<uint8_t>& word) override {
    word.assign((code_.word_bits(data.size()) + 7) / 8, 0);
    if (code_.kind == MeasuredKind::parity2d) return send_block(data, word);
    size_t position = 2;
    size_t syndrome = 0;
    unsigned parity = 0;
    for (size_t i = 0; i < 8 * data.size(); ++i) {
      ++position;
      if ((position & (position - 1)) == 0) ++position;
      const unsigned bit = bit_at(data, i, BitOrder::msb_first);
      put(word, position - 1, bit);
      syndrome ^= position * bit;
      parity ^= bit;
    }
    for (size_t check = 1; check < position; check *= 2) put(word, check - 1, syndrome / check % 2);
    if (code_.kind == MeasuredKind::secded)
      put(word, position, (parity + std::popcount(syndrome)) % 2);
  }

  Fate receive(Bytes word, Bytes sent, uint32_t word_bits) override {
    flips_.clear();
    for (uint32_t at = 0; at < word.size(); ++at) {
      for (unsigned wrong = word[at] ^ sent[at]; wrong != 0; wrong &= wrong - 1) {
        flips_.push_back(8 * at + 7 - std::countr_zero(wrong));
      }
    }
    return judge(flips_, word_bits);
  }

  Fate judge(Flips flips, uint32_t word_bits) override {
    if (code_.kind == MeasuredKind::parity2d) return judge_block(flips);
    const bool extended = code_.kind == MeasuredKind::secded;
    const uint32_t length = extended ? word_bits - 1 : word_bits;
    uint32_t syndrome = 0;
    for (const uint32_t offset : flips) syndrome ^= offset < length ? offset + 1 : 0;
    const bool odd = flips.size() % 2 != 0;
    return decoded_fate(syndrome == 0 && !(extended && odd),
                        syndrome <= length && (!extended || odd), flips);
  }

 private:
  static void put(MutableBytes word, size_t offset, size_t bit) {
    word[offset / 8] |= static_cast<uint8_t>(bit << bit_in_byte(offset, BitOrder::msb_first));
  }

  static void send_block(Bytes data, MutableBytes word) {
    uint8_t columns = 0;
    for (size_t row = 0; row <= data.size(); ++row) {
      const uint8_t byte = row < data.size() ? data[row] : columns;
      columns ^= byte;
      // A row of nine bits always lies in two bytes.
      const unsigned placed = (byte << 1U | std::popcount(byte) % 2) << (7 - row % 8);
      word[row + row / 8] |= static_cast<uint8_t>(placed >> 8);
      word[row + row / 8 + 1] = static_cast<uint8_t>(placed);
    }
  }

  Fate judge_block(Flips flips) {
    constexpr uint32_t width = MeasuredCode::columns + 1;
    uint32_t odd_columns = 0;
    for (const uint32_t offset : flips) odd_columns ^= 1U << offset % width;
    if (std::popcount(odd_columns) > 1) return Fate::detected;

    rows_.clear();
    for (const uint32_t offset : flips) rows_.push_back(offset / width);
    std::ranges::sort(rows_);
    size_t odd_rows = 0;
    for (size_t i = 0; i < rows_.size(); ++i) {
      if (i + 1 < rows_.size() && rows_[i + 1] == rows_[i]) {
        ++i;
      } else {
        ++odd_rows;
      }
    }
    return decoded_fate(odd_rows == 0 && odd_columns == 0, odd_rows == 1 && odd_columns != 0,
                        flips);
  }

  MeasuredCode code_;
  std::vector<uint32_t> flips_;
  std::vector<uint32_t> rows_;
};

}  // namespace

uint32_t MeasuredCode::word_bits(size_t data_size) const noexcept {
  size_t bits = 8 * data_size + sum.width();
  if (kind == MeasuredKind::parity2d) bits = (data_size + 1) * (columns + 1);
  if (kind == MeasuredKind::hamming) bits = hamming_length(8 * data_size);
  if (kind == MeasuredKind::secded) bits = hamming_length(8 * data_size) + 1;
  return static_cast<uint32_t>(bits);
}

MeasuredCode parse_measured_code(std::string_view text) {
  const std::string key = name_key(text);
  const std::string name(trimmed(text));
  // The remainder by x^width + 1 is the parity of each of that many columns.
  const auto parity_of = [&name](unsigned width) {
    return MeasuredCode{
        MeasuredKind::sum, name, {SumCode::Kind::crc, {width, 1, 0, false, false, 0}}};
  };
  if (key == "parity" || key == "parityeven" || key == "parityodd") return parity_of(1);
  if (key == "column") return parity_of(8);
  if (key == "parity2d") return {MeasuredKind::parity2d, name};
  if (key == "hamming") return {MeasuredKind::hamming, name};
  if (key == "secded") return {MeasuredKind::secded, name};
  if (key == "hec" || key == "atmhec") return {MeasuredKind::hec, name, parse_sum_code(text)};
  const SumCode sum = parse_sum_code(text, "parity, parity2d, hamming, secded, hec, ");
  // Odd parity misses the same errors as even parity.
  const bool is_column =
      sum.kind == SumCode::Kind::column_even || sum.kind == SumCode::Kind::column_odd;
  return is_column ? parity_of(8) : MeasuredCode{MeasuredKind::sum, name, sum};
}

std::unique_ptr<Checker> Checker::make(const MeasuredCode& code) {
  if (code.kind == MeasuredKind::sum) return std::make_unique<SumChecker>(code.sum);
  if (code.kind == MeasuredKind::hec) return std::make_unique<HecChecker>(code.sum);
  return std::make_unique<BlockChecker>(code);
}

}  // namespace wiresum
