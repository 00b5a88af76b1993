// The text of --help, which fits a terminal of 80 columns.
#include <algorithm>
#include <utility>

#include "codes/spelling.hpp"
#include "manual.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

using report::columns;
constexpr size_t help_column = 26;

std::string entry(std::string term, std::string_view help, size_t column) {
  std::string text;
  term.insert(0, "  ");
  if (term.size() + 2 > column) text = std::exchange(term, "") + '\n';
  term.resize(column, ' ');
  return text + report::continued(term, help, column);
}

// A row of a table goes on under its last column, and a command as a shell continues it.
std::string indented_line(std::string_view line) {
  if (line.size() <= columns) return std::string(line) + '\n';
  size_t indent = line.substr(0, columns / 2).rfind("  ") + 2;
  if (const size_t label = line.find(": "); indent == 2 && label < columns / 4) indent = label + 2;
  const std::string start(line.substr(0, indent));
  if (!line.substr(indent).starts_with("wiresum "))
    return report::continued(start, line.substr(indent), indent);
  return report::continued(start, line.substr(indent), indent + 4, " \\");
}

// Prose that has too long a line flows anew.
std::string fitted(std::string_view footer) {
  std::string text;
  std::string prose;
  bool is_too_wide = false;
  const auto end_prose = [&] {
    text += std::exchange(is_too_wide, false) ? report::continued("", prose, 0) : prose;
    prose.clear();
  };
  while (!footer.empty()) {
    const std::string_view line = footer.substr(0, footer.find('\n'));
    footer.remove_prefix(std::min(line.size() + 1, footer.size()));
    if (line.empty() || line.starts_with("  ")) {
      end_prose();
      text += indented_line(line);
    } else {
      (prose += line) += '\n';
      is_too_wide |= line.size() > columns;
    }
  }
  end_prose();
  return text;
}

}  // namespace

std::string command_help(const ManualEntry& command) {
  std::string usage = "[OPTIONS]";
  std::string arguments;
  std::string options;
  for (const auto& [names, value, help, is_required, is_list] : command.options) {
    const std::string more = is_list ? "..." : "";
    if (names[0].starts_with('-')) {
      std::string term = join(names, ", ");
      if (!value.empty()) ((term += ' ') += value) += more;
      options += entry(term, help + (is_required ? " (required)" : ""), help_column);
    } else {
      usage += is_required ? " " + names[0] + more : " [" + names[0] + more + "]";
      arguments += entry(names[0], help, help_column);
    }
  }
  std::string text = report::continued("", command.summary + ".", 0) + '\n' +
                     report::continued("Usage: wiresum " + command.name + ' ', usage, help_column);
  if (!arguments.empty()) text += "\nArguments:\n" + arguments;
  text += "\nOptions:\n" + options + entry("-h, --help", "Print this help", help_column);
  return command.footer.empty() ? text : text + '\n' + fitted(command.footer);
}

std::string general_help(const std::string& summary, const std::vector<ManualEntry>& commands) {
  constexpr size_t column = 21;
  std::string text =
      report::continued("", summary, 0) + "\nUsage: wiresum COMMAND [OPTIONS]\n\nCommands:\n";
  for (const ManualEntry& command : commands) text += entry(command.name, command.summary, column);
  return text + entry("help [COMMAND]", "Print this help, or that of one command", column) +
         "\nOptions:\n" + entry("-V, --version", "Print the version", column) +
         entry("--manual man|bash", "Print the man page or the bash completion", column);
}

}  // namespace wiresum::app
