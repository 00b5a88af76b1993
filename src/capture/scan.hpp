// Takes a whole file through an inspector, on several threads.
#pragma once

#include <functional>
#include <string>

#include "capture/reader.hpp"
#include "inspect/inspector.hpp"

namespace wiresum::capture {

struct ScanOptions {
  unsigned threads = 1;
  std::string filter;
  std::function<void()> after_each_batch;  // called by one thread at a time
};

// One for each core that the process may use, up to the number that helps.
unsigned default_scan_threads() noexcept;

// Each thread loads a piece of the file and gives it a first reading while it is in that core's
// cache. They take turns for the rest, so the inspector sees every frame in order. Does not call
// finish(), and leaves a fault in the file to Reader::fault().
void scan(Reader& reader, Inspector& inspector, const ScanOptions& options);

}  // namespace wiresum::capture
