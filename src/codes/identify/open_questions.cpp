// What the samples leave open, and which further sample would settle it.
#include <algorithm>
#include <map>
#include <numeric>

#include "codes/identify/register_values.hpp"
#include "codes/identify/search.hpp"

namespace wiresum::identifying {
namespace {

using std::to_string;

std::string bytes(size_t count) { return to_string(count) + (count == 1 ? " byte" : " bytes"); }

std::optional<std::string> question_of_lengths(Samples fitted, const Fit& fit) {
  std::map<size_t, size_t> counts;
  size_t step = 0;
  for (const Bytes sample : fitted) {
    ++counts[sample.size()];
    step = std::gcd(step, sample.size() - fitted[0].size());
  }
  const std::string remedy = " A sample of " + bytes(fitted[0].size() + 1) + " would settle it.";
  if (counts.size() == 1) {
    return "Every sample has " + bytes(fitted[0].size()) +
           ", so init and xorout cannot be told apart, and the model may be right for that length "
           "alone." +
           remedy;
  }
  if (fit.open_bits > fit.equivalent_bits) {
    return "The lengths differ only by multiples of " + bytes(step) +
           ", so init and xorout may be wrong for other lengths." + remedy;
  }
  const CrcModel& model = fit.check.code().model;
  const auto lone =
      std::ranges::find_if(counts, [](const auto& count) { return count.second == 1; });
  if (counts.size() > 2 || lone == counts.end() || is_plain(model.init, model.width))
    return std::nullopt;
  return "init and xorout rest on the one sample of " + bytes(lone->first) +
         ". A second of that length would confirm them.";
}

std::optional<std::string> question_of_skip(Samples fitted, const Fit& fit) {
  const CrcModel& model = fit.check.code().model;
  const size_t skip = fit.check.layout().skip;
  const size_t constant = constant_run(fitted, skip);
  if (constant == 0 || is_plain(model.init, model.width)) return std::nullopt;
  return "The " + bytes(constant) + " from offset " + to_string(skip) + " never change" +
         (constant == 1 ? "s" : "") + ", so the check could skip " +
         (constant == 1 ? "it" : "them") +
         " and have another init. A sample that differs there would settle it.";
}

std::string question_of_rivals(Samples samples, std::span<const Fit> fits) {
  const std::string opening = "The samples fit " + to_string(fits.size()) + " checks. ";
  const auto [first, second] =
      std::minmax(fits[0].check.layout().skip, fits[1].check.layout().skip);
  if (first != second) {
    return opening + "A sample with other values in its first " + bytes(second) +
           " would tell the first two apart.";
  }
  if (samples.front().size() == samples.back().size()) {
    return opening + "A sample of another length would best tell them apart.";
  }
  return opening +
         "A sample that is unlike these, with long and varied data, would tell them apart.";
}

// Their receivers add up the field with the data, so a field elsewhere leaves the same total.
bool holds_anywhere(const SumCode& code) noexcept {
  using Kind = SumCode::Kind;
  constexpr Kind kinds[] = {Kind::internet,      Kind::fletcher16_osi, Kind::lrc,
                            Kind::sum8_inverted, Kind::column_even,    Kind::column_odd};
  return std::ranges::count(kinds, code.kind) != 0;
}

}  // namespace

std::vector<std::string> open_questions(Samples samples, std::span<const Fit> fits) {
  const Fit& best = fits[0];
  std::vector<Bytes> fitted;
  std::ranges::copy_if(samples, std::back_inserter(fitted),
                       [&](Bytes sample) { return best.check.accepts(sample); });
  std::vector<std::string> notes;
  if (fits.size() > 1) notes.push_back(question_of_rivals(fitted, fits));
  if (holds_anywhere(best.check.code())) {
    notes.emplace_back(
        "This checksum holds just as well if its field lies earlier in the message. No sample can "
        "settle that.");
  }
  if (!best.is_solved) return notes;
  for (const auto& question : {question_of_lengths(fitted, best), question_of_skip(fitted, best)}) {
    if (question) notes.push_back(*question);
  }
  if (best.equivalent_bits != 0 && best.open_bits == best.equivalent_bits) {
    notes.push_back(
        to_string(1U << best.equivalent_bits) +
        " pairs of init and xorout give this same CRC for every message. Any of them will do.");
  }
  return notes;
}

std::vector<std::string> advice_on_nothing(Samples samples, const Fit* nearest) {
  constexpr size_t ample_samples = 10;
  std::vector<std::string> notes;
  if (nearest != nullptr) {
    notes.push_back(nearest->check.spec() +
                    " fits, but that could be chance. One or two more samples would settle it.");
  }
  if (samples.size() < ample_samples) {
    notes.push_back(
        "Give more samples that differ: a known check needs two or three, and any other CRC up "
        "to " +
        to_string(ample_samples) + ".");
  } else {
    notes.emplace_back(
        "The check may lie before the end of the message, cover other bytes than were given (such "
        "as an address, or the data before stuffing), or be no CRC.");
  }
  return notes;
}

}  // namespace wiresum::identifying
