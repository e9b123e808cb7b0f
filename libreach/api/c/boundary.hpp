// What every function of the C API does at its edge: it checks pointers, and turns exceptions into
// statuses. Both shared libraries compile this; the message lives in libreach.so alone.
#pragma once

#include <algorithm>
#include <exception>
#include <new>
#include <span>
#include <string>
#include <string_view>

#include "base/fail.hpp"
#include "reach/progress.hpp"
#include "reach/reach.h"
#include "reach/sets.hpp"

namespace reach::c {

/// Thrown when a progress handler asks to cancel, after the handler has returned.
struct Cancelled {};

inline reach_status report(reach_status status, const char* message) {
  reach_set_error_message(message);
  return status;
}

inline reach_status status_of(Error::Kind kind) {
  switch (kind) {
    case Error::Kind::io:
      return REACH_ERROR_IO;
    case Error::Kind::not_index:
      return REACH_ERROR_NOT_INDEX;
    case Error::Kind::damaged:
      return REACH_ERROR_DAMAGED;
    case Error::Kind::unsupported:
      return REACH_ERROR_UNSUPPORTED;
    case Error::Kind::input:
      return REACH_ERROR_INPUT;
    case Error::Kind::memory:
      return REACH_ERROR_MEMORY;
    case Error::Kind::argument:
      return REACH_ERROR_ARGUMENT;
  }
  return REACH_ERROR_INTERNAL;
}

[[gnu::cold]] inline reach_status report_current_exception() {
  // The unwinding by which a thread exits is not a C++ exception, and must continue.
  if (!std::current_exception()) throw;
  try {
    throw;
  } catch (const ExpressionError& error) {
    return report(error.unknown_vertex ? REACH_UNKNOWN_VERTEX : REACH_ERROR_ARGUMENT, error.what());
  } catch (const Error& error) {
    return report(status_of(error.kind()), error.what());
  } catch (const Cancelled&) {
    return report(REACH_CANCELLED, "cancelled by the progress handler");
  } catch (const std::bad_alloc&) {
    return report(REACH_ERROR_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return report(REACH_ERROR_INTERNAL, error.what());
  } catch (...) {
    return report(REACH_ERROR_INTERNAL, "a callback threw an exception");
  }
}

template <class Call>
reach_status guarded(const Call& call) {
  try {
    call();
    return REACH_OK;
  } catch (...) {
    return report_current_exception();
  }
}

template <class T>
T* required(T* pointer, const char* name) {
  if (pointer == nullptr) fail(Error::Kind::argument, "the argument `", name, "` is NULL");
  return pointer;
}

/// An array may be NULL if it is empty.
template <class T>
std::span<T> required(T* items, std::size_t count, const char* name) {
  return {count == 0 ? items : required(items, name), count};
}

inline std::string_view required(reach_text text, const char* name) {
  return {required(text.data, text.length, name).data(), text.length};
}

inline void require_known_flags(std::uint64_t flags, std::uint64_t known) {
  if ((flags & ~known) == 0) return;
  fail(Error::Kind::argument, "there are flags that this release lacks: ", flags & ~known);
}

/// A program that was compiled with a later header works as long as it sets no new member.
template <class Options>
void require_known_members(const Options& options, std::string_view type) {
  constexpr std::size_t most_bytes = 1024;
  if (options.size < sizeof options || options.size > most_bytes) {
    fail(Error::Kind::argument, "`options->size` is ", options.size, "; set it to sizeof(", type,
         ")");
  }
  const std::string_view bytes(reinterpret_cast<const char*>(&options), options.size);
  if (bytes.find_first_not_of('\0', sizeof options) != std::string_view::npos) {
    fail(Error::Kind::argument, "`options` has a member that this release lacks");
  }
}

/// Copies as much of `text` as fits, and a zero if that fits too.
inline void copy_out(const std::string& text, char* buffer, std::size_t capacity,
                     std::size_t* length) {
  required(buffer, capacity, "buffer");
  *required(length, "length") = text.size();
  std::copy_n(text.c_str(), std::min(text.size() + 1, capacity), buffer);
}

/// An OptionWording, as reach/build.h takes options: `format=adjlist`. Each shared library contains
/// its own copy of the C++ library, so choosing this wording does not change the program's wording.
inline std::string as_text(const OptionMention& option) {
  const auto& [name, values, on] = option;
  if (on) return concat("`", name, *on ? "=true`" : "=false`");
  if (values.empty()) return concat("`", name, "`");
  if (name == "method_options") return concat("`", values[0], "`");
  return concat("`", name, "=", joined(values, name == "where" ? "=" : ","), "`");
}

/// A caller's progress handler, as a ProgressHandler.
struct ProgressCallback {
  reach_progress_handler handler;
  void* context;

  void operator()(const Progress& progress, const char* warning = nullptr) const {
    const std::string stage(progress.stage);
    const std::string unit(progress.unit);
    const reach_progress told{stage.c_str(),  unit.c_str(),  progress.done,
                              progress.total, progress.scan, warning};
    if (handler(context, &told) != 0) throw Cancelled();
  }
};

template <class Options>
ProgressHandler progress_handler_of(const Options& options) {
  if (options.on_progress == nullptr) return {};
  return ProgressCallback{options.on_progress, options.progress_context};
}

}  // namespace reach::c
