// The file that --write-bad makes: pcapng, with each frame's failures as its comment.
#pragma once

#include "capture/writer.hpp"
#include "inspect/finding.hpp"

namespace wiresum::report {

// Errors are std::runtime_error.
class BadFrames {
 public:
  // What it may replace, besides an empty file and one of its own kind. Never one of the inputs.
  enum class Replaces : uint8_t { nothing_else, text, anything };

  BadFrames(const std::string& path, const std::vector<std::string>& inputs, Replaces replaces);

  void write(const std::string& source, const InspectedFrame& failed);
  void commit();

 private:
  capture::OutputFile file_;
  capture::PcapngWriter writer_;
};

}  // namespace wiresum::report
