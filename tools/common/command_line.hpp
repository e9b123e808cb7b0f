#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace reach::tool {

/// The exit status of a subcommand.
enum class Exit : int { yes = 0, done = 0, no = 1, error = 2 };

/// The arguments that follow the subcommand's name.
using Arguments = std::span<const std::string>;

/// Thrown once the text of `--help` has been printed.
struct HelpShown {};

/// A wrong command line: the cause, and the lines that show how the subcommand is used.
struct UsageError : std::runtime_error {
  UsageError(const std::string& cause, std::string lines)
      : std::runtime_error(cause), usage(std::move(lines)) {}

  std::string usage;
};

/// The options and operands of one subcommand. Declare the options, call `parse`, then read them.
class CommandLine {
 public:
  /// What `--help` shows around the options. `usage` and `example` may have several lines.
  struct Help {
    std::string command;
    std::string usage;
    std::string about;
    std::string example;
  };

  explicit CommandLine(Help help);
  CommandLine(const CommandLine&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;
  ~CommandLine();

  /// `name` is the long name, optionally with a comma and a short name: "help,h".
  void flag(const std::string& name, const std::string& help);
  void option(const std::string& name, const std::string& placeholder, const std::string& help);

  void parse(Arguments arguments);

  [[nodiscard]] bool has(const std::string& name) const;
  /// For an option that may be given once.
  [[nodiscard]] std::optional<std::string> value(const std::string& name) const;
  [[nodiscard]] std::optional<std::uint64_t> number(const std::string& name) const;
  /// For an option that may be repeated.
  [[nodiscard]] std::vector<std::string> values(const std::string& name) const;

  /// Refuses fewer than `least` or more than `most` operands.
  [[nodiscard]] std::vector<std::string> operands(std::size_t least, std::size_t most) const;
  [[nodiscard]] std::vector<std::string> operands(std::size_t count) const {
    return operands(count, count);
  }

  /// Throws a `UsageError`.
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  void require_values() const;

  struct Parser;
  Help help_;
  std::unique_ptr<Parser> parser_;
};

}  // namespace reach::tool
