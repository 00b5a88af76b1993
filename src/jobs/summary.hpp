// What `audit`, `check` and `live` come to.
#pragma once

#include <string>
#include <vector>

#include "capture/parser.hpp"
#include "inspect/inspector.hpp"
#include "jobs/failure_log.hpp"

namespace wiresum::jobs {

struct Summary {
  struct Fcs {
    std::string source;
    std::string interface_name;  // may be empty
    FcsDecision decision;
  };
  // An input that could not be read, or not to its end.
  struct Fault {
    std::string source;
    std::string message;
  };

  struct File {
    std::string source;
    uint64_t frames = 0;
    uint64_t bad_frames = 0;
    Conclusion conclusion{};
  };

  std::vector<std::string> sources;  // files or ports
  std::string title;                 // heads the text in their place, if set
  Tally tally;
  std::vector<Fcs> fcs;
  std::vector<capture::Note> notes;
  std::vector<Fault> faults;
  std::vector<File> files;
  uint64_t skipped_files = 0;  // in folders, that are no captures
  FailureLog failures;
  Health health;
  bool lacks_health = false;         // for some of its frames, which came in an old summary
  bool may_hide_bad_frames = false;  // as a port does that is not known to hand them over
  uint64_t nic_crc_errors = 0;       // frames that a port's NIC found damaged, and may have dropped

  Conclusion conclusion() const noexcept;

  void add_input(const std::string& source, const Tally& counts, bool was_read_in_full);
  // Adds to the note of the same name, if there is one.
  void add(const capture::Note& note);
};

// Hears of frames while a job runs, from one thread at a time. What it throws ends the job.
class FrameListener {
 public:
  virtual ~FrameListener() = default;

  // If not, a job may spare itself the calls below.
  virtual bool takes_frames() const noexcept = 0;
  // The frames from now on come from this file or port.
  virtual void begin(const std::string& source) = 0;
  // One that an Observer would get. `suspect` rests on the frames so far.
  virtual void take(const InspectedFrame& inspected, Suspect suspect) = 0;
  // No more are ready for now.
  virtual void flush() = 0;
};

// Adds an inspector's failures to a summary, and passes its frames on.
class Summariser final : public Observer {
 public:
  Summariser(Summary& summary, FrameListener& listener) noexcept
      : summary_(summary), listener_(listener) {}

  void begin(const std::string& source);
  void observe(const InspectedFrame& inspected) override;
  bool only_counts_line_errors() const noexcept override {
    return summary_.failures.has_all_examples() && !listener_.takes_frames();
  }
  void count(const LineError& error) override { summary_.failures.add(error); }

 private:
  Summary& summary_;
  FrameListener& listener_;
};

}  // namespace wiresum::jobs
