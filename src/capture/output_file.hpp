// A file that appears whole or not at all.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "base/descriptor.hpp"
#include "capture/compression.hpp"

namespace wiresum::capture {

// Until commit(), whatever has that name stays as it is, also if the process is killed. A file that
// is replaced keeps its owner and mode, and a symbolic link is followed.
// "-" (standard output), pipes and devices are written as the bytes come. A name that ends in .gz,
// .zst, .lz4, .xz or .bz2 is compressed. Errors are std::runtime_error, and name the file.
class OutputFile {
 public:
  // Refuses to replace any of `inputs`, under whatever name. There "-" is standard input.
  explicit OutputFile(const std::string& path, const std::vector<std::string>& inputs = {});
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  // For binary data.
  void refuse_terminal() const;

  void write(Bytes bytes);
  void write(std::string_view text) {
    write(Bytes(reinterpret_cast<const uint8_t*>(text.data()), text.size()));
  }
  void commit();

 private:
  void open_beside(const std::string& path);
  void send(Bytes bytes, bool last);
  void copy_over_target();
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;     // empty if the bytes go straight to their place
  std::string temporary_;  // empty while the file has no name
  bool keeps_inode_ = false;
  Descriptor file_;
  std::unique_ptr<Compressor> compressor_;
  std::vector<uint8_t> pending_;
  std::vector<uint8_t> compressed_;
};

}  // namespace wiresum::capture
