// What a file's name says of its contents. Letter case does not matter.
#pragma once

#include <wiresum/capture.hpp>

#include <optional>
#include <string>
#include <string_view>

#include "capture/parser.hpp"

namespace wiresum::capture {

// "gz" for a.pcap.GZ; empty if it has none.
std::string extension_of(std::string_view path);

// The format of capture that the name asks for, under any compression.
std::optional<Format> format_named(std::string_view path);

// The one that is `wanted`, or else that the name asks for, or else `otherwise`.
inline Format format_for(std::string_view path, FileFormat wanted, Format otherwise) {
  if (wanted == FileFormat::by_name) return format_named(path).value_or(otherwise);
  if (wanted == FileFormat::erf) return Format::erf;
  return wanted == FileFormat::pcap ? Format::pcap : Format::pcapng;
}

// The extension that suits a file of that format; empty for a raw stream.
std::string_view extension_for(Format format) noexcept;

// A warning, if the name promises some other well-known format than that of `extension`.
std::optional<std::string> misleading_name(std::string_view path, std::string_view extension);

}  // namespace wiresum::capture
