// Draws damage from an error model.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/random.hpp"
#include "codes/bits.hpp"
#include "faults/error_model.hpp"
#include "faults/geometric.hpp"

namespace wiresum {

// Exactly what was done to a word. Offsets are those in the undamaged word.
struct Damage {
  struct Edit {
    size_t offset;
    std::vector<uint8_t> was;
    std::vector<uint8_t> now;
  };

  BitOrder order = BitOrder::lsb_first;
  std::vector<uint32_t> flips;  // counted in the order of transmission
  std::vector<Edit> edits;      // ascending

  bool empty() const noexcept { return flips.empty() && edits.empty(); }
  void apply(std::vector<uint8_t>& word) const;
};

// Serves one thread. Words have fewer than 2^32 bits; one without room for the damage is spared.
class Injector {
 public:
  // With `skip_clean_words`, a bit error rate gives only the words that it would have hit, in
  // their true proportions. No time then goes on the others, however low the rate.
  explicit Injector(const ErrorModel& model, bool skip_clean_words = false);

  const ErrorModel& model() const noexcept { return model_; }

  // For a model that flips bits: distinct offsets, valid until the next call.
  std::span<const uint32_t> draw_flips(Random& random, uint32_t bits);

  // For any model, on a word of `bits` bits. A splice takes its later cells from `other`. The
  // result is valid until the next call.
  const Damage& draw(Random& random, Bytes word, uint32_t bits, BitOrder order, Bytes other = {});

 private:
  void draw_distinct(Random& random, uint32_t bits);
  void draw_burst(Random& random, uint32_t bits);
  void draw_in_one_byte(Random& random, uint32_t bits);
  void draw_independent(Random& random, const Geometric& gaps, uint64_t first, uint64_t end);
  void draw_gilbert(Random& random, uint32_t bits);
  void draw_edits(Random& random, Bytes word, Bytes other);
  void replace(Bytes word, size_t offset, size_t size, Bytes now);

  ErrorModel model_;
  bool skip_clean_words_;
  Geometric errors_;
  Geometric good_errors_;
  Geometric good_spell_;
  Geometric bad_spell_;
  std::vector<bool> taken_;  // all false between calls
  Damage damage_;
};

}  // namespace wiresum
