#include "codes/identify/evidence.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace wiresum::identifying {

// The sum of 1 / ((n + 1)(n + 2)) is 1.
double cost_of_number(size_t number) noexcept {
  return std::log2(static_cast<double>(number + 1) * static_cast<double>(number + 2));
}

double cost_of_layout(const SumCode& code, const PayloadLayout& layout) noexcept {
  const double order =
      code.field_size() == 1 ? 0 : -std::log2(layout.order == code.usual_order() ? 0.75 : 0.25);
  return order + cost_of_number(layout.skip) + cost_of_number(layout.trailer.size());
}

double cost_of_misfits(size_t misfits, size_t samples) noexcept {
  double cost = most_misfits(samples) == 0 ? 0 : cost_of_number(misfits);
  for (size_t i = 0; i < misfits; ++i) {
    cost += std::log2(static_cast<double>(samples - i) / static_cast<double>(i + 1));
  }
  return cost;
}

std::vector<uint8_t> common_ending(Samples samples) {
  constexpr size_t longest = 8;
  std::vector<uint8_t> ending;
  while (ending.size() < longest) {
    std::array<size_t, 256> counts{};
    for (const Bytes sample : samples) {
      if (sample.size() > ending.size()) ++counts[sample[sample.size() - 1 - ending.size()]];
    }
    const auto* commonest = std::ranges::max_element(counts);
    if (samples.size() - *commonest > most_misfits(samples.size())) break;
    ending.insert(ending.begin(), static_cast<uint8_t>(commonest - counts.data()));
  }
  return ending;
}

size_t constant_run(Samples samples, size_t from) {
  size_t at = from;
  const auto agrees = [&](Bytes sample) {
    return at < sample.size() && sample[at] == samples[0][at];
  };
  while (std::ranges::all_of(samples, agrees)) ++at;
  return at - from;
}

}  // namespace wiresum::identifying
