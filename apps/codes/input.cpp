#include "input.hpp"

#include <sys/mman.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <memory>
#include <system_error>

#include "codes/spelling.hpp"
#include "codes/typed/ascii.hpp"
#include "report/text.hpp"

namespace wiresum::app {

void read_pieces(const std::string& path, const std::function<void(Bytes)>& take) {
  const auto fail = [&path] {
    const int error = errno;
    throw std::system_error(error, std::generic_category(),
                            "cannot read " + report::printable(path));
  };
  const auto close = [](std::FILE* file) {
    if (file != stdin) std::fclose(file);
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!file) fail();
  std::vector<uint8_t> piece(size_t{128} << 10);
  while (const size_t size = std::fread(piece.data(), 1, piece.size(), file.get())) {
    take({piece.data(), size});
  }
  if (std::ferror(file.get()) != 0) fail();
}

std::string read_text(const std::string& path) {
  static constexpr size_t most_mebibytes = 16;
  std::string text;
  read_pieces(path, [&text](Bytes piece) {
    text.append(piece.begin(), piece.end());
    if (text.size() > most_mebibytes << 20)
      refuse("there is more than ", most_mebibytes, " MiB of text");
  });
  return text;
}

RereadableFile::RereadableFile(const std::string& path) : path_(path) {
  static constexpr size_t most_mebibytes = 256;
  std::error_code unknown;
  if (path != "-" && std::filesystem::is_regular_file(path, unknown)) return;
  copy_ = Descriptor(memfd_create("wiresum", MFD_CLOEXEC));
  path_ = "/proc/self/fd/" + std::to_string(copy_.get());
  size_t size = 0;
  read_pieces(path, [&](Bytes piece) {
    size += piece.size();
    if (size > most_mebibytes << 20) {
      refuse("more than ", most_mebibytes, " MiB came through the pipe: give a file, or less");
    }
    if (write(copy_.get(), piece.data(), piece.size()) != std::ssize(piece)) {
      throw std::system_error(errno, std::generic_category(), "cannot hold the input in memory");
    }
  });
}

bool begins_as_text(const std::string& path) {
  std::string start(4096, '\0');
  std::ifstream file(path, std::ios::binary);
  start.resize(static_cast<size_t>(file.read(start.data(), std::ssize(start)).gcount()));
  return typed::is_text(typed::to_ascii(start));
}

std::string pasted_text(const std::vector<std::string>& words) {
  return words.size() == 1 && words[0] == "-" ? read_text("-") : join(words, " ");
}

}  // namespace wiresum::app
