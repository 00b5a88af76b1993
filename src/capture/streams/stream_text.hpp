// Turns a stream that is written as text into its values, and lets any other through.
#pragma once

#include "capture/streams/streams.hpp"
#include "codes/typed/reader.hpp"

namespace wiresum::capture {

class StreamText {
 public:
  explicit StreamText(const StreamOptions& options);

  // The result is valid until the next call. It holds back the opening while that may be text.
  Bytes decode(Bytes piece, bool is_last);

  // "a hex dump". Empty if the stream is taken as it is.
  const std::string& form() const noexcept { return form_; }
  bool is_bits() const noexcept { return form_ == typed::bit_text; }
  // Why the text could not be read any further.
  const std::string& fault() const noexcept { return fault_; }
  // Why an opening that looks like text was taken as it is, as a modem's greeting must be.
  const std::string& doubt() const noexcept { return doubt_; }

 private:
  void decide(bool is_last);
  void read(Bytes text, bool is_last);

  std::optional<typed::Reader> reader_;  // empty once the stream is known not to be text
  bool is_decided_;
  bool has_ended_ = false;
  std::vector<uint8_t> opening_;
  size_t next_look_ = 64;
  typed::Harvest harvest_;
  std::string form_;
  std::string fault_;
  std::string doubt_;
};

}  // namespace wiresum::capture
