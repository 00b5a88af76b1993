#include "faults/error_model.hpp"

#include <algorithm>

#include "codes/spelling.hpp"

namespace wiresum {

std::string_view error_model_forms() noexcept {
  return R"(  bits:K             exactly K bits flipped
  ber:P              each bit flipped with probability P, from 0 to 1
  burst:L            the first and last of L bits flipped, the rest at random
  scrambled-bit      one error on a 64b/66b line: its descrambler flips that bit
                     and those 39 and 58 later
  one-byte           two or more bits of one byte flipped, as by 8b/10b
  lane:B[,W]         bit B of some word of W bits (default 8) flipped
  storms:P,S,EVERY   bit error rate P for S seconds in each EVERY, by the
                     frames' timestamps
  gilbert:A,B,P[,Q]  a channel that turns bad with probability A per bit and
                     good with B, and has bit error rate P while bad and Q
                     (default 0) while good
  stuck-00[:N]       N bytes in a row (default 1) set to 00
  stuck-ff[:N]       N bytes in a row (default 1) set to FF
  swap[:N]           two aligned words of N bytes (default 2) exchanged
  slip               one byte lost or repeated
  truncate[:N]       the last N bytes (default: any number) lost
  cell-loss[:N]      N ATM cells in a row (default 1) lost
  cell-splice        the first cells of one PDU joined to the last of another)";
}

namespace {

using Kind = ErrorModel::Kind;

enum class Takes { nothing, count, optional_count, numbers };

struct Form {
  std::string_view key;
  Kind kind;
  Takes takes;
  uint64_t usual_count = 0;
};

constexpr Form forms[] = {
    {"bits", Kind::bits, Takes::count},
    {"bit", Kind::bits, Takes::count},
    {"ber", Kind::ber, Takes::numbers},
    {"burst", Kind::burst, Takes::count},
    {"scrambledbit", Kind::scrambled_bit, Takes::nothing},
    {"onebyte", Kind::one_byte, Takes::nothing},
    {"lane", Kind::lane, Takes::numbers},
    {"storms", Kind::storms, Takes::numbers},
    {"gilbert", Kind::gilbert, Takes::numbers},
    {"gilbertelliott", Kind::gilbert, Takes::numbers},
    {"stuck00", Kind::stuck_00, Takes::optional_count, 1},
    {"stuckff", Kind::stuck_ff, Takes::optional_count, 1},
    {"swap", Kind::swap, Takes::optional_count, 2},
    {"slip", Kind::slip, Takes::nothing},
    {"truncate", Kind::truncate, Takes::optional_count},
    {"cellloss", Kind::cell_loss, Takes::optional_count, 1},
    {"cellsplice", Kind::cell_splice, Takes::nothing},
};

constexpr uint64_t longest_range = 1000;
// Probabilities are drawn in 64-bit fixed point, which keeps four digits of this.
constexpr double least_probability = 1e-15;

[[noreturn]] void refuse_model(std::string_view text, const std::string& why) {
  refuse("error model ", quote(text), ": ", why, ". The forms are:\n", error_model_forms());
}

uint64_t parse_count(std::string_view text, std::string_view value) {
  const auto count = parse_number<uint32_t>(trimmed(value));
  if (!count || *count == 0) refuse_model(text, "it takes a whole number from 1 to 2^32 - 1");
  return *count;
}

double parse_probability(std::string_view text, std::string_view value) {
  value = trimmed(value);
  const bool percent = value.ends_with('%');
  const auto number = parse_number<double>(trimmed(value.substr(0, value.size() - percent)));
  const double probability = number.value_or(-1) / (percent ? 100 : 1);
  if (!(probability >= 0 && probability <= 1)) {
    refuse_model(text, quote(value) + " is not a probability from 0 to 1, such as 0.001 or 1e-3");
  }
  if (probability != 0 && probability < least_probability) {
    refuse_model(text, "the least probability above 0 is 1e-15");
  }
  return probability;
}

void parse_gilbert(ErrorModel& model, std::string_view value) {
  const auto parts = split(value, ",:");
  if (parts.size() != 3 && parts.size() != 4) refuse_model(model.name, "it takes 3 or 4 numbers");
  model.to_bad = parse_probability(model.name, parts[0]);
  model.to_good = parse_probability(model.name, parts[1]);
  model.ber = parse_probability(model.name, parts[2]);
  if (parts.size() == 4) model.good_ber = parse_probability(model.name, parts[3]);
  if (model.to_bad == 0 && model.to_good == 0) refuse_model(model.name, "A and B are both 0");
}

void parse_lane(ErrorModel& model, std::string_view value) {
  const auto parts = split(value, ",:");
  if (parts.size() != 1 && parts.size() != 2) refuse_model(model.name, "it takes 1 or 2 numbers");
  model.word_bits = parts.size() == 2 ? parse_count(model.name, parts[1]) : 8;
  model.count = parse_number<uint32_t>(trimmed(parts[0])).value_or(UINT32_MAX);
  if (model.count >= model.word_bits) refuse_model(model.name, "B is from 0 to W - 1");
}

void parse_storms(ErrorModel& model, std::string_view value) {
  const auto parts = split(value, ",:");
  if (parts.size() != 3) refuse_model(model.name, "it takes 3 numbers");
  const auto seconds = [](std::string_view text) {
    text = trimmed(text);
    return parse_number<double>(text.substr(0, text.size() - text.ends_with('s'))).value_or(0);
  };
  model.ber = parse_probability(model.name, parts[0]);
  model.storm_seconds = seconds(parts[1]);
  model.period_seconds = seconds(parts[2]);
  if (!(model.storm_seconds > 0 && model.storm_seconds <= model.period_seconds &&
        model.period_seconds < 1e9))
    refuse_model(model.name, "S and EVERY are seconds, and S is no more than EVERY");
}

size_t end_of_key(std::string_view text) { return std::min(text.find_first_of(":="), text.size()); }

// The ends, and every rate between them that is 1, 2 or 5 times a power of ten.
std::vector<ErrorModel> rates_between(const ErrorModel& first, const ErrorModel& last) {
  std::vector<ErrorModel> models = {first};
  for (int decade = 15; decade >= 1; --decade) {
    for (const char* step : {"1", "2", "5"}) {
      const auto model =
          parse_error_model(std::string("ber:") + step + "e-" + std::to_string(decade));
      if (model.ber > first.ber && model.ber < last.ber) models.push_back(model);
    }
  }
  if (last.ber != first.ber) models.push_back(last);
  return models;
}

}  // namespace

