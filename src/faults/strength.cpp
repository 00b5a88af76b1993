#include "faults/strength.hpp"

#include <cmath>

#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"
#include "faults/noise.hpp"

namespace wiresum {
namespace {

// Enough to count the 4-bit errors in a jumbo frame.
const Budget usual_budget = {.steps = 3e9, .extra_steps = 2e8};

NamedGenerator named(std::string name, const CrcModel& model) {
  return {std::move(name),
          {model.width, model.poly},
          model.refin ? BitOrder::lsb_first : BitOrder::msb_first};
}

}  // namespace

NamedGenerator parse_generator(std::string_view text) {
  const auto meanings = crcs_named(text);
  const auto like_the_first = [&meanings](const NamedCrc* crc) {
    return crc->model.width == meanings[0]->model.width &&
           crc->model.poly == meanings[0]->model.poly;
  };
  if (meanings.size() > 1 && std::ranges::all_of(meanings, like_the_first)) {
    NamedGenerator shared = named(std::string(trimmed(text)), meanings[0]->model);
    shared.order.reset();
    return shared;
  }
  const CrcModel model = parse_crc_model(text);
  if (model.poly % 2 == 0) {
    refuse("poly=0x", hex_digits(model.poly, model.width),
           " has no constant term, so it is probably reflected: write it highest term first, "
           "as in 0x04c11db7 and not 0xedb88320");
  }
  return named(crc_name(model), model);
}

unsigned Strength::heaviest_shown() const noexcept {
  unsigned heaviest = 4;
  while (heaviest < std::max(6U, least_distance + 2) && weights.count(heaviest + 1)) ++heaviest;
  return heaviest;
}

Strength crc_strength(const NamedGenerator& code, uint64_t data_bits, std::span<const double> bers,
                      double effort, const Heartbeat& heartbeat) {
  if (data_bits == 0 || data_bits > most_data_bits) refuse("the data has from 1 to 2^36 bits");
  const uint64_t bits = data_bits + code.generator.degree;
  uint64_t heaviest = 32;
  for (const double ber : bers) heaviest = std::max(heaviest, most_errors(bits, ber));

  Strength strength{code, data_bits};
  strength.weights =
      crc_weights(code.generator, bits, heaviest,
                  {usual_budget.steps * effort, usual_budget.extra_steps * effort, heartbeat});
  Weights& weights = strength.weights;
  DistanceProfile profile = distance_profile(code.generator, weights, effort, heartbeat);
  strength.limits = std::move(profile.limits);

  // The generator itself is always among the patterns, or a lighter one as short.
  const FlippedBits& lightest = *std::ranges::find_if(
      profile.patterns, [bits](const FlippedBits& pattern) { return pattern.back() < bits; });
  for (auto term = lightest.rbegin(); term != lightest.rend(); ++term) {
    strength.example.push_back(lightest.back() - *term);
  }

  for (const DistanceLimit& limit : strength.limits) {
    if (limit.data_bits < data_bits) break;
    weights.counts.resize(std::max<size_t>(weights.counts.size(), limit.distance));
    weights.counts[limit.distance - 1] = 0;
  }
  strength.least_distance = 2;
  while (weights.count(strength.least_distance) == 0) ++strength.least_distance;

  for (const double ber : bers) {
    const auto miss_rate = [&weights](uint64_t weight) { return weights.miss_rate(weight); };
    strength.noise.push_back({ber, *rate_under_noise(bits, ber, miss_rate)});
  }
  return strength;
}

// A burst is missed when it is the generator times a polynomial with both end terms.
double burst_miss_rate(unsigned degree, uint64_t length) noexcept {
  if (length <= degree) return 0;
  return std::ldexp(length == degree + 1 ? 2 : 1, -static_cast<int>(degree));
}

}  // namespace wiresum
