#include "inspect/ending/mistakes.hpp"

#include <vector>

#include "framers/link/ethernet.hpp"
#include "framers/link/wlan.hpp"
#include "kernels/modulus.hpp"

namespace wiresum {
namespace {

// Any order of bits, nibbles or bytes moves bit n to place n XOR some number.
enum Order : uint8_t {
  nibbles_swapped = 4,
  bits_mirrored = 7,
  halves_swapped = 16,
  bytes_swapped = 24,
  word_mirrored = 31,
};

constexpr uint32_t reordered(uint32_t value, unsigned order) noexcept {
  constexpr uint32_t low_halves[] = {0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff};
  for (unsigned step = 0; step < 5; ++step) {
    const unsigned distance = order & 1U << step;
    if (distance == 0) continue;
    value = (value & low_halves[step]) << distance | (value >> distance & low_halves[step]);
  }
  return value;
}

enum class Generator : uint8_t { standard, reversed, castagnoli };
enum class Start : uint8_t { standard, preamble, delimiter, second_byte, type, payload, untagged };
enum class End : uint8_t {
  standard,
  before_padding,
  one_byte_short,
  four_bytes_short,
  last_whole_4,  // the bytes that do not fill a word of the data path are lost
  last_whole_8,
  four_zeros,  // the FCS's own place
  filled_to_4,
  filled_to_8,
};

// How a MAC departs from the standard.
struct Recipe {
  Cause cause = Cause::none;
  uint8_t input_order = 0;
  Generator generator = Generator::standard;
  bool starts_at_zero = false;
  Start start = Start::standard;
  End end = End::standard;
  uint8_t output_order = 0;
  bool is_inverted = false;

  constexpr bool changes_register() const noexcept {
    return input_order != 0 || generator != Generator::standard || starts_at_zero ||
           start != Start::standard || end != End::standard;
  }
};

constexpr Recipe recipes[] = {
    {},
    {.cause = Cause::byte_swapped, .output_order = bytes_swapped},
    {.cause = Cause::inverted, .is_inverted = true},
    {.cause = Cause::bits_mirrored, .output_order = bits_mirrored},
    {.cause = Cause::word_mirrored, .output_order = word_mirrored},
    {.cause = Cause::nibbles_swapped, .output_order = nibbles_swapped},
    {.cause = Cause::halves_swapped, .output_order = halves_swapped},
    // Its result goes out high byte first, or low byte first.
    {.cause = Cause::unreflected, .input_order = bits_mirrored, .output_order = bits_mirrored},
    {.cause = Cause::unreflected, .input_order = bits_mirrored, .output_order = word_mirrored},
    {.cause = Cause::input_mirrored, .input_order = bits_mirrored},
    {.cause = Cause::input_nibbles_swapped, .input_order = nibbles_swapped},
    {.cause = Cause::reversed_polynomial, .generator = Generator::reversed},
    {.cause = Cause::castagnoli, .generator = Generator::castagnoli},
    {.cause = Cause::init_zero, .starts_at_zero = true},
    {.cause = Cause::over_preamble, .start = Start::preamble},
    {.cause = Cause::over_preamble, .start = Start::delimiter},
    {.cause = Cause::first_byte_missed, .start = Start::second_byte},
    {.cause = Cause::header_missed, .start = Start::type},
    {.cause = Cause::header_missed, .start = Start::payload},
    {.cause = Cause::tag_missed, .start = Start::untagged},
    {.cause = Cause::before_padding, .end = End::before_padding},
    {.cause = Cause::last_byte_missed, .end = End::one_byte_short},
    {.cause = Cause::last_word_missed, .end = End::four_bytes_short},
    {.cause = Cause::last_word_missed, .end = End::last_whole_4},
    {.cause = Cause::last_word_missed, .end = End::last_whole_8},
    {.cause = Cause::extra_zeros, .end = End::four_zeros},
    {.cause = Cause::extra_zeros, .end = End::filled_to_4},
    {.cause = Cause::extra_zeros, .end = End::filled_to_8},
};
constexpr size_t recipe_count = std::size(recipes);

// Nothing if both decide the same thing.
std::optional<Recipe> combine(Recipe first, const Recipe& second) noexcept {
  bool agree = true;
  const auto take = [&]<typename T>(T Recipe::*choice) {
    if (second.*choice == T{}) return;
    agree &= first.*choice == T{};
    first.*choice = second.*choice;
  };
  take(&Recipe::input_order);
  take(&Recipe::generator);
  take(&Recipe::starts_at_zero);
  take(&Recipe::start);
  take(&Recipe::end);
  take(&Recipe::is_inverted);
  first.output_order ^= second.output_order;
  return agree ? std::optional(first) : std::nullopt;
}

Crc with_reversed_generator(CrcModel model) {
  model.poly = kernels::mirror(model.poly) >> (64 - model.width);
  return Crc(model);
}

const Crc& crc_for(Generator generator, size_t fcs_size) {
  if (generator == Generator::castagnoli && fcs_size == 4) return castagnoli_crc();
  if (generator != Generator::reversed) return fcs::crc_for(fcs_size);
  static const auto* const reversed =
      new std::array{with_reversed_generator(hdlc16_crc().model()),
                     with_reversed_generator(ethernet_crc().model())};
  return (*reversed)[fcs_size / 4];
}

// Makes one frame's FCS by any recipe.
class Trial {
 public:
  Trial(const LinkFrame& link, size_t fcs_size) noexcept
      : link_(link),
        covered_(link.unit.first(link.unit.size - fcs_size)),
        fcs_size_(fcs_size),
        all_ones_(~uint32_t{0} >> (32 - 8 * fcs_size)),
        stored_(fcs_size == 4 ? le32(covered_.data + covered_.size)
                              : le16(covered_.data + covered_.size)) {
    for (std::vector<uint8_t>& line : kept_lines) line.clear();
  }

