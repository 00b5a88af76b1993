// What a modem and its host say to each other on a PPP line, before and between sessions.
#pragma once

#include <algorithm>
#include <string_view>

#include "base/bytes.hpp"

namespace wiresum {

// No PPP frame is all text: its header holds FF, a zero or a byte above 7F. Other framings on the
// same line may be, so the text must also have the looks of a dialogue.
inline bool is_modem_text(Bytes bytes) noexcept {
  const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  const auto ends_a_line = [](char c) { return c == '\r' || c == '\n'; };
  const auto is_text = [&](char c) {
    return (c >= ' ' && c <= '~') || c == '\t' || ends_a_line(c);
  };
  if (text.empty() || !std::ranges::all_of(text, is_text)) return false;
  constexpr std::string_view openings[] = {"AT", "at", "+++", "OK", "NO ", "CONNECT", "CLIENT"};
  return ends_a_line(text.front()) || ends_a_line(text.back()) ||
         std::ranges::any_of(openings,
                             [&](std::string_view word) { return text.starts_with(word); });
}

}  // namespace wiresum
