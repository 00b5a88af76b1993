#include "arguments.hpp"

#include <algorithm>

#include "codes/crc_names.hpp"
#include "codes/spelling.hpp"

namespace wiresum::app {
namespace {

constexpr std::string_view eal_options[] = {
    "-l",           "-c",         "-n",          "-a",           "-b",          "-m",
    "-d",           "-w",         "--lcores",    "--main-lcore", "--allow",     "--block",
    "--vdev",       "--no-huge",  "--no-pci",    "--no-shconf",  "--in-memory", "--file-prefix",
    "--socket-mem", "--huge-dir", "--iova-mode", "--log-level",  "--proc-type"};

std::string key_of(std::string_view word) {
  const size_t equals = word.find('=');
  return equals == std::string_view::npos || word.starts_with('-')
             ? ""
             : name_key(word.substr(0, equals));
}

// How many of the words are one CRC. A key that comes again begins the next CRC.
size_t parameter_words(std::span<const std::string> words) {
  std::vector<std::string> keys;
  for (const std::string& word : words) {
    const std::string key = key_of(word);
    const bool is_whole = word.find_first_of(" ,") < word.rfind('=');
    const bool is_layout = key == "skip" || key == "order" || key == "trailer";
    if (is_whole || (!is_crc_parameter(key) && !is_layout) || std::ranges::count(keys, key) != 0)
      break;
    keys.push_back(key);
  }
  return std::ranges::count(keys, "poly") != 0 ? keys.size() : 1;
}

// "x^3", "+", "x", "+", "1"
size_t polynomial_words(std::span<const std::string> words) {
  size_t count = 1;
  if (lower_case(words[0]).find("x^") == std::string::npos) return count;
  while (count + 1 < words.size() && words[count] == "+") count += 2;
  return count;
}

}  // namespace

std::vector<std::string> tidied(std::span<const std::string> arguments) {
  std::vector<std::string> tidy;
  while (!arguments.empty() && arguments[0] != "--") {
    const size_t count = std::max(parameter_words(arguments), polynomial_words(arguments));
    tidy.push_back(join(
        std::vector(arguments.begin(), arguments.begin() + static_cast<ptrdiff_t>(count)), " "));
    arguments = arguments.subspan(count);
  }
  tidy.insert(tidy.end(), arguments.begin(), arguments.end());
  if (tidy.empty() || tidy[0].starts_with('-')) return tidy;
  tidy[0] = lower_case(tidy[0]);
  if (tidy[0] == "version") return {"--version"};
  if (tidy[0] != "help") return tidy;
  if (tidy.size() == 1 || tidy[1] == "help") return {"--help"};
  return {lower_case(tidy[1]), "--help"};
}

std::string suggestion(std::string_view word, std::span<const std::string> names) {
  const std::string typed = lower_case(word.substr(0, 40));
  size_t least = std::min<size_t>(3, typed.size() / 2 + 1);
  std::string nearest;
  for (const std::string& name : names) {
    const bool is_cut_short = typed.size() > 2 && name.starts_with(typed);
    const size_t distance = is_cut_short ? 1 : edit_distance(typed, name);
    if (distance >= least) continue;
    least = distance;
    nearest = " (did you mean '" + name + "'?)";
  }
  return nearest;
}

std::string explain_unknown_option(std::span<const std::string> arguments,
                                   const ManualEntry& command) {
  std::vector<std::string> names = {"-h", "--help"};
  for (const ManualEntry::Option& option : command.options) {
    names.insert(names.end(), option.names.begin(), option.names.end());
  }
  for (const std::string& argument : arguments) {
    if (argument == "--") break;
    const bool is_long = argument.starts_with("--");
    const std::string name = lower_case(argument.substr(0, is_long ? argument.find('=') : 2));
    if (!name.starts_with('-') || name.size() < 2 || (name[1] >= '0' && name[1] <= '9') ||
        std::ranges::count(names, name) != 0)
      continue;
    if (std::ranges::count(names, "EAL") != 0 && std::ranges::count(eal_options, name) != 0) {
      return quote(argument) +
             " is for DPDK's EAL, whose arguments come last, after --dpdk and a '--'";
    }
    return "unknown option " + quote(argument) + suggestion(is_long ? name : "-" + argument, names);
  }
  return "";
}

}  // namespace wiresum::app
