// The one reader of bytes that are written as text: plain hex, dumps, source code and CSV.
//
// What cannot be read, or could be read in two ways, is refused with std::invalid_argument, which
// names the cause and the place.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace wiresum {

struct TypedOptions {
  // What the text holds. Each dump, array or `$readmemh` block is a frame or sample of its own.
  enum class Holds : uint8_t {
    bytes,    // one run of bytes, whatever divides it
    frames,   // a frame a line, unless the lines are evenly wrapped; a blank line ends a frame
    samples,  // a sample a line
    stream,   // a raw line, which may also be written as 0 and 1
  };
  enum class Digits : uint8_t { automatic, hex, bits };

  Holds holds = Holds::bytes;
  std::string column;                 // of a CSV file, by its heading; empty finds out
  Digits digits = Digits::automatic;  // what digits without a prefix are
};

struct TypedBytes {
  std::vector<std::vector<uint8_t>> frames;  // at least one, and none is empty
  std::string form;                          // "a hex dump", "Verilog literals"
};

// The form of a text in which every digit was taken as it stood.
inline constexpr std::string_view plain_hex = "hex";

// `raw` may have any line ending, and be UTF-8, UTF-16, UTF-32 or in a Windows code page.
TypedBytes read_typed(std::string_view raw, const TypedOptions& options = {});

}  // namespace wiresum
