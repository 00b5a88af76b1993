// Tries every catalogued CRC and every checksum, in each place that its field may have.
#include <algorithm>
#include <cmath>
#include <set>

#include "codes/bits.hpp"
#include "codes/identify/search.hpp"

namespace wiresum::identifying {
namespace {

constexpr size_t longest_header = 64;

// Zeros and runs of FF abound in real data, and several codes turn them into more of the same. So
// a value counts only once, and only with its other bytes.
double bits_matched(const std::set<uint64_t>& values, unsigned width) {
  double bits = 0;
  for (uint64_t value : values) {
    unsigned telling = 0;
    for (; value != 0; value >>= 8)
      telling += (value & 0xff) != 0 && (value & 0xff) != 0xff ? 8 : 0;
    bits += std::min(telling, width);
  }
  return bits;
}

class KnownCode {
 public:
  KnownCode(Samples samples, const SumCode& code, double cost)
      : samples_(samples), code_(code), sum_(code), cost_(cost) {}

  void try_at(size_t skip, Bytes trailer, std::vector<Fit>& fits) const {
    const size_t size = code_.field_size();
    const size_t tail = size + trailer.size();
    // Several codes give a lone byte itself, so any byte that is sent twice would fit.
    if (samples_.back().size() < skip + tail + (skip == 0 ? 1 : 2)) return;
    Tally tallies[] = {
        {code_.usual_order()},
        {code_.usual_order() == std::endian::big ? std::endian::little : std::endian::big}};
    const size_t allowed = most_misfits(samples_.size());
    for (const Bytes sample : samples_) {
      const bool has_room =
          sample.size() > skip + tail && std::ranges::equal(sample.last(trailer.size()), trailer);
      const uint64_t value =
          has_room ? sum_.value_of(sample.subspan(skip, sample.size() - skip - tail)) : 0;
      for (Tally& tally : tallies) {
        if (has_room && load_field(sample.last(tail).first(size), tally.order) == value) {
          tally.values.insert(value);
        } else {
          ++tally.misfits;
        }
      }
      if (tallies[0].misfits > allowed && tallies[1].misfits > allowed) return;
    }
    for (const Tally& tally : std::span(tallies).first(size == 1 ? 1 : 2)) {
      if (tally.misfits > allowed) continue;
      const PayloadLayout layout{skip, tally.order, {trailer.begin(), trailer.end()}};
      const double cost =
          cost_ + cost_of_layout(code_, layout) + cost_of_misfits(tally.misfits, samples_.size());
      fits.push_back(
          {{code_, layout}, bits_matched(tally.values, code_.width()) - cost, tally.misfits});
    }
  }

 private:
  struct Tally {
    std::endian order;
    std::set<uint64_t> values;
    size_t misfits = 0;
  };

  Samples samples_;
  SumCode code_;
  RunningSum sum_;
  double cost_;
};

}  // namespace

void try_known_codes(Samples samples, std::vector<Fit>& fits) {
  std::vector<SumCode> codes;
  for (const NamedSum& sum : sum_catalogue()) codes.push_back({sum.kind});
  for (const NamedCrc& crc : crc_catalogue()) codes.push_back({SumCode::Kind::crc, crc.model});
  // One bit says that it is a known code.
  const double cost = 1 + std::log2(static_cast<double>(codes.size()));
  const std::vector<uint8_t> ending = common_ending(samples);
  for (const SumCode& code : codes) {
    const KnownCode known(samples, code, cost);
    for (size_t trailer = 0; trailer <= ending.size(); ++trailer) {
      for (size_t skip = 0; skip <= longest_header; ++skip)
        known.try_at(skip, Bytes(ending).last(trailer), fits);
    }
  }
}

}  // namespace wiresum::identifying
