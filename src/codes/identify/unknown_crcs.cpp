// Solves for a CRC under each framing in turn, the likeliest first.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/random.hpp"
#include "codes/bits.hpp"
#include "codes/identify/register_values.hpp"
#include "codes/identify/search.hpp"

namespace wiresum::identifying {
namespace {

constexpr size_t most_skipped = 32;
constexpr size_t most_rounds = 24;  // of drawing samples, in the hope of four sound ones
// In steps of Euclid's algorithm on one word. Counting work and not time keeps the result the same
// on every machine.
constexpr double work_allowed = 2e9;
constexpr size_t long_sample = 1000;  // from which three times as much is allowed
constexpr double work_per_step = 24;  // besides its words

double cost_of_framing(const Framing& framing) {
  // Eight widths of whole bytes share 3/4, and the other 56 share the rest.
  const double width = framing.width % 8 == 0 ? std::log2(8 / 0.75) : std::log2(56 / 0.25);
  const double reflection = 1 - std::log2(framing.refin == framing.refout ? 15.0 / 16 : 1.0 / 16);
  return 1 + width + reflection + cost_of_layout(framing.code(), framing.layout);
}

std::vector<Bytes> with_a_field(Samples samples, const Framing& framing) {
  std::vector<Bytes> usable;
  std::ranges::copy_if(samples, std::back_inserter(usable),
                       [&](Bytes sample) { return framing.register_of(sample).has_value(); });
  return usable;
}

uint64_t varying_bits(Samples usable, const Framing& framing) {
  const auto value = [&](Bytes sample) {
    return load_field(framing.field_of(sample), framing.layout.order);
  };
  uint64_t varying = 0;
  for (const Bytes sample : usable) varying |= value(sample) ^ value(usable[0]);
  return varying;
}

// Each byte of a CRC varies. A width that is not whole bytes shows in the highest bits that do.
bool could_be_a_crc(Samples samples, const Framing& framing) {
  const auto usable = with_a_field(samples, framing);
  if (samples.size() - usable.size() > most_misfits(samples.size())) return false;
  const uint64_t varying = varying_bits(usable, framing);
  for (unsigned bit = 0; bit + 8 <= framing.width; bit += 8) {
    if ((varying >> bit & 0xff) == 0) return false;
  }
  return framing.width % 8 == 0 || (usable.size() > 4 && varying >> (framing.width - 2) != 0 &&
                                    samples.size() - usable.size() <= 1 + samples.size() / 10);
}

// Leading bytes that never change only alter the initial value, so they need no framing of their
// own.
std::vector<Framing> framings_of(Samples samples) {
  const std::vector<uint8_t> ending = common_ending(samples);
  std::vector<Framing> framings;
  for (size_t skip = 0; skip <= most_skipped; skip += constant_run(samples, skip) + 1) {
    for (auto trailer = ending.end();; --trailer) {
      for (unsigned width = 3; width <= 64; ++width) {
        for (const std::endian order : {std::endian::big, std::endian::little}) {
          Framing framing{width, false, false, {skip, order, {trailer, ending.end()}}};
          if (!could_be_a_crc(samples, framing)) continue;
          for (const unsigned reflection : {0U, 3U, 1U, 2U}) {
            framing.refin = (reflection & 1) != 0;
            framing.refout = (reflection & 2) != 0;
            if (width > 8 || order == framing.code().usual_order()) framings.push_back(framing);
          }
        }
      }
      if (trailer == ending.begin()) break;
    }
  }
  return framings;
}

// A few neighbours in length that give two multiples. The first round takes the shortest, which
// are the quickest. Later ones draw at random, to get past damaged samples.
std::vector<Bytes> draw(Samples samples, size_t round) {
  std::vector<Bytes> drawn(samples.begin(), samples.end());
  Random random(round);
  for (size_t i = 0; round != 0 && i < drawn.size(); ++i)
    std::swap(drawn[i], drawn[i + random.below(drawn.size() - i)]);
  // Samples that differ little can give multiples that are alike, so some rounds take one more.
  const size_t multiples = round % 4 == 3 ? 3 : 2;
  std::set<size_t> sizes;
  size_t count = 0;
  while (count < drawn.size() && count < multiples + std::min<size_t>(sizes.size(), 2))
    sizes.insert(drawn[count++].size());
  drawn.resize(count);
  std::ranges::stable_sort(drawn, {}, &Bytes::size);
  return drawn;
}

class Solver {
 public:
  Solver(Samples samples, std::vector<Fit>& fits) : samples_(samples), fits_(fits) {}

  bool is_exhausted() const noexcept { return is_exhausted_; }

  // True if this framing needs no further round.
  bool attempt(const Framing& framing, size_t round) {
    const auto usable = with_a_field(samples_, framing);
    const auto drawn = multiples_of_generator(draw(usable, round), framing);
    if (drawn.size() < 2) return false;
    const auto words = static_cast<double>(std::max(drawn[0].words(), drawn[1].words()));
    if (!spend(64 * words * (words / 2 + work_per_step))) return true;
    LongPolynomial factor = gcd(drawn[0], drawn[1]);
    factor.divide_out_x();
    if (factor.degree() < framing.width) return false;

    const auto multiples = multiples_of_generator(usable, framing);
    if (!spend(64 * words * (static_cast<double>(factor.words()) + work_per_step) *
               static_cast<double>(multiples.size())))
      return true;
    bool is_solved = false;
    for (const uint64_t poly :
         generators_dividing(common_factor(factor, multiples, framing.width), framing.width)) {
      if (divides_enough(poly, framing.width, multiples)) is_solved |= complete(framing, poly);
    }
    return is_solved;
  }

