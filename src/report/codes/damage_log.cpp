#include "report/codes/damage_log.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codes/spelling.hpp"

namespace wiresum::report {
namespace {

std::string edit_object(const Damage::Edit& edit) {
  return fmt::format(R"({{"byte":{},"was":"{}","now":"{}"}})", edit.offset, hex_bytes(edit.was),
                     hex_bytes(edit.now));
}

std::string damage_member(const Damage& damage) {
  std::vector<uint32_t> flips = damage.flips;
  std::ranges::sort(flips);
  std::vector<std::string> items;
  items.reserve(flips.size() + damage.edits.size());
  for (const uint32_t offset : flips) {
    items.push_back(
        fmt::format(R"({{"byte":{},"bit":{}}})", offset / 8, bit_in_byte(offset, damage.order)));
  }
  for (const Damage::Edit& edit : damage.edits) items.push_back(edit_object(edit));
  return fmt::format(R"("{}":[{}])", flips.empty() ? "edits" : "flips", join(items, ","));
}

}  // namespace

std::string damage_log_line(const DamagedFrame& damaged) {
  return fmt::format("{{\"frame\":{},{}{}}}\n", damaged.frame.number, damage_member(damaged.damage),
                     damaged.new_fcs ? R"(,"fcs":)" + edit_object(*damaged.new_fcs) : "");
}

std::string damage_log_line(const StreamBlock& damaged) {
  return fmt::format("{{\"frame\":{},\"offset\":{},{}}}\n", damaged.number, damaged.offset,
                     damage_member(*damaged.damage));
}

}  // namespace wiresum::report
