#pragma once

#include <optional>
#include <string_view>

#include "base/bytes.hpp"

namespace wiresum::capture {

// What a file that is no capture of ours seems to be, and what to do about it.
struct ForeignFile {
  enum class Capture : uint8_t { no, perhaps, yes };

  std::string_view name;  // "a zip archive"
  std::string_view advice;
  Capture is_capture;
};
std::optional<ForeignFile> describe_foreign_file(Bytes start);

bool is_text(Bytes start) noexcept;

}  // namespace wiresum::capture
