#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "external/buffer.hpp"
#include "graph/building/edge.hpp"
#include "os/mapping.hpp"

namespace reach {

/// A bit for each vertex.
class VertexBits {
 public:
  VertexBits(Workspace& workspace, std::uint64_t vertices);

  [[nodiscard]] bool has(Vertex vertex) const {
    return (words_[raw(vertex) / 64] & bit(vertex)) != 0;
  }
  void add(Vertex vertex) { words_[raw(vertex) / 64] |= bit(vertex); }
  void clear() { std::fill(words_.begin(), words_.end(), 0); }

 private:
  static std::uint64_t bit(Vertex vertex) { return std::uint64_t{1} << raw(vertex) % 64; }

  Buffer<std::uint64_t> words_;
};

/// The edges of a graph in one direction, in a mapped scratch file, and a plain depth-first search
/// over them. This class shares no code with any method, so it can check all methods.
class PlainGraph {
 public:
  PlainGraph(Workspace& workspace, const RowStreams<Vertex>& rows,
             const std::filesystem::path& folder);

  /// Distinct and ascending.
  std::span<const Vertex> operator[](Vertex vertex) const {
    return {items_ + starts_[raw(vertex)], items_ + starts_[raw(vertex) + 1]};
  }

  /// Marks `start`, and all that it reaches through unmarked vertices for which `enter` returns
  /// true.
  template <class Enter>
  void search(Vertex start, VertexBits& marks, const Enter& enter) {
    marks.add(start);
    push(start);
    while (height_ > 0 || reload()) {
      if (++steps_ % steps_per_report == 0) workspace_.meter.delivered(steps_per_report);
      for (const Vertex next : (*this)[stack_[--height_]]) {
        if (marks.has(next) || !enter(next)) continue;
        marks.add(next);
        push(next);
      }
    }
  }

 private:
  static constexpr std::uint64_t steps_per_report = 4096;

  void push(Vertex vertex) {
    if (height_ == stack_.size()) spill();
    stack_[height_++] = vertex;
  }
  void spill();
  bool reload();

  Workspace& workspace_;
  Mapping mapping_;
  const std::uint64_t* starts_;
  const Vertex* items_;

  Buffer<Vertex> stack_;
  std::size_t height_ = 0;
  std::vector<Stream<Vertex>> spilled_;  ///< The rest of the stack, in pieces of half of `stack_`.
  std::uint64_t steps_ = 0;
};

}  // namespace reach
