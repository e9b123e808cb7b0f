// reaches(index, from, to [, via]) and reach_has(index, vertex).
#include <utility>

#include "bindings/sqlite/connection.hpp"

namespace reach::sqlite {
namespace {

/// The looked-up value of one argument, which is looked up only once if the argument is constant.
/// SQLite shows that an argument is constant only by keeping the data that is attached to it.
template <class T>
class CachedArgument {
 public:
  CachedArgument() = default;
  explicit CachedArgument(T initial) : value_(std::move(initial)) {}

  template <class Find>
  const T& get(sqlite3_context* context, int place, const Find& find) {
    if (is_marked_ && !varies_) {
      if (sqlite3_get_auxdata(context, place) != nullptr) return value_;
      varies_ = true;
    }
    value_ = find();
    if (!std::exchange(is_marked_, true)) sqlite3_set_auxdata(context, place, this, nullptr);
    return value_;
  }

 private:
  T value_;
  bool is_marked_ = false;
  bool varies_ = false;
};

/// One call in a statement. It is attached to the index's name, and is kept until the name changes.
struct ScalarCall {
  const sql::CachedIndex& index;
  CachedArgument<std::optional<Vertex>> from{};
  CachedArgument<std::optional<Vertex>> to{};
  CachedArgument<Index> via{index.whole()};
};

Snapshot& snapshot_of(sqlite3_context* context) {
  auto& held = of_statement<std::shared_ptr<Snapshot>>(context, snapshot_place);
  if (!held) held = connection_of(context).snapshot();
  return *held;
}

/// Returns a null pointer if any argument is NULL.
ScalarCall* call_of(sqlite3_context* context, int count, sqlite3_value** values) {
  for (int i = 0; i < count; ++i) {
    if (sqlite3_value_type(values[i]) == SQLITE_NULL) return nullptr;
  }
  if (auto* const call = static_cast<ScalarCall*>(sqlite3_get_auxdata(context, 0))) return call;
  std::string buffer;
  const std::string_view name = text_of(values[0], buffer).value_or("");
  return &attach(context, 0,
                 ScalarCall{snapshot_of(context).index(name, connection_of(context).indexes)});
}

std::optional<Vertex> find(const Index& index, sqlite3_value* value) {
  if (sqlite3_value_type(value) == SQLITE_INTEGER) {
    return sql::find_signed(index, sqlite3_value_int64(value));
  }
  std::string buffer;
  return index.find(text_of(value, buffer).value_or(""));
}

void reaches(sqlite3_context* context, int count, sqlite3_value** values) {
  answer(context, [&] {
    ScalarCall* const call = call_of(context, count, values);
    if (call == nullptr) return;
    const auto choose_relations = [&] {
      std::string buffer;
      return call->index.via(text_of(values[3], buffer).value_or(""));
    };
    const Index& index =
        count == 3 ? call->index.whole() : call->via.get(context, 3, choose_relations);
    const auto from = call->from.get(context, 1, [&] { return find(index, values[1]); });
    const auto to = call->to.get(context, 2, [&] { return find(index, values[2]); });
    if (from && to) sqlite3_result_int(context, static_cast<int>(index.reaches(*from, *to)));
  });
}

void has(sqlite3_context* context, int count, sqlite3_value** values) {
  answer(context, [&] {
    ScalarCall* const call = call_of(context, count, values);
    if (call == nullptr) return;
    const auto vertex =
        call->from.get(context, 1, [&] { return find(call->index.whole(), values[1]); });
    sqlite3_result_int(context, static_cast<int>(vertex.has_value()));
  });
}

}  // namespace

// The functions are not declared deterministic, so no SQL index can depend on a rebuildable file.
int add_questions(const SharedConnection& connection) {
  const auto add = [&](const char* name, int arguments, decltype(&has) function) {
    return sqlite3_create_function_v2(connection->db, name, arguments, SQLITE_UTF8,
                                      new SharedConnection(connection), function, nullptr, nullptr,
                                      destroy<SharedConnection>);
  };
  int code = add("reach_has", 2, has);
  for (const int arguments : {3, 4}) {
    if (code == SQLITE_OK) code = add("reaches", arguments, reaches);
  }
  return code;
}

}  // namespace reach::sqlite
