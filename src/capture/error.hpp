#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "base/concat.hpp"

namespace wiresum::capture {

// Something wrong with a file's contents. The reader puts the file's name in front.
class FormatError : public std::runtime_error {
 public:
  // `offset` counts decompressed bytes.
  FormatError(uint64_t offset, const std::string& what)
      : std::runtime_error(concat("offset ", offset, ": ", what)) {}
};

// A file that is empty, or that nothing shows to be a capture.
class NotACapture : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace wiresum::capture
