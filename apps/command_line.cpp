#include "command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <utility>

#include "arguments.hpp"
#include "codes/spelling.hpp"
#include "manual.hpp"
#include "report/text.hpp"

namespace wiresum::app {
namespace {

// CLI11 reads "[a,b]" as a list and "++" as a separator, and takes "--" to end a subcommand. Any of
// them may be a file's name, or come before one, so such arguments go in behind a mark.
constexpr char literal_mark = '\x01';

std::vector<std::string> marked_arguments(const std::vector<std::string>& given) {
  std::vector<std::string> arguments;
  bool options_ended = false;
  for (std::string argument : given) {
    if (argument == "--" && !std::exchange(options_ended, true)) continue;
    const size_t value = !options_ended && argument.starts_with("--") ? argument.find('=') + 1 : 0;
    if (options_ended || argument == "++" || argument == "%%" || argument[value] == '[' ||
        argument[value] == literal_mark) {
      argument.insert(value, 1, literal_mark);
    }
    arguments.push_back(argument);
  }
  std::ranges::reverse(arguments);  // as CLI11 takes them
  return arguments;
}

std::string unmarked(const std::string& text) {
  return text.substr(text.starts_with(literal_mark) ? 1 : 0);
}

std::string not_a_number(Unit unit, const std::string& text) {
  return fmt::format("'{}' is not a number such as {}", text, examples_of(unit));
}

ManualEntry manual_of(const CLI::App& command) {
  ManualEntry entry{command.get_name(), command.get_description(), {}, command.get_footer()};
  for (const CLI::Option* option : command.get_options()) {
    if (option == command.get_help_ptr()) continue;
    std::vector<std::string> names;
    for (const std::string& letter : option->get_snames()) names.push_back("-" + letter);
    for (const std::string& word : option->get_lnames()) names.push_back("--" + word);
    if (names.empty()) names.push_back(option->get_name());
    const bool is_flag = option->get_items_expected_max() == 0;
    entry.options.push_back({names, is_flag ? "" : option->get_type_name(),
                             option->get_description(), option->get_required(),
                             option->get_allow_extra_args()});
  }
  return entry;
}

std::vector<ManualEntry> manuals_of(const CLI::App& app) {
  std::vector<ManualEntry> entries;
  for (const CLI::App* command : app.get_subcommands({})) entries.push_back(manual_of(*command));
  return entries;
}

void require_known_command(const std::string& word) {
  std::vector<std::string> names = {"help"};
  for (const Command* command : Command::all()) names.push_back(command->name());
  if (word.starts_with('-') || std::ranges::count(names, word) != 0) return;
  const std::string nearest = suggestion(word, names);
  refuse("unknown command ", quote(word), nearest.empty() ? " (see 'wiresum --help')" : nearest);
}

[[noreturn]] void refuse_arguments(const CLI::App& app, const std::vector<std::string>& arguments,
                                   const CLI::ParseError& error) {
  const auto named = app.get_subcommands();
  // A mistyped option also makes what follows it seem out of place.
  const bool may_be_mistyped = !named.empty() && !named[0]->remaining().empty();
  std::string message =
      may_be_mistyped ? explain_unknown_option(arguments, manual_of(*named[0])) : "";
  if (message.empty()) message = error.what();
  std::erase(message, literal_mark);
  if (message.ends_with("?)")) refuse(message);
  refuse(message, " (see 'wiresum ", named.empty() ? "" : named[0]->get_name() + " ", "--help')");
}

}  // namespace

void warn_of(const std::vector<std::string>& errors) {
  for (const std::string& error : errors) warn(report::printable(error));
}

void warn(const std::optional<std::string>& message) {
  if (message) fmt::print(stderr, "wiresum: {}\n", *message);
}

Option Option::required() { return Option(option_->required()); }
Option Option::placeholder(const std::string& text) { return Option(option_->type_name(text)); }
Option Option::excludes(Option other) { return Option(option_->excludes(other.option_)); }
Option Option::needs(Option other) { return Option(option_->needs(other.option_)); }
Option Option::one_at_a_time() { return Option(option_->allow_extra_args(false)); }
bool Option::given() const { return option_->count() != 0; }

Option Option::one_of(const std::vector<std::string>& choices) {
  option_->transform([choices](const std::string& text) {
    std::string word = lower_case(text);
    if (std::ranges::count(choices, word) != 0) return word;
    throw CLI::ValidationError(
        fmt::format("'{}' is not one of {}", text, fmt::join(choices, ", ")));
  });
  return placeholder(fmt::format("{}", fmt::join(choices, "|")));
}

Option Option::in(Unit unit) {
  return Option(option_->transform([unit](const std::string& text) {
    const auto value = parse_quantity(text, unit);
    if (!value) throw CLI::ValidationError(not_a_number(unit, text));
    return fmt::format("{}", *value);
  }));
}

Option Option::not_empty() {
  option_->check(
      [](const std::string& text) -> std::string { return text.empty() ? "it is empty" : ""; });
  return *this;
}

Option Option::between(double least, double most) {
  return Option(option_->check([=](const std::string& text) {
    const auto value = parse_quantity(text);
    if (value && *value >= least && *value <= most) return std::string();
    return fmt::format("'{}' is not a number from {} to {}", text, least, most);
  }));
}

Option Options::flag(const std::string& names, bool& value, const std::string& help) {
  return Option(app_.add_flag_callback(
      names, [&value] { value = true; }, help));
}

Option Options::call(const std::string& names, const std::function<void(const std::string&)>& take,
                     const std::string& help) {
  const auto take_text = [take](const std::string& text) { take(unmarked(text)); };
  return Option(app_.add_option_function<std::string>(names, take_text, help)).placeholder("");
}

Option Options::add(const std::string& names, std::string& value, const std::string& help) {
  return call(
      names, [&value](const std::string& text) { value = text; }, help);
}

Option Options::add(const std::string& names, std::vector<std::string>& values,
                    const std::string& help) {
  const auto take = [&values](const std::vector<std::string>& texts) {
    values.clear();
    for (const std::string& text : texts) values.push_back(unmarked(text));
  };
  return Option(app_.add_option_function<std::vector<std::string>>(names, take, help))
      .placeholder("");
}

Option Options::add(const std::string& names, double& value, const std::string& help) {
  const auto take = [&value, names](const std::string& text) {
    const auto number = parse_quantity(text);
    if (!number) throw CLI::ValidationError(names, not_a_number(Unit::none, text));
    value = *number;
  };
  return call(names, take, help).placeholder("X");
}

namespace {

// CLI11's own conversion reads 010 as octal and lets -1 wrap around.
template <typename Count>
auto count_taker(const std::string& names, Count& value) {
  return [&value, names](const std::string& text) {
    const auto count = parse_count(text);
    if (!count)
      throw CLI::ValidationError(names,
                                 fmt::format("'{}' is not a whole number of 0 or more", text));
    value = static_cast<Count>(*count);
  };
}

}  // namespace

Option Options::add(const std::string& names, uint64_t& value, const std::string& help) {
  return call(names, count_taker(names, value), help).placeholder("N");
}

Option Options::add(const std::string& names, uint32_t& value, const std::string& help) {
  return call(names, count_taker(names, value), help).placeholder("N");
}

void Options::footer(const std::string& text) { app_.footer(text); }

Command::Command(std::string name, std::string summary)
    : name_(std::move(name)), summary_(std::move(summary)) {
  all().push_back(this);
}

std::vector<Command*>& Command::all() {
  static std::vector<Command*> commands;
  return commands;
}

Exit run_command_line(int argc, char** argv) {
  const auto arguments = tidied(std::vector<std::string>(argv + 1, argv + std::max(argc, 1)));
  const std::string first = arguments.empty() ? "help" : arguments[0];
  require_known_command(first);
  CLI::App app("Check every integrity field of a packet, and say why a check failed.", "wiresum");
  app.set_version_flag("-V,--version", "wiresum " WIRESUM_VERSION);
  app.option_defaults()->ignore_case();
  app.require_subcommand(0, 1);
  std::string manual;
  Options(app)
      .add("--manual", manual, "Print the man page or the bash completion")
      .one_of({"man", "bash"});
  std::ranges::sort(Command::all(), {}, &Command::name);
  for (Command* command : Command::all()) {
    Options options(*app.add_subcommand(command->name(), command->summary()));
    // Declaring every subcommand's options would double the time that the command takes to start.
    if (first.starts_with('-') || first == command->name()) command->declare(options);
  }
  try {
    app.parse(marked_arguments(arguments));
  } catch (const CLI::CallForHelp&) {
    const auto named = app.get_subcommands();
    fmt::print("{}", named.empty() ? general_help(app.get_description(), manuals_of(app))
                                   : command_help(manual_of(*named[0])));
    return Exit::ok;
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Exit::ok;
  } catch (const CLI::ParseError& error) {
    refuse_arguments(app, arguments, error);
  }
  if (!manual.empty()) {
    const auto entries = manuals_of(app);
    fmt::print("{}", manual == "man" ? man_page(app.get_description(), entries)
                                     : bash_completion(entries));
    return Exit::ok;
  }
  for (Command* command : Command::all()) {
    if (app.got_subcommand(command->name())) return command->run();
  }
  fmt::print(stderr, "{}", general_help(app.get_description(), manuals_of(app)));
  return Exit::not_done;
}

}  // namespace wiresum::app
