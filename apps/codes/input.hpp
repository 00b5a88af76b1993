// Where the commands on codes get their input.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "../command.hpp"
#include "base/bytes.hpp"
#include "base/descriptor.hpp"

namespace wiresum::app {

// Hands over a file, or standard input for "-", piece by piece. Throws std::system_error.
void read_pieces(const std::string& path, const std::function<void(Bytes)>& take);

// The whole of a file that holds typed text, in whatever encoding.
std::string read_text(const std::string& path);

// A file that can be opened more than once. What comes from a pipe is copied to memory, up to a
// limit.
class RereadableFile {
 public:
  explicit RereadableFile(const std::string& path);

  const std::string& path() const noexcept { return path_; }

 private:
  std::string path_;
  Descriptor copy_;
};

bool begins_as_text(const std::string& path);

// The words that the shell split, put together again; for "-" alone, standard input.
std::string pasted_text(const std::vector<std::string>& words);

inline Option declare_column_option(Options& options, std::string& column) {
  return options.add("--column", column, "The CSV column that holds the bytes (default: find out)")
      .placeholder("NAME");
}

}  // namespace wiresum::app
