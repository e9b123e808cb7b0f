// The functions of reach/reach.h that need no index: messages and versions.
#include <algorithm>
#include <array>
#include <cstring>
#include <string_view>

#include "reach/reach.h"
#include "reach/version.hpp"

namespace {

/// The size is fixed, so that reporting a failure cannot fail. The longest file path fits.
thread_local std::array<char, 5120> last_message;

}  // namespace

const char* reach_error_message() { return last_message.data(); }

void reach_set_error_message(const char* message) {
  // `message` may point into `last_message`.
  const std::string_view text(message == nullptr ? "" : message);
  const std::size_t length = std::min(text.size(), last_message.size() - 1);
  std::memmove(last_message.data(), text.data(), length);
  last_message[length] = '\0';
}

const char* reach_status_text(reach_status status) {
  switch (status) {
    case REACH_OK:
      return "no error";
    case REACH_UNKNOWN_VERTEX:
      return "unknown vertex";
    case REACH_ERROR_IO:
      return "input or output failed";
    case REACH_ERROR_NOT_INDEX:
      return "not an index";
    case REACH_ERROR_DAMAGED:
      return "damaged index";
    case REACH_ERROR_UNSUPPORTED:
      return "unsupported index";
    case REACH_ERROR_MEMORY:
      return "out of memory";
    case REACH_ERROR_ARGUMENT:
      return "wrong argument";
    case REACH_ERROR_INTERNAL:
      return "internal error";
    case REACH_ERROR_INPUT:
      return "unreadable input";
    case REACH_CANCELLED:
      return "cancelled";
  }
  return "unknown status";
}

const char* reach_version() { return reach::version(); }

uint32_t reach_format_version() { return reach::format_version(); }
