#include "api/finding.hpp"

#include <arpa/inet.h>

#include "codes/spelling.hpp"

namespace wiresum {

Finding to_public(const WalkFinding& finding) noexcept {
  Finding told{.check = finding.check == users_check ? Check::payload : finding.check,
               .status = finding.status,
               .cause = finding.cause,
               .reason = finding.reason,
               .reassembled = finding.reassembled,
               .layer_offset = finding.unit_offset,
               .layer_size = finding.unit_size,
               .field_offset = finding.field.offset,
               .field_bits = finding.field.bits,
               .stored = finding.whole_stored(),
               .expected = finding.whole_expected(),
               .byte = finding.byte,
               .bit = finding.bit,
               .flips = finding.locates_damage() ? finding.later_flips | 1 : 0};
  if (finding.cause == Cause::two_mistakes) told.mistakes = finding.mistakes.each();
  return told;
}

std::string value_text(uint64_t value, unsigned bits) { return "0x" + hex_digits(value, bits); }

std::string damage_text(const Finding& finding) {
  const bool is_scrambled = finding.cause == Cause::scrambled_bit;
  return (finding.cause == Cause::one_byte
              ? concat("one-byte, byte ", finding.byte, " bits ",
                       value_text(finding.flips << finding.bit % 8, 8))
              : concat(is_scrambled ? "scrambled-bit, from byte " : "single-bit, byte ",
                       finding.byte, " bit ", finding.bit)) +
         (finding.reassembled ? " of the reassembled unit" : "");
}

std::string cause_text(Cause cause, std::array<Cause, 2> mistakes) {
  if (cause != Cause::two_mistakes) return std::string(name(cause));
  return concat(name(mistakes[0]), " and ", name(mistakes[1]));
}

std::string to_string(const Finding& finding) {
  std::string text = concat(name(finding.check), " ", name(finding.status));
  if (!name(finding.reason).empty()) return concat(text, ": ", explain(finding.reason));
  if (finding.status == Status::good) return text;
  if (finding.flips != 0) return text + ": " + damage_text(finding);
  if (const unsigned bits = std::min(finding.field_bits, 64U); bits != 0)
    text += concat(": ", value_text(finding.stored, bits), ", expected ",
                   value_text(finding.expected, bits));
  if (finding.cause != Cause::none)
    text += " (" + cause_text(finding.cause, finding.mistakes) + ")";
  return text;
}

std::string to_text(const Address& address) {
  const uint8_t* bytes = address.bytes.data();
  char text[INET6_ADDRSTRLEN] = {};
  switch (address.kind) {
    case Address::Kind::mac: return hex_bytes(address.view(), ":");
    case Address::Kind::ipv4: return inet_ntop(AF_INET, bytes, text, sizeof text);
    case Address::Kind::ipv6: return inet_ntop(AF_INET6, bytes, text, sizeof text);
    case Address::Kind::atm_circuit: return concat("VPI/VCI ", be16(bytes), "/", be16(bytes + 2));
    case Address::Kind::none: break;
  }
  return {};
}

}  // namespace wiresum
