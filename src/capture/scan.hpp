// Takes a whole file through an inspector, on several threads.
#pragma once

#include <functional>
#include <string>

#include "capture/reader.hpp"
#include "capture/relabel.hpp"
#include "inspect/inspector.hpp"

namespace wiresum::capture {

struct ScanOptions {
  unsigned threads = 1;
  std::string filter;
  Relabel relabel;            // only for the filter and the inspector: the batch keeps its frames
  bool whole_pieces = false;  // from a pipe too, so that batches do not depend on its timing
  // Called for one batch at a time, in order. It may keep the batch, by swapping another for it.
  std::function<void(Batch&, std::vector<uint8_t>& output)> after_each_batch;
  // Takes each `output` in order, while the next batch is being inspected.
  std::function<void(Bytes output)> write;
};

// One for each core that the process may use, up to the number that helps.
unsigned default_scan_threads() noexcept;

// Each thread loads a piece of the file and gives it a first reading while it is in that core's
// cache. They take turns for the rest, so the inspector sees every frame in order. Does not call
// finish(), and leaves a fault in the file to Reader::fault().
void scan(Reader& reader, StagedInspector& inspector, const ScanOptions& options);

}  // namespace wiresum::capture
