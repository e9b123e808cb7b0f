#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "methods/answerer.hpp"
#include "reach/index.hpp"
#include "store/index_file.hpp"
#include "store/name_table.hpp"

namespace reach {

/// The views of one mapped file, shared by the copies of an Index.
struct Index::State {
  State(const std::filesystem::path& path, const OpenOptions& how);

  /// Throws unless the structure of every known section is as written.
  void check() const;

  /// Throws unless the index has `vertex`.
  void require(Vertex vertex) const {
    if (raw(vertex) >= file.header().vertices) [[unlikely]] {
      refuse(vertex);
    }
  }
  [[noreturn]] void refuse(Vertex vertex) const;

  IndexFile file;
  NameTable names;
  std::unique_ptr<Answerer> method;
  std::span<const char> options;
  std::span<const char> notes;
};

}  // namespace reach
