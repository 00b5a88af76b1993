// The files that a list of files and folders stands for.
#pragma once

#include <string>
#include <vector>

namespace wiresum::jobs {

struct InputFile {
  std::string path;
  bool was_named = true;  // else it was found in a folder, and may be no capture
  std::string fault;      // for a folder that could not be listed
};

// A folder gives its regular files and those of the folders in it, in natural order: cap2 before
// cap10. Those among `outputs` are left out.
std::vector<InputFile> list_inputs(const std::vector<std::string>& paths,
                                   const std::vector<std::string>& outputs);

}  // namespace wiresum::jobs
