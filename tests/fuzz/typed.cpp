// The reader of typed bytes, and the checking of pasted frames.
#include <wiresum/check.hpp>

#include "codes/typed/reader.hpp"
#include "fuzz/fuzz.hpp"

using namespace wiresum;

namespace {

// The bytes, or the reason why there are none.
std::string read_in_pieces(std::string_view text, size_t piece_size) {
  typed::Reader reader({TypedOptions::Holds::stream}, 256);
  typed::Harvest harvest;
  try {
    for (size_t at = 0; at < text.size(); at += piece_size)
      reader.add(text.substr(at, piece_size), harvest);
    reader.finish(harvest);
  } catch (const std::invalid_argument& refusal) {
    return refusal.what();
  }
  return {harvest.bytes.begin(), harvest.bytes.end()};
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  fuzz::require(read_in_pieces(text, size) == read_in_pieces(text, 1 + size % 13),
                "pieces do not matter");
  try {
    const TypedBytes typed = read_typed(text, {static_cast<TypedOptions::Holds>(size % 3)});
    fuzz::require(!typed.frames.empty() && !typed.form.empty(), "there is a frame, and a form");
    for (const auto& frame : typed.frames) fuzz::require(!frame.empty(), "no frame is empty");
    for (const CheckedFrame& frame : check_frames(text, static_cast<PastedLink>(size / 3 % 5))) {
      fuzz::require(frame.link != PastedLink::automatic, "a checked frame has a link");
    }
  } catch (const std::invalid_argument& refusal) {  // any other exception is a fault
    fuzz::require(refusal.what()[0] != '\0', "a refusal has a reason");
  }
  return 0;
}
