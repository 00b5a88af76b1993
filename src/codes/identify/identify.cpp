#include <wiresum/identify.hpp>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "base/random.hpp"
#include "codes/crc_names.hpp"
#include "codes/identify/search.hpp"
#include "codes/spelling.hpp"

namespace wiresum {
namespace {

using identifying::Fit;
using identifying::Samples;

constexpr size_t longest_sample = 65535;
constexpr size_t most_candidates = 8;
constexpr double widest_gap =
    10;  // bits of evidence: a candidate 1,000 times less likely is left out

// A sample that is repeated proves nothing more.
std::vector<Bytes> distinct(std::span<const std::vector<uint8_t>> samples) {
  std::vector<Bytes> sorted(samples.begin(), samples.end());
  std::ranges::sort(sorted, [](Bytes left, Bytes right) {
    return left.size() != right.size() ? left.size() < right.size()
                                       : std::ranges::lexicographical_compare(left, right);
  });
  sorted.erase(std::unique(sorted.begin(), sorted.end(), std::ranges::equal), sorted.end());
  return sorted;
}

// The search needs only a few. They are spread evenly, with some of the rarer lengths besides.
std::vector<Bytes> chosen_from(Samples samples) {
  constexpr size_t most_bytes = size_t{64} << 10;
  constexpr size_t rare_lengths = 3;
  const size_t count =
      std::clamp<size_t>(most_bytes / (samples[samples.size() / 2].size() + 1), 10, 40);
  if (samples.size() <= count) return {samples.begin(), samples.end()};
  std::vector<Bytes> chosen;
  std::set<size_t> sizes;
  Random random(count);
  for (size_t i = 0; i < count; ++i) {
    // At random within each part, since equal steps through a counter would leave bits unchanged.
    const size_t begin = i * samples.size() / count;
    chosen.push_back(samples[begin + random.below((i + 1) * samples.size() / count - begin)]);
    sizes.insert(chosen.back().size());
  }
  for (const Bytes sample : samples) {
    if (sizes.size() <= rare_lengths && sizes.insert(sample.size()).second)
      chosen.push_back(sample);
  }
  std::ranges::stable_sort(chosen, {}, &Bytes::size);
  return chosen;
}

// Whether two checks ask for the same bytes in any message.
bool are_alike(const PayloadCheck& first, const PayloadCheck& second) {
  if (first.field_size() != second.field_size() ||
      first.layout().trailer != second.layout().trailer)
    return false;
  const bool is_swapped = first.field_size() > 1 && first.layout().order != second.layout().order;
  Random random(1);
  for (size_t size = 200; size < 216; ++size) {
    std::vector<uint8_t> message(size);
    random.fill(message);
    uint64_t value = first.read(message)->expected;
    if (is_swapped) value = swap_bytes(value) >> (64 - 8 * first.field_size());
    if (value != second.read(message)->expected) return false;
  }
  return true;
}

bool holds_for_most(const PayloadCheck& check, Samples samples) {
  const auto misfits =
      std::ranges::count_if(samples, [&](Bytes sample) { return !check.accepts(sample); });
  return std::cmp_less_equal(misfits, identifying::most_misfits(samples.size()));
}

// `fits` are in the order of their evidence.
std::vector<Fit> candidates_among(const std::vector<Fit>& fits, Samples samples) {
  std::vector<Fit> candidates;
  for (const Fit& fit : fits) {
    if (fit.evidence < identifying::least_evidence || candidates.size() == most_candidates) break;
    if (!candidates.empty() && fit.evidence < candidates[0].evidence - widest_gap) break;
    const auto is_alike = [&fit](const Fit& other) { return are_alike(fit.check, other.check); };
    if (std::ranges::none_of(candidates, is_alike) && holds_for_most(fit.check, samples))
      candidates.push_back(fit);
  }
  return candidates;
}

IdentifiedCheck described(const Fit& fit, std::span<const std::vector<uint8_t>> samples) {
  constexpr double most_evidence = 1000;  // which a double can hold
  const SumCode& code = fit.check.code();
  const PayloadLayout& layout = fit.check.layout();
  IdentifiedCheck check{
      .model = code.kind == SumCode::Kind::crc ? crc_parameters(code.model) : code.name(),
      .spec = fit.check.spec(),
      .width = code.width(),
      .skip = layout.skip,
      .little_endian = layout.order == std::endian::little,
      .trailer = layout.trailer,
      .chance = std::exp2(-std::min(fit.evidence, most_evidence))};
  if (code.name() != check.model) check.name = code.name();
  for (size_t i = 0; i < samples.size(); ++i) {
    if (!fit.check.accepts(samples[i])) check.misfits.push_back(i);
  }
  return check;
}

}  // namespace

Identification identify(std::span<const std::vector<uint8_t>> samples) {
  if (samples.empty()) refuse("there are no samples");
  const std::vector<Bytes> all = distinct(samples);
  if (all.back().size() > longest_sample) {
    refuse("a sample has ", all.back().size(), " bytes, and the most is ", longest_sample);
  }
  const std::vector<Bytes> chosen = chosen_from(all);
  std::vector<Fit> fits;
  identifying::try_known_codes(chosen, fits);
  const bool is_complete = identifying::solve_unknown_crcs(chosen, fits);
  std::ranges::stable_sort(fits, std::greater(), &Fit::evidence);

  const std::vector<Fit> candidates = candidates_among(fits, all);
  Identification result;
  for (const Fit& fit : candidates) result.candidates.push_back(described(fit, samples));
  if (!candidates.empty()) {
    result.notes = identifying::open_questions(chosen, candidates);
    return result;
  }
  constexpr double worth_a_mention = 4;  // bits
  const bool is_near =
      !fits.empty() && fits[0].evidence >= worth_a_mention && holds_for_most(fits[0].check, all);
  result.notes = identifying::advice_on_nothing(all, is_near ? fits.data() : nullptr);
  if (!is_complete) {
    result.notes.emplace_back(
        "The search reached its limit before the rarest layouts. With shorter samples it gets "
        "further.");
  }
  return result;
}

}  // namespace wiresum
