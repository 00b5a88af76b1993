#include "report/codes/identify_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "codes/spelling.hpp"
#include "report/text.hpp"

namespace wiresum::report {
namespace {

constexpr size_t columns = 80;

// As the user counts them: samples from 1, or frames as in Wireshark.
std::vector<uint64_t> misfit_numbers(const IdentifyRun& run, const IdentifiedCheck& check) {
  std::vector<uint64_t> numbers;
  numbers.reserve(check.misfits.size());
  for (const size_t index : check.misfits)
    numbers.push_back(run.frames.empty() ? index + 1 : run.frames[index]);
  return numbers;
}

std::string fit_text(const IdentifyRun& run, const IdentifiedCheck& check) {
  constexpr size_t most_listed = 10;
  if (check.misfits.empty())
    return run.samples == 1 ? "the sample" : "all " + counted(run.samples, "sample");
  auto numbers = misfit_numbers(run, check);
  numbers.resize(std::min(numbers.size(), most_listed));
  return fmt::format("{} of {}; not {}{} {}{}", grouped(run.samples - check.misfits.size()),
                     counted(run.samples, "sample"), run.frames.empty() ? "sample" : "frame",
                     numbers.size() == 1 ? "" : "s", fmt::join(numbers, ", "),
                     check.misfits.size() > most_listed ? ", ..." : "");
}

// Rounded so as to claim no more than was shown.
std::string chance_text(double chance) {
  const auto power = static_cast<int>(-std::log10(chance));
  if (power > 6) return fmt::format("under 1 in 10^{}", power);
  return "under 1 in " + grouped(static_cast<uint64_t>(std::llround(std::pow(10, power))));
}

std::string candidate_text(const IdentifyRun& run, const IdentifiedCheck& check) {
  const bool is_crc = check.model.starts_with("width=");
  const size_t size = (check.width + 7) / 8;
  std::string text = !check.name.empty() ? check.name
                     : is_crc
                         ? fmt::format("A CRC of {} bits that is not in the catalogue", check.width)
                         : check.model;
  const auto line = [&text](std::string_view label, const std::string& value) {
    text += fmt::format("\n  {:<10}  {}", label, value);
  };
  if (is_crc) line("parameters", check.model);
  line("field", counted(size, "byte") +
                    (size == 1             ? ""
                     : check.little_endian ? ", low byte first"
                                           : ", high byte first") +
                    (check.trailer.empty() ? ", at the end"
                                           : ", followed by " + hex_bytes(check.trailer, " ")));
  line("covers", check.skip == 0 ? "every byte before it"
                                 : "the bytes before it, but for the first " +
                                       (check.skip == 1 ? "one" : grouped(check.skip)));
  line("fits", fit_text(run, check));
  line("by chance", chance_text(check.chance));
  line("SPEC", check.spec);
  return text + '\n';
}

std::string bullet(const std::string& sentence) {
  std::string text = "-";
  size_t line_start = 0;
  for (const std::string_view word : split(sentence, " ")) {
    if (text.size() - line_start + 1 + word.size() > columns) {
      line_start = text.size() + 1;
      text += "\n ";
    }
    (text += ' ') += word;
  }
  return text + '\n';
}

std::string candidate_json(const IdentifyRun& run, const IdentifiedCheck& check) {
  return fmt::format(
      R"({{"model":{},"name":{},"skip":{},"byte_order":"{}","width":{},"trailer":"{}","spec":{},"fits":{},"misfits":[{}],"chance":{:.3g}}})",
      json_string(check.model), check.name.empty() ? "null" : json_string(check.name), check.skip,
      check.little_endian ? "little" : "big", check.width, hex_bytes(check.trailer),
      json_string(check.spec), run.samples - check.misfits.size(),
      fmt::join(misfit_numbers(run, check), ","), check.chance);
}

}  // namespace

std::string identify_text(const IdentifyRun& run) {
  std::string text = run.result.candidates.empty() ? "nothing found\n\n" : "";
  for (const IdentifiedCheck& check : run.result.candidates)
    text += candidate_text(run, check) + '\n';
  text += fmt::format("Read {} as {}.\n", counted(run.samples, "sample"), run.form);
  for (const std::string& note : run.result.notes) text += bullet(note);
  return text;
}

std::string identify_json(const IdentifyRun& run) {
  std::vector<std::string> candidates;
  candidates.reserve(run.result.candidates.size());
  for (const IdentifiedCheck& check : run.result.candidates)
    candidates.push_back(candidate_json(run, check));
  std::vector<std::string> notes;
  notes.reserve(run.result.notes.size());
  for (const std::string& note : run.result.notes) notes.push_back(json_string(note));
  return fmt::format(R"({{"candidates":[{}],"samples":{},"form":{},"notes":[{}]}})"
                     "\n",
                     fmt::join(candidates, ","), run.samples, json_string(run.form),
                     fmt::join(notes, ","));
}

}  // namespace wiresum::report
