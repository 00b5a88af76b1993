#include "codes/typed/reader.hpp"

#include "codes/spelling.hpp"

namespace wiresum::typed {
namespace {

// Where to cut a line that is too long to hold: between two values, if it has more than one.
size_t cut_in(std::string_view part) noexcept {
  const size_t last = part.find_last_of(" \t,:\\");
  if (last == std::string_view::npos || last == 0) return part.size();
  return part[last] == '\\' ? last : last + 1;
}

}  // namespace

void Reader::add(std::string_view piece, Harvest& harvest) {
  decoder_.add(piece, text_);
  take_whole_lines(harvest);
}

void Reader::finish(Harvest& harvest) {
  decoder_.finish(text_);
  text_ += '\n';
  take_whole_lines(harvest);
  if (!form_) decide(harvest);
  form_->finish(harvest);
  harvest.mark(Break::paragraph);
}

void Reader::take_whole_lines(Harvest& harvest) {
  std::string_view rest = text_;
  for (;;) {
    const std::string_view part = rest.substr(0, opening_size_);
    const size_t end = part.find('\n');
    const bool ends_line = end != std::string_view::npos;
    if (!ends_line && part.size() < opening_size_) break;
    const size_t size = ends_line ? end : cut_in(part);
    take(part.substr(0, size), ends_line, harvest);
    rest.remove_prefix(ends_line ? size + 1 : size);
  }
  text_.erase(0, text_.size() - rest.size());
}

void Reader::take(std::string_view text, bool ends_line, Harvest& harvest) {
  if (text.find('\0') != std::string_view::npos) {
    refuse("the input is not text: line ", next_.line, " holds a zero byte");
  }
  Line line{std::string(text), next_, ends_line};
  next_ = ends_line ? Place{next_.line + 1} : line.place(text.size());
  if (form_) return form_->take(line, harvest);
  opening_.push_back(std::move(line));
  opened_size_ += text.size() + 1;
  if (opened_size_ >= opening_size_) decide(harvest);
}

void Reader::decide(Harvest& harvest) {
  if (options_.column.empty() && options_.digits != TypedOptions::Digits::bits) {
    form_ = dump_form(opening_);
  }
  if (!form_) form_ = value_form(opening_, options_);
  for (const Line& line : opening_) form_->take(line, harvest);
  opening_ = {};
}

}  // namespace wiresum::typed
