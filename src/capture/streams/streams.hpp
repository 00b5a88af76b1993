// Raw ATM and HDLC streams as a source of frames.
#pragma once

#include <functional>
#include <memory>

#include "capture/parser.hpp"
#include "codes/bits.hpp"
#include "framers/serial/line_code.hpp"

namespace wiresum::capture {

enum class Scrambling : uint8_t { automatic, on, off };

// What is not set is found out from the stream.
struct StreamOptions {
  Scrambling scrambling = Scrambling::automatic;  // of ATM payloads
  uint32_t accm = 0;  // control characters to drop from an octet-stuffed stream
  StreamForm form = StreamForm::automatic;
  std::optional<BitOrder> bit_order;  // where in each byte the line's first bit lies
  std::optional<bool> nrzi;           // of a bit-stuffed stream
  std::string column;                 // of a CSV file
  // Told how the stream is read, as in "hex text, NRZI", unless that is the plain way.
  std::function<void(const std::string&)> announce;
};

// The frames do not depend on how the stream is cut into pieces. Its finish() throws if there were
// none, since nothing was then checked.
std::unique_ptr<Parser> stream_parser(LineCode code, const StreamOptions& options = {});

}  // namespace wiresum::capture
