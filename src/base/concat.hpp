// Builds a message in the libraries that do without {fmt}.
#pragma once

#include <string>
#include <type_traits>

namespace wiresum {

template <typename Item>
void append_to(std::string& text, const Item& item) {
  if constexpr (std::is_integral_v<Item>) {
    text += std::to_string(item);
  } else {
    text += item;
  }
}

// Strings or integers, one after another.
template <typename... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  (append_to(text, parts), ...);
  return text;
}

}  // namespace wiresum
