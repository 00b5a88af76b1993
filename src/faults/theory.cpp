#include "faults/theory.hpp"

#include <map>

#include "faults/noise.hpp"
#include "faults/strength.hpp"
#include "faults/sum_set.hpp"

namespace wiresum {
namespace {

using Code = MeasuredCode::Kind;
using Model = ErrorModel::Kind;
using Sum = SumCode::Kind;
using MaybeRate = std::optional<Rate>;

// For all the sizes together: a second or so.
const Budget whole_budget = {.steps = 0x1p30, .extra_steps = 0x1p27};

// a * x + b * y
MaybeRate mix(double a, MaybeRate x, double b, MaybeRate y) {
  if (!x || !y) return std::nullopt;
  return Rate{a * x->value + b * y->value, x->exact && y->exact};
}

// Flips cancel in the Internet sum when, within one of its 16 columns, one bit rises and one
// falls, or two go one way and a bit of the next column goes the other.
MaybeRate internet_miss_rate(size_t size, uint64_t errors) {
  const auto height = [size](unsigned column) { return (size + column % 16 / 8) / 2 + 1; };
  double cancelling = 0;
  for (unsigned column = 0; column < 16; ++column) {
    const double pairs = choices(height(column), 2);
    cancelling += errors == 2 ? pairs / 2 : pairs * static_cast<double>(height(column + 1)) / 4;
  }
  return errors > 3 ? MaybeRate() : Rate{cancelling / choices(8 * size + 16, errors)};
}

// Two flips cancel in both of Fletcher's sums when one bit rises and the same bit falls a multiple
// of 255 bytes away.
MaybeRate fletcher_miss_rate(size_t size, uint64_t errors) {
  const size_t bytes = size + 2;
  double pairs = 0;
  for (size_t gap = 255; gap < bytes; gap += 255) pairs += 8 * static_cast<double>(bytes - gap);
  return errors > 2 ? MaybeRate() : Rate{pairs / 2 / choices(8 * bytes, 2)};
}

// One code on words of one size.
class Predictor {
 public:
  Predictor(const MeasuredCode& code, size_t size, bool random_data, uint64_t heaviest,
            const Budget& budget)
      : code_(code), size_(size), bits_(code.word_bits(size)), random_data_(random_data) {
    if (code.kind == Code::parity2d) {
      weights_ = parity2d_weights(size + 1, MeasuredCode::columns + 1);
    } else if (code.kind == Code::hamming || code.kind == Code::secded) {
      weights_ = hamming_weights(bits_, code.kind == Code::secded, heaviest);
    } else if (is_proper_crc()) {
      weights_ = crc_weights({code.sum.model.width, code.sum.model.poly}, bits_, heaviest, budget);
    }
  }

  Theory predict(const ErrorModel& model) const {
    const auto under_model = [&](MaybeRate (Predictor::*rate)(uint64_t) const) {
      const auto rate_at = [&](uint64_t errors) { return (this->*rate)(errors); };
      if (model.kind == Model::bits) return rate_at(model.count);
      if (model.kind == Model::lane) return rate_at(1);
      if (!model.is_bit_error_rate() || model.ber == 0) return MaybeRate();
      const double damaged = chance_of_any_error(bits_, model.ber);
      return mix(1 / damaged, rate_under_noise(bits_, model.ber, rate_at), 0, Rate{});
    };
    Theory theory{under_model(&Predictor::miss_rate)};
    if (code_.corrects()) theory.miscorrected = under_model(&Predictor::miscorrection_rate);
    if (!theory.undetected) theory.undetected = structured_miss_rate(model);
    return theory;
  }

 private:
  bool is_proper_crc() const { return code_.sum.model.poly % 2 != 0; }

  MaybeRate miss_rate(uint64_t errors) const {
    if (weights_) return weights_->miss_rate(errors);
    if (code_.sum.kind == Sum::crc) return std::nullopt;
    if (errors == 1) return Rate{};
    // The sums depend on the data. With under two words, the check field mirrors it.
    if (!random_data_ || size_ < 4) return std::nullopt;
    if (code_.sum.kind == Sum::internet) return internet_miss_rate(size_, errors);
    return code_.sum.kind == Sum::fletcher16 ? fletcher_miss_rate(size_, errors) : std::nullopt;
  }

