// The closing report of `audit` and `live`.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "capture/parser.hpp"
#include "inspect/inspector.hpp"
#include "report/failure_log.hpp"

namespace wiresum::report {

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
  FailureLog failures;
  uint64_t nic_crc_errors = 0;  // frames that a port's NIC found damaged, and may have dropped

  Conclusion conclusion() const noexcept;

  void add_input(const std::string& source, const Tally& counts, bool was_read_in_full);
  // Adds to the note of the same name, if there is one.
  void add(const capture::Note& note);
};

std::string to_text(const Summary& summary, bool colour);

nlohmann::ordered_json to_json(const Summary& summary);
// One line, valid whatever bytes its strings hold.
std::string to_text(const nlohmann::ordered_json& json);
std::string to_json_text(const Summary& summary);

}  // namespace wiresum::report
