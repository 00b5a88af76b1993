// The kinds of damage, and how a user names them.
#pragma once

#include <wiresum/traffic.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace wiresum {

struct ErrorModel {
  enum class Kind {
    // These flip bits whatever the data is.
    bits,
    ber,
    burst,
    scrambled_bit,
    one_byte,
    lane,
    storms,
    gilbert,
    // These overwrite or move bytes.
    stuck_00,
    stuck_ff,
    swap,
    // These lose or gain some.
    slip,
    truncate,
    cell_loss,
    cell_splice,
  };
  static constexpr size_t cell_size = 48;  // an ATM cell's payload

  Kind kind = Kind::bits;
  std::string name;    // as the user wrote it
  uint64_t count = 0;  // of bits, bytes or cells; 0 leaves a truncation's length to chance
  double ber = 0;      // for a Gilbert-Elliott channel, in its bad state
  double good_ber = 0;
  double to_bad = 0;  // per bit
  double to_good = 0;
  uint64_t word_bits = 0;  // a lane is bit `count` of each word of so many
  double storm_seconds = 0;
  double period_seconds = 0;

  bool flips_bits() const noexcept { return kind <= Kind::gilbert; }
  // Within a storm it is one, and only `corrupt` and `replay` have a clock for the rest.
  bool is_bit_error_rate() const noexcept { return kind == Kind::ber || kind == Kind::storms; }
  bool changes_size() const noexcept { return kind >= Kind::slip; }
  // The shortest word that has room for the damage.
  uint64_t least_bits() const noexcept;
  // Throws std::invalid_argument if `word`, which has that many bits, is too short.
  void require_room(uint64_t bits, std::string_view word) const;
};

// Both throw std::invalid_argument. The second also takes a range: "bits:1..8", "ber:1e-6..1e-2".
ErrorModel parse_error_model(std::string_view text);
std::vector<ErrorModel> parse_error_models(std::string_view text);

}  // namespace wiresum
