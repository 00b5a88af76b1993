// Dumps from xxd, od, hexdump, tcpdump, Wireshark and their like. The offsets are checked, so that
// a lost row is noticed, and they tell where the next frame begins.
#include <algorithm>

#include "codes/spelling.hpp"
#include "codes/typed/dump_row.hpp"

namespace wiresum::typed {
namespace {

constexpr size_t most_held_mebibytes = 64;  // a `*` can stand for any number of rows
constexpr size_t least_telling_row = 8;     // bytes: shorter rows could count up by chance
constexpr size_t od_offset_digits = 7;
constexpr int offset_bases[] = {16, 8, 10};

bool is_zero(std::string_view digits) noexcept {
  return digits.find_first_not_of('0') == std::string_view::npos;
}

// Such a line is not a heading, but a row whose offset is lost or damaged.
bool holds_bytes(std::string_view line) {
  constexpr size_t telling_run = 4;
  const auto words = split(line, " \t");
  size_t run = 0;
  for (const std::string_view word : words) {
    run = word.size() % 2 == 0 && is_number(word, 16) ? run + 1 : 0;
    if (run == std::min(telling_run, words.size())) return true;
  }
  return false;
}

class Dump final : public Form {
 public:
  Dump(GroupStyle style, int offset_base) : style_(style), offset_base_(offset_base) {}

  void take(const Line& line, Harvest& harvest) override {
    const std::string_view text = trimmed(line.text);
    // After a frame, tshark dumps what it has reassembled or decrypted.
    if (text.ends_with("bytes):")) is_derived_ = !text.starts_with("Frame");
    if (text.empty()) is_derived_ = false;
    if (is_derived_) return;
    if (text == "*") {
      repeats_ = true;
      return;
    }
    const auto row = parse_dump_row(line.text, style_);
    const auto offset = row ? parse_number<uint64_t>(row->offset, offset_base_) : std::nullopt;
    const bool is_next = offset && !held_.empty() && *offset == held_at_ + held_.size();
    if (row && row->stray && (is_next || !row->bytes.empty())) {
      refuse(quote(split(line.text.substr(*row->stray), " \t")[0]), " at ",
             line.place(*row->stray).text(), " is not a group of this dump's digits");
    }
    if (offset && !row->stray) return take_row(*row, *offset, line, harvest);
    // Hex editors number the columns.
    if (!row && held_.empty() && text.find("00 01 02 03 04 05 06 07") != text.npos) return;
    if (holds_bytes(text) || (row && !row->bytes.empty()) || !line.ends) {
      refuse("line ", line.start.line, " does not begin with an offset like the dump's other rows");
    }
  }

  void finish(Harvest& harvest) override {
    if (repeats_) refuse("the dump ends in '*', with no offset to say how many rows that is");
    release(harvest);
  }

  std::string name() const override {
    const char* digits = style_.base == 16 ? "a hex" : style_.base == 8 ? "an octal" : "a binary";
    return std::string(digits) + " dump" +
           (style_.is_little_endian ? " of little-endian words" : "");
  }

 private:
  void take_row(const DumpRow& row, uint64_t offset, const Line& line, Harvest& harvest) {
    if (held_.empty() || offset == 0 || offset == first_) {
      finish(harvest);
      harvest.mark(Break::paragraph);
      first_ = offset;
    } else {
      if (repeats_) repeat_until(offset, harvest);
      // od and hexdump fill up their last word, and then give the true length.
      const uint64_t size = offset - held_at_;
      if (row.bytes.empty() && size < held_.size() && held_.size() - size < 8) held_.resize(size);
      if (size != held_.size()) {
        refuse("the offset ", row.offset, " on line ", line.start.line,
               " does not follow from the row before it: bytes are missing or were added");
      }
      release(harvest);
    }
    held_ = row.bytes;
    held_at_ = offset;
  }

  void repeat_until(uint64_t offset, Harvest& harvest) {
    repeats_ = false;
    if (offset < held_at_) return;
    if (offset - held_at_ > most_held_mebibytes << 20 || harvest.bytes.size() > most_held_mebibytes
                                                                                    << 20) {
      refuse("the dump's '*' rows stand for over ", most_held_mebibytes,
             " MiB: give the file itself");
    }
    for (; offset - held_at_ > held_.size(); held_at_ += held_.size()) append(harvest.bytes, held_);
  }

  void release(Harvest& harvest) {
    append(harvest.bytes, held_);
    held_.clear();
  }

