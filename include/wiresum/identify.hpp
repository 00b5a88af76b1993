// Finds out which CRC or checksum a set of messages ends in.
#pragma once

#include <wiresum/common.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace wiresum {

struct IdentifiedCheck {
  std::string model;  // a CRC's parameters, as parse_crc_model takes them, or a checksum's name
  std::string name;   // in the catalogue of CRCs; else empty
  std::string spec;   // the model and its place in a message, as `--payload-check` takes them

  unsigned width = 0;            // in bits; the value fills the low bits of whole bytes
  size_t skip = 0;               // leading bytes that the check leaves out
  bool little_endian = false;    // the value's least significant byte comes first
  std::vector<uint8_t> trailer;  // constant bytes that follow it

  std::vector<size_t> misfits;  // the samples that it does not fit, counted from 0
  double chance = 1;            // at most how likely random samples are to fit some check so well
};

struct Identification {
  std::vector<IdentifiedCheck> candidates;  // likeliest first; none if nothing was found
  std::vector<std::string>
      notes;  // in English: what is left open, and which sample would settle it
};

// Each sample is a whole message, with its check. The same samples give the same result, and it
// is thread-safe. Throws std::invalid_argument if there is no sample, or one of over 65,535 bytes.
WIRESUM_API Identification identify(std::span<const std::vector<uint8_t>> samples);

}  // namespace wiresum
