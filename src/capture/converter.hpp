// Wireshark's editcap, run as a child with no shell, to turn another format into pcapng. Its
// library is not linked, since that would decide this project's licence.
#pragma once

#include <sys/types.h>

#include <memory>
#include <string>

#include "base/descriptor.hpp"

namespace wiresum::capture {

class Converter {
 public:
  // `file` is a regular file. Sets `pcapng` to a pipe. Null if editcap is not installed.
  static std::unique_ptr<Converter> start(const Descriptor& file, Descriptor& pcapng);
  Converter() = default;
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter();

  // Once the pipe has ended: what went wrong, or nothing.
  std::string finish();

 private:
  pid_t child_ = 0;
  Descriptor complaints_;
};

}  // namespace wiresum::capture
