#pragma once

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reach/detail/word_test.hpp"
#include "reach/error.hpp"
#include "reach/info.hpp"
#include "reach/open_options.hpp"
#include "reach/progress.hpp"
#include "reach/vertex.hpp"

namespace reach {

class Answerer;

/// How one query was answered.
struct Explanation {
  bool reachable = false;
  std::string_view test;       ///< The test that decided. The text lives as long as the program.
  std::uint64_t searched = 0;  ///< The number of components that a search expanded.
};

/// An index file that is mapped into memory, and answers queries in place.
///
/// Any number of threads may share an Index, and any number of processes may share its file. Copies
/// share one mapping, which is released with the last copy. Every call throws `Error` if it meets
/// damage in the file or is given a Vertex that the index does not have.
///
/// An Index holds no lock, descriptor or thread, and works on both sides of a `fork`. It keeps its
/// answers when its file is rebuilt, renamed over or removed. A file that may be overwritten in
/// place needs `OpenOptions::private_copy`.
class Index {
 public:
  /// Maps the file and checks its first page. With the default options, the time does not depend on
  /// the size of the file.
  static Index open(const std::filesystem::path& path, const OpenOptions& options = {});

  /// Opens an index that is already in memory, and checks it as `open` checks a file. The index
  /// borrows `bytes`, which must stay as they are until its last copy is gone. It copies them only
  /// under `private_copy`, or if their address is no multiple of 8.
  static Index open_bytes(std::span<const std::byte> bytes, const OpenOptions& options = {});

  /// The vertex whose text in the input was `name`. "7" and "007" are different names.
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;

  /// The vertex whose name is `id` in decimal.
  [[nodiscard]] std::optional<Vertex> find(std::uint64_t id) const {
    const std::uint64_t place = id - lowest_id_;
    if (place < dense_ids_) [[likely]] {
      return static_cast<Vertex>(place);
    }
    const std::uint64_t number = look_up(id);
    if (number == absent) return std::nullopt;
    return static_cast<Vertex>(number);
  }

  /// Finds many names at once, overlapping their cache misses. The spans must be equally long.
  void find(std::span<const std::string_view> names,
            std::span<std::optional<Vertex>> vertices) const;

  /// Sets `pairs[i]` to the vertices whose ids are `from[i]` and `to[i]`. Stops at the first pair
  /// with an id that the index lacks, and returns that pair's `i`; if all ids are found, returns
  /// the length. The spans must be equally long.
  [[nodiscard]] std::size_t find(std::span<const std::uint32_t> from,
                                 std::span<const std::uint32_t> to, std::span<Pair> pairs) const;
  [[nodiscard]] std::size_t find(std::span<const std::uint64_t> from,
                                 std::span<const std::uint64_t> to, std::span<Pair> pairs) const;

  /// The inverse of `find`.
  [[nodiscard]] std::string name(Vertex vertex) const;

  /// As `find`, but also takes an *alias*: another name that the builder stored for a vertex. A
  /// true name always wins over an alias. An alias of several vertices gives `nullopt`.
  [[nodiscard]] std::optional<Vertex> resolve(std::string_view name) const;
  [[nodiscard]] std::optional<Vertex> resolve(std::uint64_t id) const {
    if (const auto vertex = find(id)) [[likely]] {
      return vertex;
    }
    const std::uint64_t number = look_up_alias(id);
    if (number == absent) return std::nullopt;
    return static_cast<Vertex>(number);
  }
  void resolve(std::span<const std::string_view> names,
               std::span<std::optional<Vertex>> vertices) const;

  /// The vertex whose true name is `name`, or else every vertex that has this alias.
  [[nodiscard]] std::vector<Vertex> resolve_all(std::string_view name) const;

  /// A message for a name that the index knows although `resolve` gives no vertex: "'x' is an alias
  /// of 2 vertices: 'a' and 'b'", or "'x' is obsolete, and was replaced by 'y'". Safe to print.
  [[nodiscard]] std::optional<std::string> why_unresolved(std::string_view name) const;