  bool fits(const Recipe& recipe) { return fits(recipe, register_value(recipe)); }

  // The same, where register_value() is known. A register that starts at zero stays there over
  // zeros, so a field of one repeated bit proves nothing.
  bool fits(const Recipe& recipe, uint32_t value) const noexcept {
    const uint32_t ordered = reordered(value, recipe.output_order % (fcs_size_ == 4 ? 32 : 16));
    return stored_ == (recipe.is_inverted ? ordered ^ all_ones_ : ordered) && stored_ != 0 &&
           stored_ != all_ones_;
  }

  uint32_t register_value(const Recipe& recipe) {
    constexpr uint8_t zeros[8] = {};
    const Crc& crc = crc_for(recipe.generator, fcs_size_);
    const Bytes line = line_in(recipe.input_order);
    const Unit frame = Unit::of(line.subspan(lead_in().size()));
    const size_t end = end_of(recipe.end);
    const fcs::Gap gap = gap_of(recipe.start);

    uint64_t value = recipe.starts_at_zero ? all_ones_ : 0;  // extend() undoes the final inversion
    const auto add = [&](Bytes more) { value = more.empty() ? value : crc.extend(value, more); };
    if (recipe.start == Start::preamble) add(line.first(lead_in().size()));
    if (recipe.start == Start::delimiter) add(line.first(lead_in().size()).last(1));
    add(frame.first(gap.offset).from(start_of(recipe.start)).bytes());
    add(frame.first(end).from(std::max(gap.offset + gap.size, start_of(recipe.start))).bytes());
    add(Bytes(zeros, end - std::min<size_t>(end, frame.size)));
    return static_cast<uint32_t>(value);
  }

 private:
  bool is_ethernet() const noexcept {
    return link_.medium == Medium::ethernet && covered_.has(ethernet::header_size);
  }

  Bytes lead_in() const noexcept {
    static constexpr uint8_t preamble[] = {0x55, 0x55, 0x55, 0x55, 0x55, 0x55, 0x55, 0xd5};
    static constexpr uint8_t flag[] = {0x7e};
    return is_hdlc(link_.medium) ? Bytes(flag) : Bytes(preamble);
  }

