#include "manual.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace wiresum::app {
namespace {

std::string roff(std::string_view text) {
  std::string out;
  bool line_start = true;
  for (const char c : text) {
    if (line_start && (c == '.' || c == '\'')) out += "\\&";
    if (c == '-' || c == '\\') out += '\\';
    out += c == '\\' ? 'e' : c;
    line_start = c == '\n';
  }
  return out;
}

std::string man_section(const ManualEntry& command) {
  std::string page = fmt::format(".SS \"wiresum {}\"\n{}.\n", command.name, roff(command.summary));
  for (const auto& [names, value, help, is_required, is_list] : command.options) {
    page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n",
                        roff(fmt::format("{}", fmt::join(names, ", "))), roff(value), roff(help));
  }
  if (!command.footer.empty()) page += fmt::format(".PP\n.nf\n{}\n.fi\n", roff(command.footer));
  return page;
}

}  // namespace

std::string man_page(const std::string& summary, const std::vector<ManualEntry>& commands) {
  std::string page = fmt::format(R"(.TH WIRESUM 1 "" "wiresum {}"
.SH NAME
wiresum \- verify, diagnose and repair packet checksums
.SH SYNOPSIS
\fBwiresum\fR \fICOMMAND\fR [\fIOPTION\fR...]
.SH DESCRIPTION
{}
Results go to standard output, progress and warnings to standard error.
A file named \fB\-\fR is standard input or output.
.SH COMMANDS
)",
                                 WIRESUM_VERSION, roff(summary));
  for (const ManualEntry& command : commands) page += man_section(command);
  return page + R"(.SH EXIT STATUS
0 if nothing failed, 1 if a check failed, 2 if the job could not be done or only in part.
.SH ENVIRONMENT
.TP
.B WIRESUM_KERNEL
Forces one instruction set, such as portable, sse, avx2 or avx512.
.TP
.B NO_COLOR
Turns colour off.
)";
}

std::string bash_completion(const std::vector<ManualEntry>& commands) {
  std::string names;
  std::string values;
  std::string options;
  for (const ManualEntry& command : commands) {
    names += command.name + ' ';
    options += fmt::format("    {}) words='--help", command.name);
    for (ManualEntry::Option option : command.options) {
      if (!option.names[0].starts_with('-')) continue;
      options += ' ' + option.names.back();
      if (option.value.find('|') == std::string::npos ||
          option.value.find_first_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") != std::string::npos)
        continue;
      std::replace(option.value.begin(), option.value.end(), '|', ' ');
      values += fmt::format("    '{} {}') words='{}' ;;\n", command.name, option.names.back(),
                            option.value);
    }
    options += "' ;;\n";
  }
  return fmt::format(R"(_wiresum() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}help --help --version'
  elif [[ $current == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _wiresum wiresum
)",
                     names, options, values);
}

}  // namespace wiresum::app
