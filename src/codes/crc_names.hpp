// From what a user calls a CRC to its model, and back.
#pragma once

#include <wiresum/codes.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace wiresum {

// Every catalogued model that the name may mean; none if it is unknown.
std::vector<const NamedCrc*> crcs_named(std::string_view name);

// As parse_crc_model. The message for an unknown name offers `other_codes` too.
CrcModel parse_crc_model(std::string_view text, std::string_view other_codes);

// "width=16 poly=0x1021 ...", with every parameter or only the first two.
CrcModel parse_crc_parameters(std::string_view text);
bool is_crc_parameter(std::string_view key);
std::string crc_parameters(const CrcModel& model);

// "crc:1011", "crc:x^3+x+1" or "x^3+x+1", from the top term down. Nothing for any other name.
std::optional<Bits> parse_generator_terms(std::string_view text);
CrcModel plain_division_by(const Bits& generator);

// Why the CRC of that name may not be the one that is meant.
std::optional<std::string> doubt_about_code(std::string_view text);

// Its name in the catalogue, or else its parameters.
std::string crc_name(const CrcModel& model);

// The CRC of the ASCII digits 1 to 9, by which catalogues tell models apart.
uint64_t crc_check_value(const CrcModel& model);

}  // namespace wiresum
