#include "codes/crc_names.hpp"

#include <algorithm>

#include "codes/bits.hpp"
#include "codes/spelling.hpp"

namespace wiresum {
namespace {

struct DisputedName {
  std::string_view spellings;
  std::string_view meanings;
};

constexpr DisputedName disputed_names[] = {
    {"CRC-CCITT CRC-16/CCITT CCITT CRC-CCITT-16 CCITT-16 CRC-ITU-T CRC-16/ITU-T",
     "CRC-16/IBM-3740 CRC-16/IBM-SDLC CRC-16/KERMIT CRC-16/SPI-FUJITSU CRC-16/XMODEM"},
    {"CRC-12", "CRC-12/DECT CRC-12/UMTS"},
    {"CRC-8/ATM CRC-8/CCITT", "CRC-8/I-432-1 CRC-8/SMBUS"},
    {"CRC-64", "CRC-64/ECMA-182 CRC-64/GO-ISO CRC-64/NVME CRC-64/REDIS CRC-64/XZ"},
    {"CRC-64/ECMA", "CRC-64/ECMA-182 CRC-64/WE CRC-64/XZ"},
    {"HDLC CRC-HDLC PPP FCS", "CRC-16/IBM-SDLC CRC-32/ISO-HDLC"},
    {"ATM", "CRC-8/I-432-1 CRC-10/ATM CRC-32/BZIP2"},
};

std::vector<std::string_view> names_of(const NamedCrc& crc) {
  auto names = split(crc.aliases, " ");
  names.insert(names.begin(), crc.name);
  return names;
}

template <typename Predicate>
std::vector<const NamedCrc*> crcs_with_a_name_that(Predicate fits) {
  std::vector<const NamedCrc*> found;
  for (const NamedCrc& crc : crc_catalogue()) {
    if (std::ranges::any_of(names_of(crc), fits)) found.push_back(&crc);
  }
  return found;
}

std::string suggestion_for(std::string_view text) {
  const std::string key = name_key(text.substr(0, 40));
  size_t least = std::min<size_t>(3, key.size() / 2);
  std::string nearest;
  for (const NamedCrc& crc : crc_catalogue()) {
    for (const std::string_view name : names_of(crc)) {
      const size_t distance = std::min(edit_distance(key, name_key(name)),
                                       edit_distance(key, name_key(split(name, "/").back())));
      if (distance < least) {
        least = distance;
        nearest = " (did you mean " + std::string(name) + "?)";
      }
    }
  }
  return nearest;
}

bool has_parameters(std::string_view text) {
  return text.find('=') != std::string_view::npos || lower_case(text).find("poly") != text.npos;
}

bool is_catalogued(unsigned width, uint64_t poly) {
  return std::ranges::any_of(crc_catalogue(), [&](const NamedCrc& crc) {
    return crc.model.width == width && crc.model.poly == poly;
  });
}

// Code that shifts right holds its generator mirrored, and Koopman's tables leave out the last
// term.
std::optional<std::string> doubt_about_generator(const CrcModel& model) {
  if (is_catalogued(model.width, model.poly)) return std::nullopt;
  const auto written = [&model](uint64_t poly) {
    return "poly=0x" + hex_digits(poly, model.width);
  };
  const uint64_t top = uint64_t{1} << (model.width - 1);
  const uint64_t mirrored = reflect(model.poly, model.width);
  const uint64_t unshifted = (model.poly & ~top) << 1 | 1;
  const bool is_known_mirrored = is_catalogued(model.width, mirrored);
  if (!is_known_mirrored && (model.poly & top) != 0 && is_catalogued(model.width, unshifted)) {
    return written(model.poly) + " looks like Koopman's notation: you may mean " +
           written(unshifted);
  }
  if (!is_known_mirrored && (model.poly % 2 != 0 || mirrored % 2 == 0)) return std::nullopt;
  return written(model.poly) + " looks like a generator in reversed form: you may mean " +
         written(mirrored) + " refin=true";
}

}  // namespace

std::optional<std::string> doubt_about_code(std::string_view text) {
  if (name_key(text) == "crc32ieee") {
    return "this is Ethernet's CRC-32/ISO-HDLC; what ISA-L calls crc32_ieee is CRC-32/BZIP2";
  }
  if (!has_parameters(text)) return std::nullopt;
  return doubt_about_generator(parse_crc_parameters(text));
}

std::vector<const NamedCrc*> crcs_named(std::string_view name) {
  const std::string key = name_key(name);
  const auto is_key = [&key](std::string_view other) { return name_key(other) == key; };
  for (const auto& [spellings, meanings] : disputed_names) {
    if (std::ranges::none_of(split(spellings, " "), is_key)) continue;
    const auto meant = split(meanings, " ");
    return crcs_with_a_name_that(
        [&meant](std::string_view other) { return std::ranges::count(meant, other) != 0; });
  }
  if (auto found = crcs_with_a_name_that(is_key); !found.empty()) return found;
  // Half a name: "modbus", "crc-modbus" or "crc-5".
  return crcs_with_a_name_that([&is_key](std::string_view other) {
    const auto halves = split(other, "/");
    return other.starts_with("CRC-") && halves.size() == 2 &&
           (is_key(halves[0]) || is_key(halves[1]) || is_key("crc" + std::string(halves[1])));
  });
}

CrcModel parse_crc_model(std::string_view text, std::string_view other_codes) {
  if (has_parameters(text)) return parse_crc_parameters(text);
  if (const auto generator = parse_generator_terms(text)) return plain_division_by(*generator);
  const auto found = crcs_named(text);
  if (found.empty()) {
    refuse("unknown code ", quote(text), suggestion_for(text), ": give ", other_codes,
           "a CRC's name from 'wiresum sum --list', a generator such as crc:1011, or parameters "
           "such as "
           "'width=16 poly=0x1021 init=0xffff refin=true refout=true xorout=0xffff'");
  }
  if (found.size() == 1) return found[0]->model;
  std::string candidates;
  for (const NamedCrc* crc : found) {
    std::string line = "\n  " + std::string(crc->name);
    line.resize(std::max<size_t>(line.size() + 1, 23), ' ');
    candidates += line + crc_parameters(crc->model) + " check=0x" +
                  hex_digits(crc_check_value(crc->model), crc->model.width);
  }
  refuse(quote(text),
         " is used for several CRCs; name one (check is the CRC of 123456789):", candidates);
}

CrcModel parse_crc_model(std::string_view text) { return parse_crc_model(text, ""); }

std::string crc_name(const CrcModel& model) {
  const auto catalogue = crc_catalogue();
  const auto found = std::ranges::find(catalogue, model, &NamedCrc::model);
  return found == catalogue.end() ? crc_parameters(model) : std::string(found->name);
}

}  // namespace wiresum