  GroupStyle style_;
  int offset_base_;
  std::vector<uint8_t> held_;  // the last row
  uint64_t held_at_ = 0;
  uint64_t first_ = 0;
  bool repeats_ = false;
  bool is_derived_ = false;
};

std::vector<DumpRow> first_rows(Opening opening, GroupStyle style) {
  constexpr size_t enough = 32;
  std::vector<DumpRow> rows;
  for (const Line& line : opening) {
    auto row = parse_dump_row(line.text, style);
    if (row && (!row->bytes.empty() || (!rows.empty() && !row->stray))) rows.push_back(*row);
    if (rows.size() == enough) break;
  }
  return rows;
}

bool follows(const DumpRow& row, const DumpRow& next) {
  return std::ranges::any_of(offset_bases, [&](int base) {
    const auto from = parse_number<uint64_t>(row.offset, base);
    const auto to = parse_number<uint64_t>(next.offset, base);
    return from && to && *to - *from == row.bytes.size();
  });
}

// An offset is valid hex too, so the rows must show that it is not data.
bool is_dump(const std::vector<DumpRow>& rows) {
  if (rows.empty()) return false;
  const DumpRow& first = rows[0];
  if (first.offset.size() < usual_offset_digits) {
    return rows.size() > 1 && first.bytes.size() >= 4 && follows(first, rows[1]);
  }
  const bool is_like_od = first.offset.size() == od_offset_digits;
  if (is_zero(first.offset) && (first.has_colon || first.first_gap > 1 || is_like_od)) return true;
  const bool is_long = first.bytes.size() >= least_telling_row;
  if (is_long && first.is_confirmed) return true;
  if (rows.size() == 1) return first.has_colon && first.offset.size() >= 8;
  if (rows[1].offset.size() != first.offset.size()) return false;
  const bool is_length = rows[1].bytes.empty() && is_zero(rows[1].offset.substr(0, 4));
  const bool is_usual_row = first.bytes.size() == 16 && first.group_digits < first.offset.size();
  if (is_zero(first.offset) && (is_length || is_usual_row)) return true;
  return (is_long || first.has_colon) && follows(first, rows[1]);
}

// By the column of characters or, without one, by the habits of od and hexdump.
std::optional<GroupStyle> style_of(Opening opening) {
  const auto confirmed = [opening](GroupStyle style) {
    return std::ranges::count_if(first_rows(opening, style), &DumpRow::is_confirmed);
  };
  const auto octal = first_rows(opening, {8});
  if (is_dump(octal) && octal[0].offset.size() == od_offset_digits && !octal[0].stray) {
    return GroupStyle{8, octal[0].group_digits > 3};
  }
  const auto rows = first_rows(opening, {});
  if (!is_dump(rows)) return std::nullopt;
  if (rows[0].group_digits == 2) return GroupStyle{};
  const auto as_written = confirmed({});
  for (const GroupStyle other : {GroupStyle{16, true}, GroupStyle{2}}) {
    if (confirmed(other) > as_written) return other;
  }
  const size_t digits = rows[0].offset.size();
  const bool is_od = digits == od_offset_digits || (digits == 6 && rows.back().bytes.empty());
  return GroupStyle{16, is_od && !rows[0].has_colon};
}

struct Trial {
  int offset_base;
  size_t lines = 0;  // that could be read
  Harvest harvest;
};

Trial try_base(Opening opening, GroupStyle style, int offset_base) {
  Trial trial{offset_base};
  Dump dump(style, offset_base);
  try {
    for (; trial.lines < opening.size(); ++trial.lines)
      dump.take(opening[trial.lines], trial.harvest);
  } catch (const std::invalid_argument&) {
    trial.harvest = {};  // the base that gets furthest will meet its fault again, and report it
  }
  return trial;
}

}  // namespace

std::unique_ptr<Form> dump_form(Opening opening) {
  const auto style = style_of(opening);
  if (!style) return nullptr;
  const DumpRow first = first_rows(opening, *style)[0];
  Trial hex = try_base(opening, *style, 16);
  Trial octal = try_base(opening, *style, 8);
  // Only a `*` lets both fit. Seven digits are od's octal, unless they are hexdump's hex.
  if (hex.lines == opening.size() && octal.lines == opening.size() &&
      hex.harvest.bytes != octal.harvest.bytes && first.offset.size() == od_offset_digits) {
    if (style->base == 16 && first.group_digits == 4) {
      refuse("the offset after '*' could be hex (hexdump) or octal (od): dump it again with -v");
    }
    return std::make_unique<Dump>(*style, 8);
  }
  const Trial decimal = try_base(opening, *style, 10);
  const Trial* best = octal.lines > hex.lines ? &octal : &hex;
  if (decimal.lines > best->lines) best = &decimal;
  return std::make_unique<Dump>(*style, best->offset_base);
}

}  // namespace wiresum::typed
