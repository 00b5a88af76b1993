// What the report keeps of the frames that failed, in bounded memory.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "inspect/blame.hpp"

namespace wiresum::jobs {

class FailureLog {
 public:
  static constexpr size_t max_examples = 5;
  static constexpr size_t max_senders = 4096;

  struct Example {
    std::string source;
    uint64_t frame = 0;
    uint64_t time_ns = 0;
    Endpoints endpoints;
    std::vector<WalkFinding> findings;  // those that fail
    uint32_t wire_size = 0;
    std::vector<uint8_t> bytes;  // none if the frame had gone by
  };
  struct SenderCount {
    Address sender;
    Pattern pattern;
    uint64_t frames = 0;
  };

  // The frames from now on come from this file or port.
  void begin(const std::string& source);
  // Gives the suspect as it stands so far.
  Suspect add(const InspectedFrame& failed);
  // Until it has all its examples, it needs the findings of every failure.
  bool has_all_examples() const noexcept { return examples_.size() == max_examples; }
  void add(const LineError& error);

  // These take on another log's counts.
  void add(const Blame::Count& count) { blame_.add(count); }
  void add(const SenderCount& count);
  FailureLog& operator+=(const FailureLog& other);
  void note_dropped_senders() noexcept { dropped_senders_ = true; }

  const std::vector<Example>& examples() const noexcept { return examples_; }
  const Blame& blame() const noexcept { return blame_; }
  // The most frequent first.
  std::vector<SenderCount> senders(size_t most) const;
  // The rarest senders were dropped to make room, so the counts are lower bounds.
  bool dropped_senders() const noexcept { return dropped_senders_; }

 private:
  void drop_rare_senders();

  std::vector<Example> examples_;
  std::map<std::string, uint32_t> inputs_;  // a number for each source
  std::string source_;
  uint32_t input_ = 0;
  Blame blame_;
  std::map<std::pair<Address, Pattern>, uint64_t> senders_;
  bool dropped_senders_ = false;
};

}  // namespace wiresum::jobs
