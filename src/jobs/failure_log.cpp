#include "jobs/failure_log.hpp"

#include <algorithm>

namespace wiresum::jobs {

void FailureLog::begin(const std::string& source) {
  source_ = source;
  input_ = inputs_.try_emplace(source, static_cast<uint32_t>(inputs_.size())).first->second;
}

Suspect FailureLog::add(const InspectedFrame& failed) {
  const Pattern pattern = Pattern::of(outermost_failure(failed));
  const Endpoints& endpoints = endpoints_for(pattern.check, failed);
  if (endpoints.source.kind != Address::Kind::none) add(SenderCount{endpoints.source, pattern, 1});
  if (examples_.size() < max_examples) {
    Example& example =
        examples_.emplace_back(Example{source_,
                                       failed.frame.number,
                                       failed.frame.time_ns,
                                       endpoints,
                                       {},
                                       failed.frame.wire_size,
                                       {failed.frame.data, failed.frame.data + failed.frame.size}});
    std::ranges::copy_if(failed.findings, std::back_inserter(example.findings), fails_the_run,
                         &WalkFinding::status);
  }
  return suspect_on(blame_.add(failed, input_));
}

void FailureLog::add(const LineError& error) {
  add(SenderCount{error.source, Pattern::of(error), 1});
  blame_.add(error, input_);
}

void FailureLog::add(const SenderCount& count) {
  if (senders_.size() == max_senders) drop_rare_senders();
  senders_[{count.sender, count.pattern}] += count.frames;
}

// Its frames came at the same time as these, as those of another queue do.
FailureLog& FailureLog::operator+=(const FailureLog& other) {
  for (const Blame::Count& count : other.blame_.counts()) add(count);
  for (const SenderCount& count : other.senders(max_senders)) add(count);
  dropped_senders_ |= other.dropped_senders_;
  const auto middle =
      examples_.insert(examples_.end(), other.examples_.begin(), other.examples_.end());
  if (middle != examples_.begin()) std::ranges::stable_sort(examples_, {}, &Example::time_ns);
  examples_.resize(std::min(examples_.size(), max_examples));
  return *this;
}

// Damage invents addresses, each seen once. They must not crowd out a sender that comes later.
void FailureLog::drop_rare_senders() {
  const std::vector<SenderCount> frequent = senders(max_senders / 4);
  senders_.clear();
  for (const auto& [sender, pattern, frames] : frequent) senders_[{sender, pattern}] = frames;
  dropped_senders_ = true;
}

std::vector<FailureLog::SenderCount> FailureLog::senders(size_t most) const {
  std::vector<SenderCount> counts;
  counts.reserve(senders_.size());
  for (const auto& [key, frames] : senders_) counts.push_back({key.first, key.second, frames});
  std::ranges::stable_sort(counts, std::greater{}, &SenderCount::frames);
  counts.resize(std::min(counts.size(), most));
  return counts;
}

}  // namespace wiresum::jobs
