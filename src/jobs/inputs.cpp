#include "jobs/inputs.hpp"

#include <algorithm>
#include <cstring>
#include <filesystem>

namespace wiresum::jobs {
namespace {

namespace fs = std::filesystem;

void list_folder(const std::string& folder, const std::vector<std::string>& outputs,
                 std::vector<InputFile>& inputs) {
  std::error_code error;
  std::vector<fs::path> paths;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error))
    paths.push_back(entry->path());
  if (error)
    inputs.push_back({.path = folder, .fault = folder + ": cannot list it: " + error.message()});
  std::ranges::sort(paths, [](const fs::path& a, const fs::path& b) {
    return strverscmp(a.c_str(), b.c_str()) < 0;
  });
  for (const fs::path& path : paths) {
    const auto is_this = [&](const std::string& output) {
      return fs::equivalent(output, path, error);
    };
    // A link to a folder is not followed, since it may lead round in a circle.
    if (fs::is_directory(fs::symlink_status(path, error))) {
      list_folder(path, outputs, inputs);
    } else if (fs::is_regular_file(path, error) && std::ranges::none_of(outputs, is_this)) {
      inputs.push_back({.path = path, .was_named = false});
    }
  }
}

}  // namespace

std::vector<InputFile> list_inputs(const std::vector<std::string>& paths,
                                   const std::vector<std::string>& outputs) {
  std::vector<InputFile> inputs;
  for (const std::string& path : paths) {
    std::error_code unreadable;
    if (path != "-" && fs::is_directory(path, unreadable)) {
      list_folder(path, outputs, inputs);
    } else {
      inputs.push_back({path});
    }
  }
  return inputs;
}

}  // namespace wiresum::jobs
