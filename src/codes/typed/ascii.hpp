// Text as editors and spreadsheets save it, reduced to one byte for each character.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace wiresum::typed {

// Stands for any character that has no twin in ASCII.
inline constexpr char foreign = '\x80';

// Takes UTF-8, UTF-16, UTF-32 or a Windows code page. Every line ending becomes '\n', and
// typographic spaces, quotes and dashes become plain ones. A terminal's colour codes are dropped.
class AsciiDecoder {
 public:
  void add(std::string_view piece, std::string& text);
  void finish(std::string& text);

 private:
  void decode(std::string& text, bool is_last);
  void put(char32_t character, std::string& text);

  std::string pending_;
  size_t unit_size_ = 0;  // 0 until the first bytes have shown it
  std::endian order_ = std::endian::little;
  bool after_return_ = false;
  enum class ColourCode : uint8_t { none, begun, numbers } colour_code_ = ColourCode::none;
};

std::string to_ascii(std::string_view raw);

// Whether what the decoder gave reads as text, and not as the bytes of a binary file.
bool is_text(std::string_view ascii) noexcept;

// For a message.
std::string describe(char character);

}  // namespace wiresum::typed
