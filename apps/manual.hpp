// The help, the man page and the bash completion, made from the options as the subcommands declare
// them.
#pragma once

#include <string>
#include <vector>

namespace wiresum::app {

struct ManualEntry {
  struct Option {
    std::vector<std::string> names;  // "-o", "--output"; or "FILE" for an argument
    std::string value;               // "OUT", or "text|json"; empty for a flag
    std::string help;
    bool is_required = false;
    bool is_list = false;
  };

  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::string footer;
};

std::string general_help(const std::string& summary, const std::vector<ManualEntry>& commands);
std::string command_help(const ManualEntry& command);
std::string man_page(const std::string& summary, const std::vector<ManualEntry>& commands);
std::string bash_completion(const std::vector<ManualEntry>& commands);

}  // namespace wiresum::app
