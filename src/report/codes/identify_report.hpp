// What `identify` prints.
#pragma once

#include <wiresum/identify.hpp>

#include <string>
#include <vector>

namespace wiresum::report {

struct IdentifyRun {
  size_t samples = 0;
  std::string form;              // "a hex dump", "UDP and TCP payloads"
  std::vector<uint64_t> frames;  // of a capture: the number of each sample's frame
  Identification result;
};

std::string identify_text(const IdentifyRun& run);
std::string identify_json(const IdentifyRun& run);

}  // namespace wiresum::report