  /// The alias by which people know the vertex, if it has one.
  [[nodiscard]] std::optional<std::string> label(Vertex vertex) const;

  /// Whether a path leads from `from` to `to`. Every vertex reaches itself.
  [[nodiscard]] bool reaches(Vertex from, Vertex to) const {
    const auto start = static_cast<std::uint32_t>(from);
    const auto end = static_cast<std::uint32_t>(to);
    // With the two checks merged into one condition, GCC emits twice the instructions.
    if (start >= first_.count) [[unlikely]] {
      return ask_method(from, to);
    }
    if (end >= first_.count) [[unlikely]] {
      return ask_method(from, to);
    }
    if (first_.test.refutes(first_.words[start], first_.words[end]) != 0) return false;
    if (first_.test.proves(first_.words[start], first_.words[end]) != 0) return true;
    return ask_method(from, to);
  }

  /// Sets `answers[i]` to 1 if `pairs[i].from` reaches `pairs[i].to`, and to 0 if not. From a few
  /// dozen pairs up, this is several times faster than single calls. The spans' sizes must match.
  void reaches(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const;

  /// Finds and answers in one pass: sets `answers[i]` for the ids `from[i]` and `to[i]`. Stops at
  /// the first pair with an id that the index lacks, and returns that pair's `i`; if all ids are
  /// found, returns the length. The spans must be equally long.
  [[nodiscard]] std::size_t reaches(std::span<const std::uint32_t> from,
                                    std::span<const std::uint32_t> to,
                                    std::span<std::uint8_t> answers) const;
  [[nodiscard]] std::size_t reaches(std::span<const std::uint64_t> from,
                                    std::span<const std::uint64_t> to,
                                    std::span<std::uint8_t> answers) const;

  /// Answers as `reaches` does, more slowly, and names the test that decided.
  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const;

  /// An index of the same vertices, with the same handles, restricted to the edges that have one of
  /// `relations`. Each string is a relation's name, or else several names separated by commas. An
  /// unknown relation is an Error of kind `argument`. Takes constant time, and shares the mapping.
  ///
  /// A set that has no labels of its own (see `BuildOptions::via`) is answered by searching the
  /// stored edges, so a lean index cannot answer for it. The first call that needs the components
  /// of such a set takes a pass over the graph.
  [[nodiscard]] Index via(std::span<const std::string> relations) const;
  [[nodiscard]] Index via(std::initializer_list<std::string> relations) const {
    return via(std::span(relations));
  }
  [[nodiscard]] Index via(std::string_view relations) const {
    return via({std::string(relations)});
  }

  [[nodiscard]] std::uint64_t vertex_count() const;
  [[nodiscard]] Info info() const;

  /// Reads the whole file, in little memory. Throws an `Error` that locates any damage.
  void verify(const ProgressHandler& on_progress = {}) const;

  /// Whether the file at the path that this index was opened from has been replaced or modified;
  /// false while no file is there. Costs one `stat`. To use the new file, open the path again and
  /// find the vertices again.
  [[nodiscard]] bool replaced() const;

  /// Internal to the library.
  struct State;
  explicit Index(std::shared_ptr<const State> state);
  [[nodiscard]] const State& state() const { return *state_; }

 private:
  static constexpr std::uint64_t absent = ~std::uint64_t{0};

  /// Returns `absent` for an unknown id. If it returned an optional, GCC would pass the result of
  /// `find` through memory for dense ids too.
  [[nodiscard]] std::uint64_t look_up(std::uint64_t id) const;
  [[nodiscard]] std::uint64_t look_up_alias(std::uint64_t id) const;

  [[nodiscard]] bool ask_method(Vertex from, Vertex to) const;

  std::shared_ptr<const State> state_;
  // Copied from the state, where a query would need three loads to reach them.
  const Answerer* method_;
  std::uint32_t vertices_;
  detail::FirstWords first_;
  // Dense ids are found by an inline subtraction.
  std::uint64_t lowest_id_ = 0;
  std::uint64_t dense_ids_ = 0;
};

}  // namespace reach
