// How a subcommand declares itself and its options.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "quantity.hpp"

// CLI11 takes many seconds to compile, so only command_line.cpp includes it.
namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace wiresum::app {

// Any exception that leaves a subcommand is printed and ends the command as `not_done`.
enum class Exit { ok = 0, check_failed = 1, not_done = 2 };

// Prints the message, if there is one, on standard error.
void warn(const std::optional<std::string>& message);
// The same for each of a job's errors, which may quote anything.
void warn_of(const std::vector<std::string>& errors);

class Option {
 public:
  explicit Option(CLI::Option* option) noexcept : option_(option) {}

  Option required();
  Option placeholder(const std::string& text);             // "N", "FILE"
  Option one_of(const std::vector<std::string>& choices);  // in any letter case
  Option in(Unit unit);  // the value may have its suffixes, and arrives as a plain number
  Option between(double least, double most);
  Option not_empty();  // where an empty value would mean that it was not given
  Option excludes(Option other);
  Option needs(Option other);
  Option one_at_a_time();  // for a list: each use takes one value, and leaves what follows alone
  bool given() const;

 private:
  CLI::Option* option_;
};

// `names` is "-o,--output" for an option, or a bare word such as "FILE" for an argument.
// Variables keep the value they have unless the option is given.
class Options {
 public:
  explicit Options(CLI::App& app) noexcept : app_(app) {}

  Option flag(const std::string& names, bool& value, const std::string& help);
  Option add(const std::string& names, std::string& value, const std::string& help);
  Option add(const std::string& names, std::vector<std::string>& values, const std::string& help);
  Option add(const std::string& names, double& value, const std::string& help);
  // Decimal, or a whole number such as 1e6 or 10k. Negative and fractional values are refused.
  Option add(const std::string& names, uint64_t& value, const std::string& help);

  // The same, where between() keeps it within 32 bits.
  Option add(const std::string& names, uint32_t& value, const std::string& help);

  template <typename T>
  Option choice(const std::string& names, T& value, std::vector<std::pair<std::string, T>> choices,
                const std::string& help) {
    std::vector<std::string> words;
    words.reserve(choices.size());
    for (const auto& [word, meaning] : choices) words.push_back(word);
    const auto choose = [&value, choices = std::move(choices)](const std::string& given) {
      for (const auto& [word, meaning] : choices) {
        if (word == given) value = meaning;
      }
    };
    return call(names, choose, help).one_of(words);
  }

  Option call(const std::string& names, const std::function<void(const std::string&)>& take,
              const std::string& help);
  // Shown after the options in --help and the man page: examples, or the forms of a value.
  void footer(const std::string& text);

 private:
  CLI::App& app_;
};

// Each subcommand's file defines one static instance, which registers itself.
class Command {
 public:
  Command(std::string name, std::string summary);
  virtual ~Command() = default;

  virtual void declare(Options& options) = 0;
  virtual Exit run() = 0;

  const std::string& name() const noexcept { return name_; }
  const std::string& summary() const noexcept { return summary_; }
  static std::vector<Command*>& all();

 private:
  std::string name_;
  std::string summary_;
};

}  // namespace wiresum::app