 private:
  bool spend(double work) noexcept {
    const bool is_allowed =
        work_ + work <= work_allowed * (samples_.back().size() < long_sample ? 1 : 3);
    if (is_allowed) work_ += work;
    is_exhausted_ |= !is_allowed;
    return is_allowed;
  }

  // Spares solving for a generator that only the drawn samples share. A damaged sample spoils up
  // to three multiples.
  bool divides_enough(uint64_t poly, unsigned width,
                      std::span<const LongPolynomial> multiples) const {
    LongPolynomial generator(poly);
    generator.add(1, width);
    size_t spoilt = 0;
    for (LongPolynomial multiple : multiples) {
      multiple.reduce(generator);
      if (!multiple.is_zero()) ++spoilt;
    }
    return spoilt <= 3 * most_misfits(samples_.size());
  }

  // Tries the constant bytes after the skipped ones both ways, since one may give plainer values.
  bool complete(Framing framing, uint64_t poly) {
    std::optional<Fit> best;
    const size_t last =
        std::min(framing.layout.skip + constant_run(samples_, framing.layout.skip), most_skipped);
    for (; framing.layout.skip <= last; ++framing.layout.skip) {
      const auto fit = fit_of(framing, poly);
      if (!fit) break;
      if (!best || fit->evidence > best->evidence) best = fit;
    }
    if (best) fits_.push_back(*best);
    return best && best->evidence >= ample_evidence;
  }

  std::optional<Fit> fit_of(const Framing& framing, uint64_t poly) {
    const unsigned width = framing.width;
    const auto usable = with_a_field(samples_, framing);
    if (usable.empty() || !spend(3e3 * width * static_cast<double>(usable.size())))
      return std::nullopt;
    const RegisterValues values = solve_register_values(usable, framing, poly);
    const size_t misfits = samples_.size() - values.fitted.size();
    if (misfits > most_misfits(samples_.size())) return std::nullopt;
    const auto multiples = multiples_of_generator(values.fitted, framing);
    const auto rank = static_cast<double>(rank_of(multiples));
    if (rank < 2 || !could_be_a_crc(values.fitted, framing)) return std::nullopt;
    // Multiples that share more than chance allows owe it to a wider CRC, or to a pattern in the
    // data.
    const auto excess =
        static_cast<double>(common_factor(multiples[0], multiples, width).degree() - width);
    if (excess > 1 && excess * (rank - 1) > 16) return std::nullopt;
    // So does a field with bits that never change: it is the end of a wider one.
    const double constant_bits = width - std::popcount(varying_bits(values.fitted, framing));
    if (constant_bits > 2 + 3 * width * std::exp2(-rank)) return std::nullopt;

    const auto cost_of_value = [width](uint64_t value) {
      return is_plain(value, width) ? 2.0 : width;
    };
    const double fixed_bits = 2.0 * width - values.open_bits;
    const double plainness =
        std::max(0.0, fixed_bits - cost_of_value(values.init) - cost_of_value(values.xorout)) - 2;
    const double cost =
        (width - 1) + cost_of_framing(framing) + cost_of_misfits(misfits, samples_.size());
    return Fit{{framing.code(poly, values.init, values.xorout), framing.layout},
               rank * width + plainness - cost,
               misfits,
               true,
               values.open_bits,
               equivalent_bits(width, poly)};
  }

  Samples samples_;
  std::vector<Fit>& fits_;
  double work_ = 0;
  bool is_exhausted_ = false;
};

struct Attempt {
  double cost;
  size_t framing;
  size_t round;

  bool operator<(const Attempt& other) const noexcept {
    return std::tie(cost, framing) < std::tie(other.cost, other.framing);
  }
};

}  // namespace

bool solve_unknown_crcs(Samples samples, std::vector<Fit>& fits) {
  if (samples.size() < 3) return true;
  const std::vector<Framing> framings = framings_of(samples);
  const size_t rounds = samples.size() < 5 ? 1 : most_rounds;
  std::vector<Attempt> attempts;
  for (size_t i = 0; i < framings.size(); ++i) {
    const double cost = cost_of_framing(framings[i]);
    for (size_t round = 0; round < rounds; ++round)
      attempts.push_back({cost + cost_of_number(round), i, round});
  }
  std::sort(attempts.begin(), attempts.end());

  Solver solver(samples, fits);
  std::vector<bool> is_done(framings.size());
  // Once a check is sure, only framings that are about as likely could rival it.
  constexpr double rivalry = 3;
  std::optional<double> last_cost;
  const auto is_sure = [](const Fit& fit) {
    return fit.misfits == 0 && fit.evidence >= ample_evidence;
  };
  for (const auto& [cost, framing, round] : attempts) {
    if (!last_cost && std::ranges::any_of(fits, is_sure)) last_cost = cost + rivalry;
    if (last_cost && cost > *last_cost) break;
    if (!is_done[framing]) is_done[framing] = solver.attempt(framings[framing], round);
  }
  return !solver.is_exhausted();
}

}  // namespace wiresum::identifying
