#include "report/codes/sum_text.hpp"

#include <fmt/format.h>

#include "codes/bits.hpp"
#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"
#include "report/text.hpp"

namespace wiresum::report {

std::string sum_code_list() {
  std::string text;
  for (const NamedSum& sum : sum_catalogue())
    text += fmt::format("{:<25} {}\n", sum.name, sum.description);
  for (const auto& [name, model, aliases] : crc_catalogue()) {
    text += fmt::format("{:<25} {} check=0x{}{}{}\n", name, crc_parameters(model),
                        hex_digits(crc_check_value(model), model.width),
                        aliases.empty() ? "" : "  also ", aliases);
  }
  return text;
}

void SumExplainer::add(Bytes piece) {
  append(ending_, piece);
  const size_t before = ending_.size() - std::min(ending_.size(), code_.field_size());
  body_.add(Bytes(ending_).first(before));
  ending_.erase(ending_.begin(), ending_.begin() + static_cast<ptrdiff_t>(before));
}

std::string SumExplainer::text(const RunningSum& whole) const {
  std::string text = fmt::format("  bytes summed  {}\n", whole.size());
  if (code_.kind == SumCode::Kind::crc) {
    const std::string name = crc_name(code_.model);
    const std::string parameters = crc_parameters(code_.model);
    if (name != parameters) text += fmt::format("  model         {}\n", name);
    text += fmt::format("  parameters    {}\n  residue       {}\n", parameters,
                        hex_digits(Crc(code_.model).residue(), code_.model.width));
  } else if (code_.kind == SumCode::Kind::internet) {
    text += fmt::format("  folded sum    {:04x}\n", whole.value() ^ 0xffff);
  } else if (code_.kind == SumCode::Kind::fletcher16) {
    text +=
        fmt::format("  C0, C1        {:02x}, {:02x}\n", whole.value() & 0xff, whole.value() >> 8);
  }
  return text + fmt::format("  check bytes   {}\n", hex_bytes(whole.check_bytes(), " ")) +
         ending_text();
}

// People sum a whole frame, and wonder why they get the same value for every one.
std::string SumExplainer::ending_text() const {
  if (body_.size() == 0) return "";
  const auto check = body_.check_bytes();
  const bool is_as_sent = std::ranges::equal(Bytes(check).last(ending_.size()), ending_);
  const bool is_big = load_field(ending_, std::endian::big) == body_.value();
  if (!is_as_sent && !is_big && load_field(ending_, std::endian::little) != body_.value())
    return "";
  return fmt::format(
      "  note          the data already ends in its {}: {} is that of the {} before it{}\n",
      code_.kind == SumCode::Kind::crc ? "CRC" : "checksum", hex_bytes(ending_, " "),
      counted(body_.size(), "byte"),
      is_as_sent ? ""
      : is_big   ? ", high byte first"
                 : ", low byte first");
}

}  // namespace wiresum::report
