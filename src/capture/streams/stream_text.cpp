#include "capture/streams/stream_text.hpp"

#include <stdexcept>
#include <utility>

namespace wiresum::capture {
namespace {

constexpr size_t text_opening_size = size_t{32} << 10;
constexpr size_t opening_characters = text_opening_size / 8;  // so that UTF-32 gives as many

std::string_view as_text(Bytes bytes) noexcept {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// A line that begins with a flag, 7E, begins with a tilde.
bool may_be_typed(Bytes opening) {
  const std::string ascii = typed::to_ascii(as_text(opening));
  return typed::is_text(ascii) && !ascii.starts_with('~');
}

}  // namespace

StreamText::StreamText(const StreamOptions& options)
    : is_decided_(options.form != StreamForm::automatic || !options.column.empty()) {
  using Digits = TypedOptions::Digits;
  if (options.form == StreamForm::bytes || options.form == StreamForm::bit_per_byte) return;
  const Digits digits = options.form == StreamForm::hex_text   ? Digits::hex
                        : options.form == StreamForm::bit_text ? Digits::bits
                                                               : Digits::automatic;
  reader_.emplace(TypedOptions{TypedOptions::Holds::stream, options.column, digits},
                  opening_characters);
}

Bytes StreamText::decode(Bytes piece, bool is_last) {
  harvest_.bytes.clear();
  harvest_.breaks.clear();
  // It looks at fixed points, so that the size of the pieces does not matter.
  while (!is_decided_ && (is_last || !piece.empty())) {
    const Bytes part = piece.first(std::min(piece.size(), next_look_ - opening_.size()));
    append(opening_, part);
    piece = piece.subspan(part.size());
    if (opening_.size() == next_look_ || is_last) decide(opening_.size() < next_look_);
  }
  if (!is_decided_) return {};
  if (reader_) {
    if (!has_ended_) read(piece, is_last);
  } else if (harvest_.bytes.empty()) {
    return piece;
  } else {
    append(harvest_.bytes, piece);
  }
  return harvest_.bytes;
}

void StreamText::decide(bool is_last) {
  const bool is_typed = may_be_typed(opening_);
  next_look_ *= 2;
  if (is_typed && !is_last && opening_.size() < text_opening_size) return;
  is_decided_ = true;
  if (is_typed) read(opening_, is_last);
  if (is_typed && fault_.empty()) return;
  doubt_ = std::exchange(fault_, "");
  form_.clear();
  reader_.reset();
  harvest_.bytes = std::move(opening_);
}

void StreamText::read(Bytes text, bool is_last) {
  has_ended_ = is_last;
  try {
    reader_->add(as_text(text), harvest_);
    if (is_last) reader_->finish(harvest_);
  } catch (const std::invalid_argument& refusal) {
    fault_ = refusal.what();
    has_ended_ = true;
  }
  if (form_.empty()) form_ = reader_->form();
}

}  // namespace wiresum::capture
