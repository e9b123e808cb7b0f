// The functions that give one value.
#include <array>

#include "bindings/sqlite/connection.hpp"

namespace reach::sqlite {
namespace {

/// One call in a statement. It is attached to the first argument, and is kept until that changes.
struct ScalarCall {
  const sql::CachedIndex* file;
  sql::Call call;
};

ScalarCall& call_of(sqlite3_context* context, const sql_value& first) {
  if (auto* const kept = static_cast<ScalarCall*>(sqlite3_get_auxdata(context, 0))) return *kept;
  const auto& [connection, function] = registration_of(context);
  const sql::CachedIndex* file = nullptr;
  if (function->takes_index()) {
    auto& snapshot = of_statement<std::shared_ptr<Snapshot>>(context, snapshot_place);
    if (!snapshot) snapshot = connection->snapshot();
    std::string buffer;
    file = &snapshot->index(sql::text_of(first, buffer).value_or(""), connection->indexes);
  }
  return attach(context, 0, ScalarCall{file, sql::Call(*function, connection->interrupt_check())});
}

void ask(sqlite3_context* context, int count, sqlite3_value** given) {
  answer(context, [&] {
    std::array<sql_value, sql_most_arguments> values;
    for (int i = 0; i < count; ++i) {
      new (&values[i]) sql_value(value_of(given[i]));
      if (values[i].kind == SQL_NULL) return;
    }
    auto& [file, call] = call_of(context, values[0]);
    call.take(file, std::span(values).first(count));
    set_result(context, call.value(0));
  });
}

}  // namespace

// A function of an index is not deterministic, so no SQL index can depend on a rebuildable file.
int add_scalar(const Registration& registration) {
  const sql::SqlFunction& function = *registration.function;
  const int flags = SQLITE_UTF8 | (function.takes_index() ? 0 : SQLITE_DETERMINISTIC);
  for (std::size_t count = function.required; count <= function.parameters.size(); ++count) {
    const int code = sqlite3_create_function_v2(
        registration.connection->db, function.name, static_cast<int>(count), flags,
        new Registration(registration), ask, nullptr, nullptr, destroy<Registration>);
    if (code != SQLITE_OK) return code;
  }
  return SQLITE_OK;
}

}  // namespace reach::sqlite
