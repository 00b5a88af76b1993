// A check field at the end of a payload: what `identify` finds and `--payload-check` applies.
//
// A SPEC is a code as `sum` takes it, and any of skip=N, order=big|little and trailer=HEX, with
// commas or spaces between them: "CRC-16/MODBUS,skip=1,order=little,trailer=0d0a".
#pragma once

#include "codes/sum_code.hpp"

namespace wiresum {

struct PayloadLayout {
  size_t skip = 0;  // leading bytes that the check leaves out
  std::endian order = std::endian::big;
  std::vector<uint8_t> trailer;  // constant bytes after the field
};

// Const members may be called from any number of threads.
class PayloadCheck {
 public:
  struct Reading {
    size_t offset = 0;  // of the field, which is field_size() bytes long
    uint64_t stored = 0;
    uint64_t expected = 0;
    bool has_trailer = true;  // the bytes after the field are the constant ones

    bool is_good() const noexcept { return has_trailer && stored == expected; }
  };

  PayloadCheck(const SumCode& code, PayloadLayout layout)
      : code_(code), layout_(std::move(layout)), sum_(code) {}
  // Throws std::invalid_argument.
  static PayloadCheck parse(std::string_view spec);
  // One word, which a shell takes without quotes.
  std::string spec() const;

  const SumCode& code() const noexcept { return code_; }
  const PayloadLayout& layout() const noexcept { return layout_; }
  // A narrower value lies in the field's low bits.
  size_t field_size() const noexcept { return code_.field_size(); }

  // Nothing if the payload has no room for the field and one byte that it covers.
  std::optional<Reading> read(Bytes payload) const noexcept;
  bool accepts(Bytes payload) const noexcept;

 private:
  SumCode code_;
  PayloadLayout layout_;
  RunningSum sum_;
};

// As doubt_about_code, for the code in a SPEC.
std::optional<std::string> doubt_about_spec(std::string_view spec);

}  // namespace wiresum
