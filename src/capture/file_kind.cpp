#include "capture/file_kind.hpp"

#include <algorithm>
#include <string_view>

namespace wiresum::capture {
namespace {

using namespace std::string_view_literals;

struct Kind {
  size_t offset;
  std::string_view magic;
  std::string_view name;
  std::string_view advice;
};

constexpr auto convert =
    "install Wireshark's editcap (Debian's wireshark-common), which converts it"sv;
constexpr auto unpack = "unpack it first"sv;
constexpr Kind kinds[] = {
    {0, "snoop\0\0\0"sv, "a Solaris snoop capture", convert},
    {0, "GMBU"sv, "a Microsoft Network Monitor capture", convert},
    {0, "RTSS"sv, "a Microsoft Network Monitor capture", convert},
    {0, "XCP\0"sv, "a NetXray or Sniffer capture", convert},
    {0, "TRSNIFF data"sv, "a Sniffer capture", convert},
    {0, "btsnoop\0"sv, "a Bluetooth snoop log", convert},
    {0, "\x7fver"sv, "an OmniPeek capture", convert},
    {0, "\x02\x21\x4c\x18"sv, "in lz4's legacy format", "pipe it in with `lz4 -dc FILE |`"},
    {0, "\x1f\x8b\x08"sv, "compressed twice", unpack},
    {0, "\xfd\x37zXZ\0"sv, "compressed twice", unpack},
    {0, "BZh"sv, "compressed twice", unpack},
    {0, "PK\x03\x04"sv, "a zip archive", unpack},
    {0, "7z\xbc\xaf"sv, "a 7-Zip archive", unpack},
    {0, "Rar!"sv, "a RAR archive", unpack},
    {257, "ustar"sv, "a tar archive", unpack},
    {0, "%PDF"sv, "a PDF document", ""},
    {0, "\x89PNG"sv, "a PNG image", ""},
    {0, "\xff\xd8\xff\xe0"sv, "a JPEG image", ""},
    {0,
     "\x7f"
     "ELF"sv,
     "an executable", ""},
    {0, "version https://git-lfs"sv, "a Git LFS pointer", "fetch the file with `git lfs pull`"},
};

}  // namespace

bool is_text(Bytes start) noexcept {
  const bool utf16 = start.size() >= 4 && start[0] == 0xff && start[1] == 0xfe && start[3] == 0;
  return utf16 ||
         std::ranges::all_of(start.first(std::min<size_t>(start.size(), 512)), [](uint8_t c) {
           return (c >= ' ' && c < 0xf5) || c == '\n' || c == '\r' || c == '\t';
         });
}

std::optional<ForeignFile> describe_foreign_file(Bytes start) {
  using enum ForeignFile::Capture;
  const std::string_view text(reinterpret_cast<const char*>(start.data()), start.size());
  for (const Kind& kind : kinds) {
    if (text.size() > kind.offset && text.substr(kind.offset).starts_with(kind.magic))
      return ForeignFile{kind.name, kind.advice, kind.advice == convert ? yes : no};
  }
  if (!is_text(start)) return std::nullopt;
  return ForeignFile{"text", "give frames to `wiresum check`, and a raw line to --stream", perhaps};
}

}  // namespace wiresum::capture
