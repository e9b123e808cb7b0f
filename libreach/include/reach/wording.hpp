// How errors, warnings and descriptions name an option.
//
// By default they name the member of the options, as in "pass `header = false`". A program whose
// users set options in another way says so once, and they then read "pass --no-header".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reach {

/// An option that a message names, perhaps with a value to give it.
struct OptionMention {
  std::string_view name;  ///< A member of `BuildOptions`, `InputOptions` or the like.
  /// Two for `columns`, a column and its value for `where`, a key for `method_options`, and
  /// otherwise at most one. They may come from the input, and hold any bytes.
  std::vector<std::string> values;
  std::optional<bool> on;  ///< The value, for an option that is true or false.
};

/// May be called from any thread.
using OptionWording = std::string (*)(const OptionMention&);

/// As a C++ program sets it: `format = "adjlist"`. The default.
std::string as_member(const OptionMention& option);

/// As the command takes it: --format adjlist.
std::string as_flag(const OptionMention& option);

/// Chooses the wording of all later messages, in every thread. No index depends on it.
void set_option_wording(OptionWording wording) noexcept;

/// The option in the chosen wording, safe to print.
std::string worded(const OptionMention& option);

}  // namespace reach
