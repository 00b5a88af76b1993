#include "inspect/health/line_errors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wiresum {
namespace {

double real(uint64_t count) noexcept { return static_cast<double>(count); }

// A frame of n bits survives with the chance exp(-n * hazard), where hazard = -ln(1 - rate).
class BitModel {
 public:
  explicit BitModel(const SizeCounts& sizes) {
    for (size_t size = 1; size < sizes.limit(); ++size) {
      sound_bits_ += 8 * real(size) * real(sizes[size].frames - sizes[size].failed);
      if (sizes[size].failed != 0) failures_.emplace_back(8 * real(size), real(sizes[size].failed));
    }
  }

  double sound_bits() const noexcept { return sound_bits_; }

  double log_likelihood(double hazard) const noexcept {
    double sum = -hazard * sound_bits_;
    for (const auto& [bits, frames] : failures_)
      sum += frames * std::log(-std::expm1(-bits * hazard));
    return sum;
  }

  double likeliest_hazard() const noexcept {
    return crossing(least_hazard, most_hazard, [&](double hazard) {
      double slope = -sound_bits_;
      for (const auto& [bits, frames] : failures_)
        slope += frames * bits / std::expm1(bits * hazard);
      return slope > 0;
    });
  }

  // Wilks: the likelihood falls by half of chi-squared's 95th percentile at the interval's ends.
  BitErrorRate estimate() const noexcept {
    const auto rate_of = [](double hazard) { return -std::expm1(-hazard); };
    if (failures_.empty()) return {0, 0, rate_of(-std::log(0.05) / sound_bits_)};
    const double best = likeliest_hazard();
    const double floor = log_likelihood(best) - 3.841 / 2;
    const auto is_likely = [&](double hazard) { return log_likelihood(hazard) > floor; };
    return {rate_of(best), rate_of(crossing(best, least_hazard, is_likely)),
            rate_of(crossing(best, most_hazard, is_likely))};
  }

 private:
  static constexpr double least_hazard = 1e-30;
  static constexpr double most_hazard = 10;

  // Bisects the logarithm, between a value for which `holds` and one for which it does not.
  template <typename Holds>
  static double crossing(double inside, double outside, Holds holds) noexcept {
    for (int step = 0; step < 40; ++step) {
      const double middle = std::sqrt(inside * outside);
      (holds(middle) ? inside : outside) = middle;
    }
    return inside;
  }

  double sound_bits_ = 0;
  std::vector<std::pair<double, double>> failures_;  // the bits of a frame, and how many failed
};

// Twice the logarithm of how much likelier the count is under its own rate than under that one.
double deviance(double count, double trials, double expected) noexcept {
  const auto term = [](double seen, double due) {
    return seen == 0 ? 0 : seen * std::log(seen / due);
  };
  return 2 * (term(count, expected) + term(trials - count, trials - expected));
}

}  // namespace

uint64_t& LineErrors::at_position(size_t byte) {
  byte = std::min(byte, SizeCounts::longest_frame);
  positions.resize(std::max(positions.size(), byte + 1));
  return positions[byte];
}

void LineErrors::locate(size_t byte, unsigned bit, bool is_single_bit) {
  ++at_position(byte);
  lanes[(8 * byte + bit) % widest_word] += is_single_bit;
}

LineErrors& LineErrors::operator+=(const LineErrors& other) {
  const auto add = [](auto& to, const auto& from) {
    for (size_t i = 0; i < from.size(); ++i) to[i] += from[i];
  };
  sizes += other.sizes;
  positions.resize(std::max(positions.size(), other.positions.size()));
  add(positions, other.positions);
  add(lanes, other.lanes);
  return *this;
}

std::optional<BitErrorRate> LineErrors::bit_error_rate() const {
  const BitModel model(sizes);
  if (model.sound_bits() == 0) return std::nullopt;
  return model.estimate();
}

std::vector<SizeClass> LineErrors::size_classes() const {
  const double rate = bit_error_rate().value_or(BitErrorRate{}).rate;
  std::vector<SizeClass> classes;
  size_t size = 0;
  for (const size_t largest :
       std::initializer_list<size_t>{64, 127, 255, 511, 1023, 1518, SizeCounts::longest_frame}) {
    SizeClass each{{}, size, largest};
    for (; size <= largest && size < sizes.limit(); ++size) {
      each += sizes[size];
      each.expected -= real(sizes[size].frames) * std::expm1(8 * real(size) * std::log1p(-rate));
    }
    if (each.frames != 0) classes.push_back(each);
  }
  return classes;
}

std::optional<LengthEffect> LineErrors::length_effect() const {
  // With six degrees of freedom, chance passes the first once in 25,000 times.
  constexpr double misfit = 30;
  const double hundredfold = 2 * std::log(100);
  const FrameCount all = total();
  if (all.failed == 0 || all.failed == all.frames) return std::nullopt;
  double by_bit = 0;
  double by_frame = 0;
  for (const SizeClass& each : size_classes()) {
    by_bit += deviance(real(each.failed), real(each.frames), each.expected);
    by_frame += deviance(real(each.failed), real(each.frames),
                         real(each.frames) * real(all.failed) / real(all.frames));
  }
  // Among very many failures, a slight misfit shows too.
  if (std::min(by_bit, by_frame) > std::max(misfit, real(all.failed) / 20))
    return LengthEffect::uneven;
  if (std::abs(by_bit - by_frame) < hundredfold) return std::nullopt;
  return by_bit < by_frame ? LengthEffect::proportional : LengthEffect::none;
}

std::optional<BitLane> LineErrors::bit_lane() const {
  constexpr double chance = 1e-5;  // for each width
  const uint64_t all = std::accumulate(lanes.begin(), lanes.end(), uint64_t{0});
  std::optional<BitLane> found;
  for (unsigned width = 4; width <= widest_word; width *= 2) {
    std::array<uint64_t, widest_word> folded{};
    for (size_t place = 0; place < widest_word; ++place) folded[place % width] += lanes[place];
    const auto* most = std::ranges::max_element(folded);
    // Chernoff's bound on the binomial's tail.
    const double tail = std::exp(-deviance(real(*most), real(all), real(all) / width) / 2);
    if (*most * width < 2 * all || !(width * tail < chance)) continue;
    // A wider word says more, if it holds most of the same errors.
    if (found && 4 * *most < 3 * found->frames) break;
    found = {width, static_cast<unsigned>(most - folded.begin()), *most};
  }
  return found;
}

}  // namespace wiresum
