#include "faults/injector.hpp"

#include <algorithm>

namespace wiresum {

Injector::Injector(const ErrorModel& model, bool skip_clean_words)
    : model_(model),
      skip_clean_words_(skip_clean_words),
      errors_(model.ber),
      good_errors_(model.good_ber),
      good_spell_(model.to_bad),
      bad_spell_(model.to_good) {}

// Floyd's sampling: one draw for each bit, however few are left to choose from.
void Injector::draw_distinct(Random& random, uint32_t bits) {
  if (taken_.size() < bits) taken_.resize(bits);
  for (auto last = static_cast<uint32_t>(bits - model_.count); last < bits; ++last) {
    auto offset = static_cast<uint32_t>(random.below(uint64_t{last} + 1));
    if (taken_[offset]) offset = last;
    taken_[offset] = true;
    damage_.flips.push_back(offset);
  }
  for (const uint32_t offset : damage_.flips) taken_[offset] = false;
}

void Injector::draw_burst(Random& random, uint32_t bits) {
  const auto first = static_cast<uint32_t>(random.below(bits - model_.count + 1));
  const auto last = static_cast<uint32_t>(first + model_.count - 1);
  damage_.flips.push_back(first);
  for (uint64_t at = first + 1; at < last; at += 64) {
    uint64_t chosen = random.next() >> (64 - std::min<uint64_t>(last - at, 64));
    for (; chosen != 0; chosen &= chosen - 1) {
      damage_.flips.push_back(static_cast<uint32_t>(at + std::countr_zero(chosen)));
    }
  }
  if (last != first) damage_.flips.push_back(last);
}

void Injector::draw_in_one_byte(Random& random, uint32_t bits) {
  const uint64_t start = 8 * random.below(bits / 8);
  uint64_t error = 0;
  while (std::popcount(error) < 2) error = random.below(256);
  for (; error != 0; error &= error - 1)
    damage_.flips.push_back(static_cast<uint32_t>(start + std::countr_zero(error)));
}

void Injector::draw_independent(Random& random, const Geometric& gaps, uint64_t first,
                                uint64_t end) {
  for (uint64_t at = first; at < end; at += 1 + gaps.draw(random)) {
    damage_.flips.push_back(static_cast<uint32_t>(at));
  }
}

// Each word meets the channel in a state drawn from its long-run distribution.
void Injector::draw_gilbert(Random& random, uint32_t bits) {
  bool bad = random.chance(model_.to_bad / (model_.to_bad + model_.to_good));
  for (uint64_t at = 0; at < bits; bad = !bad) {
    const uint64_t spell = 1 + (bad ? bad_spell_ : good_spell_).draw(random);
    const uint64_t end = std::min<uint64_t>(at + spell, bits);
    const Geometric& gaps = bad ? errors_ : good_errors_;
    draw_independent(random, gaps, at + gaps.draw(random), end);
    at = end;
  }
}

std::span<const uint32_t> Injector::draw_flips(Random& random, uint32_t bits) {
  damage_.flips.clear();
  if (bits < model_.least_bits()) return {};
  if (model_.kind == ErrorModel::Kind::bits) {
    draw_distinct(random, bits);
  } else if (model_.kind == ErrorModel::Kind::burst) {
    draw_burst(random, bits);
  } else if (model_.kind == ErrorModel::Kind::scrambled_bit) {
    const uint64_t first = random.below(bits);
    for (const uint64_t at : {first, first + 39, first + 58}) {
      if (at < bits) damage_.flips.push_back(static_cast<uint32_t>(at));
    }
  } else if (model_.kind == ErrorModel::Kind::one_byte) {
    draw_in_one_byte(random, bits);
  } else if (model_.kind == ErrorModel::Kind::lane) {
    const uint64_t words = (bits - model_.count - 1) / model_.word_bits + 1;
    damage_.flips.push_back(
        static_cast<uint32_t>(random.below(words) * model_.word_bits + model_.count));
  } else if (model_.kind == ErrorModel::Kind::gilbert) {
    draw_gilbert(random, bits);
  } else {
    const uint64_t first =
        skip_clean_words_ ? errors_.draw_within(random, bits) : errors_.draw(random);
    draw_independent(random, errors_, first, bits);
  }
  return damage_.flips;
}

void Injector::replace(Bytes word, size_t offset, size_t size, Bytes now) {
  const Bytes was = word.subspan(offset, size);
  if (std::ranges::equal(was, now)) return;
  damage_.edits.push_back({offset, {was.begin(), was.end()}, {now.begin(), now.end()}});
}

void Injector::draw_edits(Random& random, Bytes word, Bytes other) {
  constexpr size_t cell = ErrorModel::cell_size;
  const auto cells_in = [](Bytes bytes) { return (bytes.size() + cell - 1) / cell; };
  const size_t count = model_.count;
  switch (model_.kind) {
    case ErrorModel::Kind::stuck_00:
    case ErrorModel::Kind::stuck_ff: {
      const std::vector<uint8_t> stuck(count,
                                       model_.kind == ErrorModel::Kind::stuck_ff ? 0xff : 0x00);
      return replace(word, random.below(word.size() - count + 1), count, stuck);
    }
    case ErrorModel::Kind::swap: {
      const size_t one = random.below(word.size() / count);
      size_t another = random.below(word.size() / count - 1);
      if (another >= one) ++another;
      const size_t first = std::min(one, another) * count;
      const size_t second = std::max(one, another) * count;
      replace(word, first, count, word.subspan(second, count));
      return replace(word, second, count, word.subspan(first, count));
    }
    case ErrorModel::Kind::slip: {
      const size_t offset = random.below(word.size());
      if (random.chance(0.5)) return replace(word, offset, 1, {});
      return replace(word, offset, 0, word.subspan(offset, 1));
    }
    case ErrorModel::Kind::truncate: {
      const size_t lost = count != 0 ? count : 1 + random.below(word.size() - 1);
      return replace(word, word.size() - lost, lost, {});
    }
    case ErrorModel::Kind::cell_loss: {
      const size_t offset = random.below(cells_in(word) - count + 1) * cell;
      return replace(word, offset, std::min(count * cell, word.size() - offset), {});
    }
    case ErrorModel::Kind::cell_splice: {
      // The result is as long as the other PDU and has its trailer, so a length check passes.
      const size_t cells = std::min(cells_in(word), cells_in(other));
      if (cells < 2) return;
      const size_t cut = (1 + random.below(cells - 1)) * cell;
      if (std::ranges::equal(word.first(cut), other.first(cut))) return;
      return replace(word, cut, word.size() - cut, other.subspan(cut));
    }
    default: return;
  }
}

const Damage& Injector::draw(Random& random, Bytes word, uint32_t bits, BitOrder order,
                             Bytes other) {
  damage_.order = order;
  damage_.edits.clear();
  if (model_.flips_bits()) {
    draw_flips(random, bits);
  } else if (bits >= model_.least_bits()) {
    draw_edits(random, word, other);
  }
  return damage_;
}

void Damage::apply(std::vector<uint8_t>& word) const {
  for (const uint32_t offset : flips) flip_bit(word, offset, order);
  // An edit that changes the size is never followed by another, so the offsets hold.
  for (const auto& [offset, was, now] : edits) {
    const auto at = word.begin() + static_cast<ptrdiff_t>(offset);
    word.insert(word.erase(at, at + std::ssize(was)), now.begin(), now.end());
  }
}

}  // namespace wiresum