  // An error is miscorrected when it lies one bit from another code word.
  MaybeRate miscorrection_rate(uint64_t errors) const {
    if (errors == 1) return Rate{};
    return mix(static_cast<double>(bits_ - errors), miss_rate(errors + 1),
               static_cast<double>(errors), miss_rate(errors - 1));
  }

  // No burst this short goes undetected.
  uint64_t safe_burst() const {
    if (is_proper_crc()) return code_.sum.model.width;
    if (code_.kind == Code::parity2d) return MeasuredCode::columns + 2;
    if (code_.corrects()) return code_.kind == Code::secded ? 3 : 2;
    // Sixteen flips can turn one form of zero into the other, and in Fletcher's sums eight. An odd
    // size sets the Internet checksum's field half a word out of step.
    if (code_.sum.kind == Sum::internet) return size_ % 2 == 0 ? 15 : 7;
    return code_.sum.kind == Sum::fletcher16 ? 7 : 0;
  }

  MaybeRate structured_miss_rate(const ErrorModel& model) const {
    const bool stuck = model.kind == Model::stuck_00 || model.kind == Model::stuck_ff;
    if (stuck && 8 * model.count <= safe_burst()) return Rate{};
    if (model.kind == Model::one_byte && 8 <= safe_burst()) return Rate{};
    if (model.kind == Model::burst) {
      if (is_proper_crc()) return Rate{burst_miss_rate(code_.sum.model.width, model.count)};
      if (model.count <= safe_burst()) return Rate{};
    }
    const bool swaps_whole_words =
        model.kind == Model::swap && model.count % 2 == 0 && size_ % 2 == 0;
    if (code_.sum.kind == Sum::internet && swaps_whole_words) return Rate{1};
    return std::nullopt;
  }

  const MeasuredCode& code_;
  size_t size_;
  uint64_t bits_;
  bool random_data_;
  std::optional<Weights> weights_;
};

uint64_t heaviest_error(std::span<const ErrorModel> models, uint64_t bits) {
  uint64_t heaviest = 0;
  for (const ErrorModel& model : models) {
    if (model.kind == Model::bits) heaviest = std::max(heaviest, model.count);
    if (model.kind == Model::lane) heaviest = std::max<uint64_t>(heaviest, 1);
    if (model.is_bit_error_rate()) heaviest = std::max(heaviest, most_errors(bits, model.ber));
  }
  return heaviest;
}

}  // namespace

std::vector<Theory> predict(const MeasuredCode& code, std::span<const ErrorModel> models,
                            const Payloads& payloads) {
  std::map<size_t, double> sizes;
  for (const auto& [size, count] : payloads.sizes()) {
    sizes[code.data_size(size)] += static_cast<double>(count);
  }
  const auto parts = static_cast<double>(sizes.size());
  const Budget budget = {whole_budget.steps / parts, whole_budget.extra_steps / parts};

  // Running means over the payloads that have room for each model.
  std::vector<Theory> means(models.size());
  std::vector<double> counted(models.size());
  for (const auto& [size, count] : sizes) {
    const uint64_t bits = code.word_bits(size);
    const uint64_t heaviest = heaviest_error(models, bits) + (code.corrects() ? 1 : 0);
    const Predictor predictor(code, size, payloads.is_random(), heaviest, budget);
    for (size_t i = 0; i < models.size(); ++i) {
      if (bits < models[i].least_bits()) continue;
      const Theory theory = predictor.predict(models[i]);
      const Theory before = counted[i] == 0 ? theory : means[i];
      counted[i] += count;
      const double share = count / counted[i];
      means[i] = {mix(1 - share, before.undetected, share, theory.undetected),
                  mix(1 - share, before.miscorrected, share, theory.miscorrected)};
    }
  }
  return means;
}

}  // namespace wiresum
