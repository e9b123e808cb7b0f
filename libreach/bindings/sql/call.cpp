#include "bindings/sql/call.hpp"

#include <algorithm>

#include "api/c/handle.hpp"

namespace reach::sql {
namespace {

std::string_view view_of(reach_text text) { return {text.data, text.length}; }

bool is_negative(const sql_value& value) {
  return value.kind == SQL_SIGNED && static_cast<std::int64_t>(value.number) < 0;
}

Vertex vertex_of(const Index& index, Role role, const sql_value& value) {
  const auto find = [&](auto name) {
    return (role == Role::true_name ? index.find(name) : index.resolve(name)).value_or(no_vertex);
  };
  if (value.kind == SQL_NULL) return no_vertex;
  if (value.kind == SQL_TEXT) return find(view_of(value.text));
  if (!is_negative(value)) return find(value.number);
  return find(std::string_view(std::to_string(static_cast<std::int64_t>(value.number))));
}

}  // namespace

std::optional<std::string_view> text_of(const sql_value& value, std::string& buffer) {
  if (value.kind == SQL_NULL) return std::nullopt;
  if (value.kind == SQL_TEXT) return view_of(value.text);
  return buffer = is_negative(value) ? std::to_string(static_cast<std::int64_t>(value.number))
                                     : std::to_string(value.number);
}

void Call::take(const CachedIndex* file, std::span<const ArgumentColumn> arguments,
                std::size_t row_count) {
  start(file, arguments.size(), row_count);
  for (std::size_t i = file == nullptr ? 0 : 1; i < arguments.size(); ++i) {
    take_argument(i, arguments[i]);
  }
}

void Call::take(const CachedIndex* file, std::span<const sql_value> arguments,
                std::span<const sql_value> members) {
  start(file, arguments.size(), 1);
  for (std::size_t i = file == nullptr ? 0 : 1; i < arguments.size(); ++i) {
    take_argument(i,
                  {function.parameters[i].role == Role::group ? members : arguments.subspan(i, 1)});
  }
}

inline void Call::start(const CachedIndex* file, std::size_t argument_count,
                        std::size_t row_count) {
  if (file == file_.get() && argument_count == arguments_.size() && row_count == rows) return;
  file_ = file == nullptr ? nullptr : file->shared_from_this();
  arguments_.assign(argument_count, {});
  rows = row_count;
  options.reverse = false;
  expression.reset();
  relations_.clear();
  via_.reset();
  set_.reset();
}

inline void Call::take_argument(std::size_t place, const ArgumentColumn& given) {
  const std::span<const sql_value> values = given.values;
  LastArgument& last = arguments_[place];
  const bool is_single = values.size() == 1 && function.parameters[place].role != Role::group;
  if (is_single && last.kind != SQL_NULL && values[0].kind == last.kind &&
      values[0].number == last.number && view_of(values[0].text) == last.text) {
    return;
  }
  last.kind = SQL_NULL;
  is_answered_ = false;
  take_changed(place, given);
  if (!is_single) return;
  last.text = view_of(values[0].text);
  last.number = values[0].number;
  last.kind = values[0].kind;
}

void Call::take_changed(std::size_t place, const ArgumentColumn& given) {
  std::string buffer;
  const auto text = [&] { return text_of(given.values[0], buffer).value_or(""); };
  switch (function.parameters[place].role) {
    case Role::name:
      names.clear();
      for (const sql_value& value : given.values) names.emplace_back(text_of(value, buffer));
      return names.resize(rows, std::optional(names[0]));
    case Role::expression:
      expression = text();
      return set_.reset();
    case Role::reverse:
      if (given.values[0].kind == SQL_TEXT) {
        fail(Error::Kind::argument, function.name, " takes true or false for reverse, not ",
             in_quotes(text()));
      }
      options.reverse = given.values[0].number != 0;
      return;
    case Role::via:
      via_ = file_->via(text());
      relations_ = text();
      return set_.reset();
    case Role::group:
      groups.assign(given.rows.begin(), given.rows.end());
      groups.resize(given.values.size());
      return look_up(place, given.values);
    default:
      look_up(place, given.values);
      arguments_[place].vertices.resize(rows, Vertex(column(place)[0]));
  }
}

void Call::look_up(std::size_t place, std::span<const sql_value> values) {
  const Index& whole = file_->whole();
  const Role role = function.parameters[place].role;
  std::vector<Vertex>& vertices = arguments_[place].vertices;
  vertices.resize(values.size());
  const auto is_number = [](const sql_value& v) {
    return v.kind != SQL_TEXT && v.kind != SQL_NULL;
  };
  if (values.size() > 1 && std::ranges::none_of(values, is_number)) {
    // A batch overlaps its cache misses. NULL has the empty text, which is the name of no vertex.
    std::vector<std::string_view> texts(values.size());
    std::vector<std::optional<Vertex>> found(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) texts[i] = view_of(values[i].text);
    role == Role::true_name ? whole.find(texts, found) : whole.resolve(texts, found);
    for (std::size_t i = 0; i < values.size(); ++i) vertices[i] = found[i].value_or(no_vertex);
    return;
  }
  for (std::size_t i = 0; i < values.size(); ++i) vertices[i] = vertex_of(whole, role, values[i]);
  if (role != Role::known_vertex || vertices[0] != no_vertex) return;
  std::string buffer;
  throw UnknownArgument(c::unknown_vertex_message(whole, text_of(values[0], buffer).value_or("")),
                        place);
}

const std::optional<VertexSet>& Call::set() {
  if (!set_ && expression) set_ = file_->select(relations_, *expression, options.on_progress);
  return set_;
}

const Call::Answers& Call::answer() {
  if (is_answered_) return answers;
  if (function.result < Result::text) answers.numbers.resize(rows);
  if (function.result == Result::text) answers.texts.assign(rows, std::nullopt);
  function.answer(*this);
  is_answered_ = true;
  return answers;
}

std::span<const Vertex> Call::table(std::size_t wanted) {
  std::vector<Vertex>& made = answers.vertices.vertices;
  if (!is_answered_) {
    made.clear();
    limit = std::max(wanted, growth);
  } else if (made.size() == limit && wanted > limit) {
    is_answered_ = false;
    limit = growth * wanted;
  }
  return answer().vertices.vertices;
}

sql_value Call::value(std::size_t row) {
  const auto of_text = [](const std::string& text) {
    return sql_value{SQL_TEXT, 0, {text.c_str(), text.size()}};
  };
  if (function.gives_vertices()) {
    const std::span<const Vertex> vertices = table(row + 1);
    return row < vertices.size() ? of_text(name_ = index().name(vertices[row])) : sql_value{};
  }
  if (function.result == Result::text) {
    const std::optional<std::string>& text = answer().texts[row];
    return text ? of_text(*text) : sql_value{};
  }
  const std::int64_t number = answer().numbers[row];
  return {number < 0 ? SQL_NULL : SQL_SIGNED, static_cast<std::uint64_t>(number), {}};
}

}  // namespace reach::sql
