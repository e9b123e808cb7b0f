// What every function of the C API does at its edge: it checks pointers, and turns exceptions into
// statuses. Both shared libraries compile this; the message lives in libreach.so alone.
#pragma once

#include <exception>
#include <new>
#include <span>
#include <string>
#include <string_view>

#include "base/fail.hpp"
#include "reach/progress.hpp"
#include "reach/reach.h"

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

}  // namespace reach::c
