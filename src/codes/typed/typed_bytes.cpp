#include "codes/typed/typed_bytes.hpp"

#include <algorithm>

#include "codes/spelling.hpp"
#include "codes/typed/reader.hpp"

namespace wiresum {
namespace {

using typed::Break;
using Holds = TypedOptions::Holds;

constexpr size_t opening_size = size_t{1} << 20;
constexpr size_t shortest_ethernet_frame = 60;

using Paragraph = std::vector<Bytes>;  // its lines

std::vector<Paragraph> paragraphs_of(const typed::Harvest& harvest, Holds holds) {
  std::vector<Paragraph> paragraphs(1);
  size_t begin = 0;
  for (const auto& [end, kind] : harvest.breaks) {
    if (kind == Break::comma && holds == Holds::frames) continue;
    paragraphs.back().push_back(Bytes(harvest.bytes).subspan(begin, end - begin));
    begin = end;
    if (kind >= Break::paragraph) paragraphs.emplace_back();
  }
  paragraphs.pop_back();
  return paragraphs;
}

// Whether the lines are one frame that a tool or an editor has cut into rows.
bool is_wrapped(const Paragraph& lines, Holds holds) {
  const size_t width = lines.front().size();
  const size_t last = lines.back().size();
  const auto is_full = [width](Bytes line) { return line.size() == width; };
  if (last > width || !std::all_of(lines.begin(), lines.end() - 1, is_full)) return false;
  if (holds == Holds::samples) return width == 1;
  constexpr size_t xxd_plain_width = 30;
  if ((std::has_single_bit(width) && width <= 32) || width == xxd_plain_width) return true;
  return lines.size() > 2 && last < width && width < shortest_ethernet_frame;
}

}  // namespace

TypedBytes read_typed(std::string_view raw, const TypedOptions& options) {
  typed::Reader reader(options, opening_size);
  typed::Harvest harvest;
  reader.add(raw, harvest);
  reader.finish(harvest);
  if (harvest.bytes.empty()) refuse("there are no bytes in the text");

  TypedBytes result{.form = reader.form()};
  if (options.holds == Holds::bytes || options.holds == Holds::stream) {
    result.frames.push_back(std::move(harvest.bytes));
    return result;
  }
  size_t wrapped_at = 0;
  for (const Paragraph& lines : paragraphs_of(harvest, options.holds)) {
    if (lines.size() > 1 && is_wrapped(lines, options.holds)) {
      result.frames.emplace_back(lines.front().begin(), lines.back().end());
      wrapped_at = lines.front().size();
    } else {
      for (const Bytes line : lines) result.frames.emplace_back(line.begin(), line.end());
    }
  }
  if (wrapped_at > 1) result.form += ", wrapped at " + std::to_string(wrapped_at) + " bytes";
  return result;
}

}  // namespace wiresum
