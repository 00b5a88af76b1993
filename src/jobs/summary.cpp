#include "jobs/summary.hpp"

#include <algorithm>

namespace wiresum::jobs {

namespace {

// An input that was not read to its end has not passed.
Conclusion conclusion_of(const Tally& tally, bool was_read_in_full) noexcept {
  return std::max(tally.conclusion(), was_read_in_full ? Conclusion::passed : Conclusion::doubtful);
}

}  // namespace

void Summary::add_input(const std::string& source, const Tally& counts, bool was_read_in_full) {
  tally += counts;
  files.push_back(
      {source, counts.frames, counts.bad_frames, conclusion_of(counts, was_read_in_full)});
}

Conclusion Summary::conclusion() const noexcept {
  return nic_crc_errors != 0 ? Conclusion::failed : conclusion_of(tally, faults.empty());
}

void Summary::add(const capture::Note& note) {
  const auto known = std::ranges::find(notes, note.name, &capture::Note::name);
  if (known == notes.end()) return notes.push_back(note);
  known->count += note.count;
}

void Summariser::begin(const std::string& source) {
  summary_.sources.push_back(source);
  summary_.failures.begin(source);
  listener_.begin(source);
}

void Summariser::observe(const InspectedFrame& inspected) {
  listener_.take(inspected, inspected.failed ? summary_.failures.add(inspected) : Suspect::unknown);
}

}  // namespace wiresum::jobs
