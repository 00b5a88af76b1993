// Everything that users type: code names, CRC parameters, error models, SPECs and bits.
#include <wiresum/codes.hpp>

#include "codes/payload_check.hpp"
#include "codes/sum_code.hpp"
#include "codes/typed/typed_bits.hpp"
#include "codes/word_code.hpp"
#include "faults/checker.hpp"
#include "faults/error_model.hpp"
#include "faults/strength.hpp"
#include "fuzz/fuzz.hpp"
#include "traffic/stack.hpp"

using namespace wiresum;

// The first byte, a digit in the seeds, chooses the parser.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size == 0) return 0;
  const std::string_view text(reinterpret_cast<const char*>(data) + 1, size - 1);
  try {
    switch (data[0] % 16) {
      case 0: Crc(parse_crc_model(text))({data, size}); break;
      case 1: parse_sum_code(text); break;
      case 2: parse_word_code(text); break;
      case 3: {
        const std::string spec = PayloadCheck::parse(text).spec();
        fuzz::require(PayloadCheck::parse(spec).spec() == spec, "a SPEC reads back");
        doubt_about_spec(text);
        break;
      }
      case 4: parse_bits(text); break;
      case 5: parse_digits(text, static_cast<DigitCode>(size % 3)); break;
      case 6: parse_error_models(text); break;
      case 7: parse_measured_code(text); break;
      case 8: parse_generator(text); break;
      case 9: traffic::parse_stack(text); break;
      default: break;
    }
  } catch (const std::invalid_argument& refusal) {  // any other exception is a fault
    fuzz::require(refusal.what()[0] != '\0', "a refusal has a reason");
  }
  return 0;
}
