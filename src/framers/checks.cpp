#include "framers/checks.hpp"

namespace wiresum {

const Framer& framer_of(Check check) noexcept { return framers[static_cast<size_t>(check)]; }

std::string_view name(Check check) noexcept {
  if (check < users_check) return framer_of(check).name;
  return check == users_check || check == Check::payload ? "payload" : "";
}

std::optional<Check> check_named(std::string_view text) noexcept {
  const auto* found = std::ranges::find(framers, text, &Framer::name);
  if (found == framers.end()) return std::nullopt;
  return static_cast<Check>(found - framers.begin());
}

std::optional<Check> check_under(ProtocolNumber number) noexcept {
  for (size_t row = 0; row < framer_count; ++row) {
    if (std::ranges::count(framers[row].numbers, number) != 0) return static_cast<Check>(row);
  }
  return std::nullopt;
}

Framer::Layer layer_of(Check check) noexcept {
  return check == users_check ? Framer::ip : framer_of(check).layer;
}

Verdict verify_unit(Check check, Unit unit, const PseudoHeader& ip) noexcept {
  return framer_of(check).verify(unit, ip);
}

bool seal_unit(Check check, MutableBytes unit, const PseudoHeader& ip) noexcept {
  if (const auto seal = framer_of(check).seal) return seal(unit, ip);
  return write_expected(verify_unit(check, Unit::of(unit), ip), unit);
}

}  // namespace wiresum
