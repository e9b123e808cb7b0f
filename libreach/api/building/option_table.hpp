// The one table of build options and input options: their names, their help, and how their values
// are read from text. The command, C, Python and SQL all take their options from this table.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reach/builder.hpp"

namespace reach {

/// Everything that the table's options can set.
struct OptionValues {
  BuildOptions build;
  InputOptions input;
};

/// Bits that select rows of the table.
struct OptionGroups {
  static constexpr unsigned resources = 1;  ///< What a build may use. `upgrade` takes these too.
  static constexpr unsigned contents = 2;   ///< What the index holds.
  static constexpr unsigned method = 4;     ///< The method, and each method's own options.
  static constexpr unsigned rows = 8;       ///< How to read the rows of an edge file or pair file.
  static constexpr unsigned edges = 16;     ///< How to read an edge file only.
  static constexpr unsigned tables = 32;    ///< The files of aliases that a build reads.

  static constexpr unsigned build = resources | contents | method;
  static constexpr unsigned input = rows | edges;
};

/// An option as the user gave it. `texts` is empty for a switch that stands alone, and otherwise
/// has one text. A caller that already has the parts of `columns`, `where` or `via` gives one text
/// for each part, and the parts may then contain commas and equals signs.
struct GivenOption {
  std::string name;
  std::vector<std::string> texts;
};

/// One row of the table.
struct OptionDefinition {
  std::string name;         ///< The C++ member's name. The command writes `-` for `_`.
  unsigned group;           ///< One of `OptionGroups`.
  std::string placeholder;  ///< Stands for the value in the help. Empty for a switch.
  std::string help;         ///< Empty for a switch that is on by default.
  void (*set)(OptionValues&, const GivenOption&);
  std::string help_if_off = {};  ///< For a switch that the command offers as --no-NAME.

  /// The help is the only record of this property, so the help and the command cannot disagree.
  [[nodiscard]] bool may_be_repeated() const { return help.ends_with("may be repeated"); }
};

/// Thrown for a value that an option does not take.
struct BadOptionValue : Error {
  BadOptionValue(const GivenOption& given, std::string_view takes);

  std::string expected;  ///< Such as "a whole number".
};

/// The options of these groups, in the order of the command's help.
std::vector<OptionDefinition> option_table(unsigned groups);

/// Sets one option. Fails if none of the `groups` has an option of that name.
void set_option(OptionValues& values, const GivenOption& given, unsigned groups);

/// Reads texts of the form "name=value". The name of a switch alone means "name=true".
OptionValues parse_options(std::span<const std::string> texts, unsigned groups);

}  // namespace reach
