// Copies a capture with some of its frames replaced. Every other byte stays as it is.
#pragma once

#include <functional>
#include <optional>

#include "capture/output_file.hpp"
#include "capture/reader.hpp"
#include "capture/relabel.hpp"
#include "inspect/repair/frame_editor.hpp"

namespace wiresum::capture {

// How much of the file is held while an editor waits, as for a datagram's other fragments.
inline constexpr size_t max_held_for_editor = size_t{32} << 20;

struct RewriteOptions {
  // Declares that the frames of every Ethernet interface now end in an FCS of this size, or 0.
  std::optional<uint8_t> ethernet_fcs;
  // Replacements may differ in size, so pcapng sections can no longer state their length.
  bool resizes = false;
  Relabel relabel;  // the bytes that it skips are copied as they are
  std::function<void()> after_each_batch;
};

// An ERF frame is its whole record: its record length is set to match, its wire length is not.
// Does not commit the output. A fault in the input is thrown once all before it has been written.
// Without `out`, the editor runs and nothing is written.
void rewrite(Reader& reader, FrameEditor& editor, OutputFile* out,
             const RewriteOptions& options = {});

}  // namespace wiresum::capture
