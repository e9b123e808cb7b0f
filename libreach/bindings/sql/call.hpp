// The SQL functions that ask, each described once for all databases. A binding turns its database's
// values into `sql_value`s, hands them to a Call, and turns the Call's answers back.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bindings/sql/index_cache.hpp"
#include "bindings/sql/value.h"

namespace reach::sql {

/// What an argument stands for.
enum class Role {
  index,
  vertex,        ///< A name or an alias, which may be unknown.
  known_vertex,  ///< A name or an alias. An unknown one is an error.
  true_name,     ///< A name, which may be unknown.
  group,         ///< An array of vertices.
  name,          ///< A name that is not looked up.
  expression,
  reverse,
  via,
};

struct SqlParameter {
  const char* name;
  Role role;

  /// Whether the rows of one `Call::take` may differ in this argument.
  [[nodiscard]] bool varies() const { return role > Role::index && role < Role::expression; }
};

/// A listing and a path are tables. So are `vertices`, except in DuckDB, where they are a list.
enum class Result { boolean, integer, text, vertices, listing, path };

class Call;

struct SqlFunction {
  const char* name;
  std::vector<SqlParameter> parameters;
  std::size_t required;  ///< The parameters after so many may be left out.
  Result result;
  void (*answer)(Call&);
  /// If set, tells whether the table has a vertex without making the table.
  bool (*has_row)(Call&, Vertex) = nullptr;

  [[nodiscard]] bool takes_index() const { return parameters[0].role == Role::index; }
  [[nodiscard]] bool gives_vertices() const { return result >= Result::vertices; }
};

std::span<const SqlFunction> functions();

/// One argument: a value for each row, or one value for all rows. For a group it is the members of
/// all rows, and `rows` has the row of each; `rows` may be empty if there is only one row.
struct ArgumentColumn {
  std::span<const sql_value> values;
  std::span<const std::uint64_t> rows{};
};

/// The value as text, or `nullopt` for NULL. An integer's decimal text is put into `buffer`.
std::optional<std::string_view> text_of(const sql_value& value, std::string& buffer);

class UnknownArgument : public Error {
 public:
  UnknownArgument(const std::string& message, std::size_t at)
      : Error(Kind::argument, message), place(at) {}

  std::size_t place;
};

/// One call of a function in a statement. It remembers its last arguments, so it looks up a
/// constant once, and also a value that changes only with the outer rows of a join.
class Call {
 public:
  /// What `SqlFunction::answer` fills in: the member that suits the function's result.
  struct Answers {
    std::vector<std::int64_t> numbers;  ///< A boolean or an integer for each row; -1 is NULL.
    std::vector<std::optional<std::string>> texts;
    RowVertices vertices;
  };

  /// A table is made only as far as it is read. The first attempt makes this many rows, and each
  /// later attempt this many times the rows that are wanted.
  static constexpr std::size_t growth = 64;

  explicit Call(const SqlFunction& called, ProgressHandler on_progress = {})
      : function(called), options{.threads = 1, .on_progress = std::move(on_progress)} {}

  /// Takes the arguments of `row_count` rows. The index's own argument is ignored, and `file` is
  /// null for a function without one. Only an argument that varies may be NULL.
  void take(const CachedIndex* file, std::span<const ArgumentColumn> arguments,
            std::size_t row_count);
  /// The same for one row. `members` take the place of a group's argument.
  void take(const CachedIndex* file, std::span<const sql_value> arguments,
            std::span<const sql_value> members = {});

  /// Answers the rows that were taken.
  const Answers& answer();

  /// The start of the table of the one row that was taken: at least `wanted` vertices, or all.
  std::span<const Vertex> table(std::size_t wanted);

  /// The value of a row, or for a table the name in that row of the table: NULL after the last row.
  /// A text is valid until the next call.
  sql_value value(std::size_t row);

  // The rest is for the functions themselves.

  /// The index, with only the relations of `via`.
  [[nodiscard]] const Index& index() const { return via_ ? *via_ : file_->whole(); }
  /// The vertices of an argument, one for each row, with `no_vertex` for an unknown one.
  [[nodiscard]] std::span<const Vertex> column(std::size_t place) const {
    return arguments_[place].vertices;
  }
  /// The set of the expression, if one was given.
  const std::optional<VertexSet>& set();

  const SqlFunction& function;
  RowOptions options;
  std::size_t rows = 0;
  std::vector<std::uint64_t> groups;  ///< The row of each member of a group.
  std::vector<std::optional<std::string>> names;
  std::optional<std::string> expression;
  std::size_t limit = 0;  ///< A table may end after exactly this many rows.
  Answers answers;

 private:
  struct LastArgument {
    sql_kind kind = SQL_NULL;  ///< Of the last value; SQL_NULL if there is none to compare with.
    std::uint64_t number = 0;
    std::string text;
    std::vector<Vertex> vertices;
  };

  void start(const CachedIndex* file, std::size_t argument_count, std::size_t row_count);
  void take_argument(std::size_t place, const ArgumentColumn& given);
  void take_changed(std::size_t place, const ArgumentColumn& given);
  void look_up(std::size_t place, std::span<const sql_value> values);

  std::shared_ptr<const CachedIndex> file_;
  std::vector<LastArgument> arguments_;
  std::string relations_;
  std::optional<Index> via_;
  std::optional<VertexSet> set_;
  std::string name_;
  bool is_answered_ = false;
};

}  // namespace reach::sql
