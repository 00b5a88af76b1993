// The samples that `identify` takes from a capture.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace wiresum::app {

struct CaptureSamples {
  std::vector<std::vector<uint8_t>> samples;
  std::vector<uint64_t> frames;  // the number of each sample's frame
  bool are_payloads = true;      // of UDP and TCP; else whole frames
  bool is_cut_short = false;     // the capture has more than is needed
};

// The UDP and TCP payloads of the frames that match or, if there are none, those frames whole.
CaptureSamples sample_payloads(const std::string& path, const std::string& filter);

}  // namespace wiresum::app
