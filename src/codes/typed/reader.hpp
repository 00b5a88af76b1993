// Reads typed bytes piece by piece, in bounded memory. The result does not depend on the pieces.
#pragma once

#include "codes/typed/ascii.hpp"
#include "codes/typed/form.hpp"

namespace wiresum::typed {

class Reader {
 public:
  // The form is decided from the first `opening_size` characters, which must be an even number.
  Reader(TypedOptions options, size_t opening_size)
      : options_(std::move(options)), opening_size_(opening_size) {}

  // Both append to `harvest`, which the caller may empty between calls.
  void add(std::string_view piece, Harvest& harvest);
  void finish(Harvest& harvest);

  // Empty until it is decided.
  std::string form() const { return form_ ? form_->name() : ""; }

 private:
  void take(std::string_view text, bool ends_line, Harvest& harvest);
  void decide(Harvest& harvest);
  void take_whole_lines(Harvest& harvest);

  TypedOptions options_;
  size_t opening_size_;
  AsciiDecoder decoder_;
  std::string text_;  // not yet a whole line
  Place next_;
  std::vector<Line> opening_;
  size_t opened_size_ = 0;
  std::unique_ptr<Form> form_;
};

// The form of a stream that gives a byte, 0 or 1, for each of its bits.
inline constexpr std::string_view bit_text = "0 and 1 as text";

}  // namespace wiresum::typed