  // The lead-in and the covered bytes, as a register would get them.
  Bytes line_in(uint8_t order) {
    std::vector<uint8_t>& line = kept_lines[order / 3];  // 0, 4 and 7
    if (!line.empty()) return line;
    append(line, lead_in());
    append(line, covered_.bytes());
    const size_t size = line.size();
    line.resize(round_up(size, 4));
    for (size_t at = 0; order != 0 && at < size; at += 4) {
      put_le32(&line[at], reordered(le32(&line[at]), order));
    }
    line.resize(size);
    return line;
  }

  size_t start_of(Start start) const noexcept {
    if (start == Start::second_byte) return 1;
    if (start == Start::type && is_ethernet()) return ethernet::type_offset;
    if (start != Start::payload) return 0;
    return is_ethernet() ? ethernet::header_size : 2;  // an address and a control byte
  }

  fcs::Gap gap_of(Start start) const noexcept {
    if (link_.header_is_padded) return wlan::header_padding(link_.unit, fcs_size_);
    if (start != Start::untagged || !is_ethernet()) return {};
    return {ethernet::type_offset, ethernet::tag_size(covered_.u16(ethernet::type_offset),
                                                      covered_.from(ethernet::header_size))};
  }

  // Past the covered bytes, it takes in zeros.
  size_t end_of(End end) const noexcept {
    const size_t size = covered_.size;
    switch (end) {
      case End::standard: break;
      case End::before_padding: return is_ethernet() ? unpadded_size() : size;
      case End::one_byte_short: return size - 1;
      case End::four_bytes_short: return size > 4 ? size - 4 : size;
      case End::last_whole_4: return size / 4 * 4;
      case End::last_whole_8: return size / 8 * 8;
      case End::four_zeros: return size + fcs_size_;
      case End::filled_to_4: return round_up(size, 4);
      case End::filled_to_8: return round_up(size, 8);
    }
    return size;
  }

  size_t unpadded_size() const noexcept {
    size_t size = covered_.size;
    if (const size_t stated = ethernet::stated_end(covered_)) return std::min(stated, size);
    while (size > ethernet::header_size && covered_[size - 1] == 0) --size;
    return size;
  }

  const LinkFrame& link_;
  Unit covered_;
  size_t fcs_size_;
  uint32_t all_ones_;
  uint32_t stored_;
  // A thread makes one trial at a time, and keeps the room.
  static inline thread_local std::array<std::vector<uint8_t>, 3> kept_lines;
};

}  // namespace

std::array<Cause, 2> Mistakes::each() const noexcept {
  return {recipes[rows_[0]].cause, recipes[rows_[1]].cause};
}

Mistakes Mistakes::of(Cause first, Cause second) noexcept {
  const auto row_of = [](Cause cause) {
    const auto row = std::ranges::find(recipes, cause, &Recipe::cause);
    return row == std::end(recipes) ? 0 : static_cast<size_t>(row - std::begin(recipes));
  };
  return {row_of(first), row_of(second)};
}

bool Mistakes::explain(const LinkFrame& link, size_t fcs_size) const {
  return *this && link.unit.size > fcs_size &&
         Trial(link, fcs_size).fits(*combine(recipes[rows_[0]], recipes[rows_[1]]));
}

Mistakes Mistakes::find(const LinkFrame& link, size_t fcs_size, Mistakes likely) {
  if (link.unit.size <= fcs_size) return {};
  if (likely.explain(link, fcs_size)) return likely;
  Trial trial(link, fcs_size);
  // One mistake is sought before two, since some pairs come to the same as one.
  uint32_t values[recipe_count];
  for (size_t row = 0; row < recipe_count; ++row) {
    const bool is_new = row == 0 || recipes[row].changes_register();
    values[row] = is_new ? trial.register_value(recipes[row]) : values[0];
    if (trial.fits(recipes[row], values[row])) return {row, 0};
  }
  for (size_t second = 2; second < recipe_count; ++second) {
    for (size_t first = 1; first < second; ++first) {
      const auto both = combine(recipes[first], recipes[second]);
      // The rows that only rearrange the result come first.
      if (both && (recipes[first].changes_register() ? trial.fits(*both)
                                                     : trial.fits(*both, values[second]))) {
        return {first, second};
      }
    }
  }
  return {};
}

}  // namespace wiresum
