#pragma once

#include "capture/file_name.hpp"
#include "capture/reader.hpp"
#include "command.hpp"
#include "report/text.hpp"

namespace wiresum::app {

// For an output whose format its name cannot choose. `extension` is one that would suit it.
inline void warn_if_misnamed(std::string_view path, std::string_view extension) {
  if (const auto warning = capture::misleading_name(path, extension)) {
    warn("warning: " + report::printable(*warning));
  }
}

inline void warn_if_misnamed(std::string_view path, capture::Format format) {
  warn_if_misnamed(path, capture::extension_for(format));
}

// For a copy of what the reader reads.
inline void warn_of_copy_format(std::string_view path, const capture::Reader& reader) {
  if (reader.converted_from().empty()) return warn_if_misnamed(path, reader.parser().format());
  warn(report::printable(reader.name() + " is " + reader.converted_from() +
                         ", so its copy is written as pcapng"));
}

}  // namespace wiresum::app
