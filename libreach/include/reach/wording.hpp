// How errors, warnings and descriptions name an option.
//
// By default a message names the C++ member, as in "pass `header = false`". A program whose users
// set options differently calls `set_option_wording` once, and messages then read, for example,
// "pass --no-header".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reach {

/// An option that a message names, perhaps with a value to give it.
struct OptionMention {
  std::string_view name;  ///< A member of `BuildOptions`, `InputOptions` or the like.
  /// Two values for `columns`, a column and its value for `where`, a key for `method_options`, and
  /// otherwise at most one value. Values may come from the input, and may hold any bytes.
  std::vector<std::string> values;
  std::optional<bool> on;  ///< The value, for an option that is true or false.
};

/// Formats an option for a message. May be called from any thread.
using OptionWording = std::string (*)(const OptionMention&);

/// Formats the option as a C++ program sets it: `format = "adjlist"`. This is the default.
std::string as_member(const OptionMention& option);

/// Formats the option as the command takes it: --format adjlist.
std::string as_flag(const OptionMention& option);

/// Chooses the wording of all later messages, in every thread. Index files are not affected.
void set_option_wording(OptionWording wording) noexcept;

/// The option in the chosen wording, safe to print.
std::string worded(const OptionMention& option);

}  // namespace reach
