#include "faults/distance.hpp"

#include <array>
#include <limits>
#include <map>

#include "faults/sum_set.hpp"

namespace wiresum {
namespace {

constexpr double usual_steps = 0x1p27;
constexpr double usual_sums = 0x1p20;
constexpr double most_sums = 0x1p25;  // 1.2 GiB while the set grows
// A generator that defeats this many searches in a row will defeat the next.
constexpr int most_defeats = 3;

struct Search {
  uint64_t clean_bits;  // no word of this length hides an error of the weight
  FlippedBits pattern;  // one bit longer, if found
};

// Meets in the middle. For each top term in turn, half of the middle terms come from a set of all
// their sums, and the other half are tried. The halves cannot overlap: that would leave a lighter
// pattern, and within `longest` bits there is none.
Search shortest_pattern(const Generator& generator, unsigned weight, uint64_t longest,
                        double effort, const Heartbeat& heartbeat) {
  const unsigned tried = (weight - 2) / 2;
  const unsigned stored = weight - 2 - tried;
  std::vector<uint64_t> powers = {1};
  std::array<uint64_t, 64> chosen{};
  SumSet sums;
  double steps = 0;
  for (uint64_t top = 1; top < longest; ++top) {
    if (heartbeat && (tried != 0 || top % 4096 == 1)) heartbeat();
    const uint64_t top_power = generator.times_x(powers.back());
    steps += choices(top - 1, tried);
    if (steps > usual_steps * effort ||
        choices(top, stored) > std::min(usual_sums * effort, most_sums)) {
      return {top};
    }
    uint64_t wanted = 0;
    if (any_sum(powers, 1, tried, 1 ^ top_power, chosen.data(), [&](uint64_t sum) {
          if (!sums.find(sum)) return false;
          wanted = sum;
          return true;
        })) {
      any_sum(powers, 1, stored, 0, &chosen[tried], [=](uint64_t sum) { return sum == wanted; });
      FlippedBits pattern(chosen.begin(), chosen.begin() + weight - 2);
      pattern.insert(pattern.end(), {0, top});
      std::ranges::sort(pattern);
      return {top, pattern};
    }
    any_sum(powers, 1, stored - 1, top_power, chosen.data(), [&sums](uint64_t sum) {
      sums.insert(sum);
      return false;
    });
    powers.push_back(top_power);
  }
  return {longest};
}

// The shortest pattern of each weight that occurs in words short enough to list.
std::map<unsigned, FlippedBits> listed_patterns(const Generator& generator) {
  std::array<Count, 128> first{};
  each_code_word(generator, listable_data_bits, [&first](Count word, unsigned weight) {
    if (first[weight] == 0) first[weight] = word;
  });
  std::map<unsigned, FlippedBits> patterns;
  for (unsigned weight = 0; weight < first.size(); ++weight) {
    for (uint64_t exponent = 0; first[weight] >> exponent != 0; ++exponent) {
      if ((first[weight] >> exponent & 1) != 0) patterns[weight].push_back(exponent);
    }
  }
  return patterns;
}

}  // namespace

DistanceProfile distance_profile(const Generator& generator, const Weights& known, double effort,
                                 const Heartbeat& heartbeat) {
  const auto listed = listed_patterns(generator);
  const uint64_t listed_bits = generator.degree + listable_data_bits;
  DistanceProfile profile;
  uint64_t limit = std::numeric_limits<uint64_t>::max();  // no lighter pattern is this short
  bool exact = true;
  bool none_lighter = true;  // in a word of the known length
  int defeats = 0;

  for (unsigned weight = 2; weight <= generator.terms(); ++weight) {
    const auto count = known.count(weight);
    Search search{limit};
    if (const auto found = listed.find(weight); found != listed.end()) {
      search = {found->second.back(), found->second};
    } else if (weight == 2) {
      search.clean_bits = generator.period();
      search.pattern = {0, search.clean_bits};
    } else if (limit > listed_bits && !(known.even_only && weight % 2 != 0)) {
      const bool must_find = none_lighter && count.value_or(0) != 0;
      search =
          defeats >= most_defeats && !must_find
              ? Search{listed_bits}
              : shortest_pattern(generator, weight, limit, must_find ? 1e9 : effort, heartbeat);
      if (search.pattern.empty()) {
        defeats += search.clean_bits < limit ? 1 : 0;
        search.clean_bits = std::max({search.clean_bits, listed_bits, count == 0 ? known.bits : 0});
      } else {
        defeats = 0;
      }
    }
    none_lighter = none_lighter && count == 0;

    if (!search.pattern.empty()) profile.patterns.push_back(search.pattern);
    if (search.clean_bits < limit || (search.clean_bits == limit && !search.pattern.empty())) {
      limit = search.clean_bits;
      exact = !search.pattern.empty();
    }
    if (limit <= generator.degree) break;
    profile.limits.push_back({weight + 1, limit - generator.degree, exact});
  }
  return profile;
}

}  // namespace wiresum
