// Capture files, through recognition and decompression, and cut into pieces.
#include "capture/reader.hpp"
#include "fuzz/fuzz.hpp"

using namespace wiresum;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  setenv("PATH", "/nonexistent", 1);  // so that what is not recognised is not given to editcap
  const Bytes file(data, size);
  if (const auto parser = fuzz::parser_for(file)) {
    fuzz::require(fuzz::parse_in_pieces(*parser, file, 1 + size / 7) == fuzz::frames_in(file),
                  "pieces do not matter");
  }
  const fuzz::MemoryFile on_disk(file);
  try {
    capture::Reader reader(on_disk.path());
    capture::Batch batch;
    // A few bytes can decompress to a great many.
    for (int batches = 0; batches < 4 && reader.read(batch); ++batches) {
      for (const Frame& frame : batch.frames) {
        fuzz::require(frame.data >= batch.raw.data() &&
                          frame.data + frame.size <= batch.raw.data() + batch.raw.size(),
                      "a frame lies within its batch");
      }
    }
  } catch (const std::runtime_error& error) {
    fuzz::require(std::string_view(error.what()).find(": offset ") != std::string_view::npos,
                  "a fault has an offset");
  }
  return 0;
}
