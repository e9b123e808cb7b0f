// Sets of vertices, and questions for each row of a column.
//
//     const VertexSet tests = select(index, R"(prefix("test/"))");
//     const VertexSet affected = select(index, "to($changed) & $tests",
//                                       {.sets = {{"changed", VertexSet(index, changed)},
//                                                 {"tests", tests}}});
//
// These functions work with every method, from any number of threads. Following edges needs the
// stored edges; on a lean index it throws an Error of kind `unsupported`.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reach/explore.hpp"

namespace reach {

/// A part of a set: its first `limit` vertices that are greater than `after`, which need not be a
/// member. To get the next page, pass the last vertex of this page as `after`.
struct Page {
  std::optional<Vertex> after{};
  std::uint64_t limit = std::numeric_limits<std::uint64_t>::max();
};

/// An immutable set of the vertices of one index. Copies are cheap, threads may share a set, and a
/// set keeps its index mapped. Sets of an index and of its `via` views go together; mixing the sets
/// of two files is an Error of kind `argument`. A set is listed in ascending order of Vertex.
class VertexSet {
 public:
  /// `vertices` may have any order, repeats, and `no_vertex`, which is left out.
  VertexSet(const Index& index, std::span<const Vertex> vertices);

  [[nodiscard]] const Index& index() const;
  [[nodiscard]] std::uint64_t size() const;
  [[nodiscard]] bool empty() const { return size() == 0; }

  /// False for `no_vertex`.
  [[nodiscard]] bool contains(Vertex vertex) const;
  /// Sets `mask[i]` to 1 if `column[i]` is a member, and to 0 if not. The sizes must match.
  void contains(std::span<const Vertex> column, std::span<std::uint8_t> mask) const;

  /// All members, or a page of them. Going through a set page by page takes linear time in all.
  [[nodiscard]] std::vector<Vertex> list(const Page& page = {}) const;

  /// Union, intersection and difference. An intersection's time depends on the smaller set.
  friend VertexSet operator|(const VertexSet& one, const VertexSet& other);
  friend VertexSet operator&(const VertexSet& one, const VertexSet& other);
  friend VertexSet operator-(const VertexSet& one, const VertexSet& other);
  friend bool operator==(const VertexSet& one, const VertexSet& other);

  /// Internal to the library.
  struct State;
  explicit VertexSet(std::shared_ptr<const State> state) : state_(std::move(state)) {}
  [[nodiscard]] const State& state() const { return *state_; }

 private:
  std::shared_ptr<const State> state_;
};

/// The limits of an expression: its bytes, and how deeply its brackets may nest.
inline constexpr std::size_t max_expression_bytes = std::size_t{1} << 20U;
inline constexpr std::size_t max_expression_depth = 64;

/// A bad expression, of kind `argument`. `what()` has the cause, and shows the place.
class ExpressionError : public Error {
 public:
  ExpressionError(const std::string& message, std::size_t at, std::optional<std::string> name)
      : Error(Kind::argument, message), offset(at), unknown_vertex(std::move(name)) {}

  std::size_t offset;  ///< The place, in bytes from the start.
  std::optional<std::string>
      unknown_vertex;  ///< The name, if the cause is that the index lacks it.
};

struct SelectOptions {
  /// The sets that `$NAME` stands for, by NAME.
  std::map<std::string, VertexSet, std::less<>> sets{};
  /// Makes only this page of the set, which can take much less work than making all of it.
  Page page{};
  /// If set, receives each name that the index lacks. Such a name is then an empty set, and no
  /// error.
  std::function<void(std::string_view name)> on_unknown{};
  /// Called every few thousand vertices. It may throw to cancel.
  ProgressHandler on_progress{};
};

/// The set that `expression` describes, in the graph of `index`:
///
///     GO:0008150, "a name"   A vertex. A bare name runs to a blank, a bracket, a comma or `=`; a
///                            quoted name has JSON's escapes
///     $NAME                  One of `options.sets`
///     all(), prefix("doc:")  Every vertex; those whose names start so, by a scan of all names
///     from(S), to(S)         S and all that it reaches; S and all that reaches it. Both take
///                            via="is_a,part_of", depth=N and avoid=S
///     first(S), last(S)      The vertices of S that no other component of S reaches; those that
///                            reach no other component of S
///     A | B, A & B, A - B    Union, intersection, difference. Operators have blanks around them,
///                            and mixing them needs brackets
[[nodiscard]] VertexSet select(const Index& index, std::string_view expression,
                               const SelectOptions& options = {});

/// Text that stands for `name` in an expression, whatever bytes the name has.
[[nodiscard]] std::string quote(std::string_view name);

/// The options of the questions for each row. A `no_vertex` in a column gives no row of the answer,
/// is left out of its group, and counts -1.
struct RowOptions {
  /// Goes against the edges.
  bool reverse = false;
  /// The most threads to use, or 0 for one for each processor. A short column uses only the
  /// caller's thread, and no answer depends on the threads.
  unsigned threads = 0;
  /// Called on the caller's thread, every few thousand vertices. It may throw to cancel.
  ProgressHandler on_progress{};
};

/// A table of two equally long columns, sorted by both. `vertices[i]` is in the answer for the row,
/// or the group, `rows[i]`. A row with no answer does not appear.
struct RowVertices {
  std::vector<std::uint64_t> rows;
  std::vector<Vertex> vertices;
};

/// For each row, `first(from(row) & among)`: the first members of `among` that it reaches.
[[nodiscard]] RowVertices nearest(const Index& index, std::span<const Vertex> column,
                                  const VertexSet& among, const RowOptions& options = {});

/// For each group, `first` of what all of its vertices reach: lowest common ancestors, or merge
/// bases. `groups[i]` is the group of `column[i]`. Groups are any numbers, in any order.
[[nodiscard]] RowVertices common(const Index& index, std::span<const Vertex> column,
                                 std::span<const std::uint64_t> groups,
                                 const RowOptions& options = {});
/// The same, with the group of `one[i]` and `other[i]` as row i.
[[nodiscard]] RowVertices common(const Index& index, std::span<const Vertex> one,
                                 std::span<const Vertex> other, const RowOptions& options = {});

/// For each row, `from(row)`, or `from(row) & among`.
[[nodiscard]] RowVertices expand(const Index& index, std::span<const Vertex> column,
                                 const std::optional<VertexSet>& among = {},
                                 const RowOptions& options = {});

/// For each row i, the size of `from(column[i]) - from(without[i])`. If `without` is empty, nothing
/// is subtracted.
[[nodiscard]] std::vector<std::int64_t> count(const Index& index, std::span<const Vertex> column,
                                              std::span<const Vertex> without = {},
                                              const RowOptions& options = {});

}  // namespace reach
