#pragma once

#include <stdexcept>
#include <string>
#include <system_error>

namespace reach {

/// The exception that every function of the library throws. `what()` names the file, the cause and
/// any remedy. It is safe to print, and names options as reach/wording.hpp describes. `kind()` lets
/// a program tell the causes apart.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    io,           ///< The system refused to open, read or write a file.
    not_index,    ///< The file is not an index.
    damaged,      ///< The file is an index, but has changed since it was written.
    unsupported,  ///< The index needs a newer release, or lacks what the call needs.
    input,        ///< An edge file or a pair file cannot be understood.
    memory,       ///< The memory budget is too small for this work.
    argument,     ///< An option or an argument is wrong.
  };

  Error(Kind kind, const std::string& message, std::error_code code = {})
      : std::runtime_error(message), kind_(kind), code_(code) {}

  [[nodiscard]] Kind kind() const noexcept { return kind_; }

  /// The `errno` of the system call that failed, to compare with `std::errc`. It converts to false
  /// if no system call failed.
  [[nodiscard]] std::error_code code() const noexcept { return code_; }

 private:
  Kind kind_;
  std::error_code code_;
};

}  // namespace reach
