#include "capture/file_name.hpp"

#include <algorithm>

namespace wiresum::capture {
namespace {

using Names = std::initializer_list<std::string_view>;

bool is_one_of(std::string_view extension, Names names) noexcept {
  return std::ranges::count(names, extension) != 0;
}

std::string extension_under_compression(std::string_view path) {
  const std::string last = extension_of(path);
  if (is_one_of(last, {"gz", "zst", "lz4", "xz", "bz2"})) path.remove_suffix(last.size() + 1);
  return extension_of(path);
}

}  // namespace

std::string extension_of(std::string_view path) {
  const size_t dot = path.find_last_of("./");
  if (dot == std::string_view::npos || path[dot] != '.') return {};
  std::string extension(path.substr(dot + 1));
  for (char& letter : extension) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return extension;
}

std::string_view extension_for(Format format) noexcept {
  constexpr std::string_view extensions[] = {"pcap", "pcapng", "erf", ""};
  return extensions[static_cast<size_t>(format)];
}

std::optional<Format> format_named(std::string_view path) {
  for (const Format format : {Format::pcap, Format::pcapng, Format::erf}) {
    if (extension_under_compression(path) == extension_for(format)) return format;
  }
  return std::nullopt;
}

std::optional<std::string> misleading_name(std::string_view path, std::string_view extension) {
  const std::string named = extension_under_compression(path);
  const std::string start = std::string(path) + " is written ";
  if (is_one_of(named, {"zip", "7z", "lzma", "tgz", "zstd", "gzip"})) {
    return start +
           "uncompressed: only names that end in .gz, .zst, .lz4, .xz or .bz2 are compressed";
  }
  const bool is_well_known =
      is_one_of(named, {"pcap", "pcapng", "erf", "snoop", "svg", "png", "jpg", "jpeg", "gif",
                        "webp", "pdf", "eps", "html", "json", "jsonl", "csv", "txt"});
  if (!is_well_known || named == extension || (extension.empty() && named == "txt")) {
    return std::nullopt;
  }
  return start + "as " + (extension.empty() ? "a raw stream" : std::string(extension)) +
         ", not as " + named + " as its name suggests";
}

}  // namespace wiresum::capture