uint64_t ErrorModel::least_bits() const noexcept {
  // A byte or a cell counts once it is begun, and something of the word must remain.
  switch (kind) {
    case Kind::bits:
    case Kind::burst: return count;
    case Kind::ber:
    case Kind::storms:
    case Kind::scrambled_bit:
    case Kind::gilbert: return 1;
    case Kind::one_byte: return 8;
    case Kind::lane: return count + 1;
    case Kind::stuck_00:
    case Kind::stuck_ff: return 8 * (count - 1) + 1;
    case Kind::swap: return 8 * (2 * count - 1) + 1;
    case Kind::slip:
    case Kind::truncate: return 8 * std::max<uint64_t>(count, 1) + 1;
    case Kind::cell_loss:
    case Kind::cell_splice: break;
  }
  return 8 * cell_size * std::max<uint64_t>(count, 1) + 1;
}

void ErrorModel::require_room(uint64_t bits, std::string_view word) const {
  if (bits >= least_bits()) return;
  refuse_model(name, "it needs at least " + std::to_string(least_bits()) + " bits, and " +
                         std::string(word) + " has " + std::to_string(bits));
}

ErrorModel parse_error_model(std::string_view text) {
  text = trimmed(text);
  const size_t key_size = end_of_key(text);
  const bool has_value = key_size != text.size();
  const std::string_view value = text.substr(key_size + has_value);
  const std::string key = name_key(text.substr(0, key_size));
  const Form* form = std::ranges::find(forms, key, &Form::key);
  if (form == std::end(forms)) refuse_model(text, "there is no such model");

  ErrorModel model{form->kind, std::string(text), form->usual_count};
  if (form->kind == Kind::ber) {
    model.ber = parse_probability(text, value);
  } else if (form->kind == Kind::gilbert) {
    parse_gilbert(model, value);
  } else if (form->kind == Kind::lane) {
    parse_lane(model, value);
  } else if (form->kind == Kind::storms) {
    parse_storms(model, value);
  } else if (form->takes == Takes::nothing && has_value) {
    refuse_model(text, "it takes no number");
  } else if (form->takes == Takes::count || has_value) {
    model.count = parse_count(text, value);
  }
  return model;
}

std::vector<ErrorModel> parse_error_models(std::string_view text) {
  const size_t key_size = end_of_key(text);
  // Between whole numbers a hyphen will do too.
  const bool is_whole = text.find_first_not_of("0123456789- ", key_size + 1) == text.npos;
  const std::string_view mark = is_whole ? "-" : "..";
  const size_t dots = text.find(mark, key_size + 2);
  if (dots == std::string_view::npos) return {parse_error_model(text)};

  const std::string prefix(text.substr(0, key_size + 1));
  const ErrorModel first = parse_error_model(text.substr(0, dots));
  const ErrorModel last = parse_error_model(prefix + std::string(text.substr(dots + mark.size())));
  if (first.kind == Kind::gilbert || first.kind == Kind::storms ||
      first.word_bits != last.word_bits)
    refuse_model(text, "it takes no range");
  if (first.count > last.count || first.ber > last.ber) refuse_model(text, "the range runs down");
  if (first.kind == Kind::lane && first.word_bits != 8)
    refuse_model(text, "it takes a range only of a byte's bits");
  if (first.kind == Kind::ber) return rates_between(first, last);
  if (last.count - first.count >= longest_range) refuse_model(text, "a range has up to 1000 steps");
  std::vector<ErrorModel> models;
  for (uint64_t count = first.count; count <= last.count; ++count) {
    models.push_back(parse_error_model(prefix + std::to_string(count)));
  }
  return models;
}

}  // namespace wiresum
