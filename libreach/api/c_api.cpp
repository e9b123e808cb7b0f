// reach/reach.h, on top of reach/index.hpp. No exception leaves this file.
#include "reach/reach.h"

#include <array>
#include <cstddef>
#include <new>

#include "base/fail.hpp"
#include "reach/index.hpp"
#include "reach/text.hpp"
#include "reach/version.hpp"

struct reach_index {
  reach::Index index;
  std::string path;
};

namespace reach {
namespace {

// A batch is passed on without a copy.
static_assert(sizeof(reach_pair) == sizeof(Pair) && offsetof(reach_pair, to) == offsetof(Pair, to));

/// Of fixed size, so that reporting a failure cannot fail. It has room for the longest path.
thread_local std::array<char, 5120> last_message;

reach_status report(reach_status status, std::string_view message) noexcept {
  last_message[message.copy(last_message.data(), last_message.size() - 1)] = '\0';
  return status;
}

reach_status status_of(Error::Kind kind) {
  switch (kind) {
    case Error::Kind::io:
      return REACH_ERROR_IO;
    case Error::Kind::not_index:
      return REACH_ERROR_NOT_INDEX;
    case Error::Kind::damaged:
      return REACH_ERROR_DAMAGED;
    case Error::Kind::unsupported:
      return REACH_ERROR_UNSUPPORTED;
    case Error::Kind::memory:
      return REACH_ERROR_MEMORY;
    case Error::Kind::input:
    case Error::Kind::argument:
      return REACH_ERROR_ARGUMENT;
  }
  return REACH_ERROR_INTERNAL;
}

template <class Call>
reach_status guarded(const Call& call) {
  try {
    return call();
  } catch (const Error& error) {
    return report(status_of(error.kind()), error.what());
  } catch (const std::bad_alloc&) {
    return report(REACH_ERROR_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return report(REACH_ERROR_INTERNAL, error.what());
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

template <class Name>
reach_status find(const reach_index* index, Name name, reach_vertex* vertex) {
  required(vertex, "vertex");
  const std::optional<Vertex> found = required(index, "index")->index.find(name);
  if (!found) {
    return report(REACH_UNKNOWN_VERTEX,
                  concat(printable(index->path), ": has no vertex ", in_quotes(concat(name))));
  }
  *vertex = static_cast<reach_vertex>(*found);
  return REACH_OK;
}

}  // namespace
}  // namespace reach

using reach::guarded;
using reach::required;

reach_status reach_open(const char* path, unsigned flags, reach_index** index) {
  return guarded([&] {
    *required(index, "index") = nullptr;
    constexpr unsigned known = REACH_OPEN_VERIFY | REACH_OPEN_PREFAULT | REACH_OPEN_PRIVATE_COPY;
    if (const unsigned unknown = flags & ~known) {
      reach::fail(reach::Error::Kind::argument, "this release has no flags ", unknown);
    }
    const reach::OpenOptions options{.verify = (flags & REACH_OPEN_VERIFY) != 0,
                                     .prefault = (flags & REACH_OPEN_PREFAULT) != 0,
                                     .private_copy = (flags & REACH_OPEN_PRIVATE_COPY) != 0};
    *index = new reach_index{reach::Index::open(required(path, "path"), options), path};
    return REACH_OK;
  });
}

void reach_close(reach_index* index) { delete index; }

reach_status reach_find(const reach_index* index, const char* name, size_t length,
                        reach_vertex* vertex) {
  return guarded([&] {
    const std::string_view text(required(name, length, "name").data(), length);
    return reach::find(index, text, vertex);
  });
}

reach_status reach_find_id(const reach_index* index, uint64_t id, reach_vertex* vertex) {
  return guarded([&] { return reach::find(index, id, vertex); });
}

reach_status reach_query(const reach_index* index, reach_vertex from, reach_vertex to,
                         bool* answer) {
  return guarded([&] {
    *required(answer, "answer") =
        required(index, "index")->index.reaches(reach::Vertex{from}, reach::Vertex{to});
    return REACH_OK;
  });
}

reach_status reach_query_batch(const reach_index* index, const reach_pair* pairs, size_t count,
                               uint8_t* answers) {
  return guarded([&] {
    const auto questions = required(reinterpret_cast<const reach::Pair*>(pairs), count, "pairs");
    required(index, "index")->index.reaches(questions, required(answers, count, "answers"));
    return REACH_OK;
  });
}

reach_status reach_verify(const reach_index* index) {
  return guarded([&] {
    required(index, "index")->index.verify();
    return REACH_OK;
  });
}

reach_status reach_replaced(const reach_index* index, bool* replaced) {
  return guarded([&] {
    *required(replaced, "replaced") = required(index, "index")->index.replaced();
    return REACH_OK;
  });
}

uint64_t reach_vertex_count(const reach_index* index) {
  return index == nullptr ? 0 : index->index.vertex_count();
}

const char* reach_error_message() { return reach::last_message.data(); }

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
  }
  return "unknown status";
}

const char* reach_version() { return reach::version(); }

uint32_t reach_format_version() { return reach::format_version(); }
