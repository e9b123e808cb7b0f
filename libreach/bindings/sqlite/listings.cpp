// reach_descendants, reach_ancestors and reach_path, as virtual tables whose hidden columns are the
// arguments.
#include <array>
#include <utility>

#include "base/fail.hpp"
#include "bindings/sqlite/connection.hpp"

namespace reach::sqlite {
namespace {

constexpr int most_arguments = 4;

struct ListingModule {
  SharedConnection connection;
  const sql::TableFunction& listing;
};

struct ListingCursor : sqlite3_vtab_cursor {
  using Value = std::unique_ptr<sqlite3_value, void (*)(sqlite3_value*)>;

  std::shared_ptr<Snapshot> snapshot;
  std::vector<Value> arguments;
  const Index* index = nullptr;
  std::vector<Vertex> vertices;
  std::size_t row = 0;
};

struct ListingTable : sqlite3_vtab {
  explicit ListingTable(const ListingModule& module)
      : sqlite3_vtab{}, connection(*module.connection), listing(module.listing) {}

  [[nodiscard]] int shown_columns() const { return listing.is_path() ? 2 : 1; }
  [[nodiscard]] int required_arguments() const { return 1 + listing.vertex_arguments(); }

  template <class Call>
  int attempt(const Call& call) noexcept {
    return guarded(call, [&](const char* message) {
      sqlite3_free(std::exchange(zErrMsg, sqlite3_mprintf("%s", message)));
    });
  }

  Connection& connection;
  const sql::TableFunction& listing;
  ListingCursor* just_opened = nullptr;
};

ListingTable& table_of(sqlite3_vtab* table) { return *static_cast<ListingTable*>(table); }
ListingCursor& cursor_of(sqlite3_vtab_cursor* cursor) {
  return *static_cast<ListingCursor*>(cursor);
}

// A vertex is TEXT, which SQLite converts to compare it with a column of integers. An INTEGER
// vertex would equal no text, and in a numeric column would equal '007' too. The arguments' names
// start with $, so that they make no column of a joined table ambiguous.
int connect(sqlite3* db, void* data, int /*count*/, const char* const* /*words*/,
            sqlite3_vtab** table, char** /*error*/) {
  const auto& module = *static_cast<ListingModule*>(data);
  const int code = sqlite3_declare_vtab(
      db, module.listing.is_path()
              ? "CREATE TABLE x(step INTEGER, vertex TEXT, [$index] HIDDEN, [$from] HIDDEN, "
                "[$to] HIDDEN, [$via] HIDDEN)"
              : "CREATE TABLE x(vertex TEXT, [$index] HIDDEN, [$vertex] HIDDEN, [$via] HIDDEN)");
  if (code != SQLITE_OK) return code;
  *table = new (std::nothrow) ListingTable(module);
  return *table == nullptr ? SQLITE_NOMEM : SQLITE_OK;
}

int disconnect(sqlite3_vtab* table) {
  delete &table_of(table);
  return SQLITE_OK;
}

int plan(sqlite3_vtab* base, sqlite3_index_info* info) {
  const ListingTable& table = table_of(base);
  std::array<int, most_arguments> constraint_of{-1, -1, -1, -1};
  unsigned given = 0;
  for (int i = 0; i < info->nConstraint; ++i) {
    const auto& constraint = info->aConstraint[i];
    const int argument = constraint.iColumn - table.shown_columns();
    if (argument < 0 || constraint.op != SQLITE_INDEX_CONSTRAINT_EQ) continue;
    given |= 1U << argument;
    if (constraint.usable != 0) constraint_of[argument] = i;
  }
  int count = 0;
  for (; (given >> count & 1U) != 0; ++count) {
    // The argument comes from a table that this order of the join reads later.
    if (constraint_of[count] < 0) return SQLITE_CONSTRAINT;
    info->aConstraintUsage[constraint_of[count]] = {.argvIndex = count + 1, .omit = 1};
  }
  // The cost is high, so that a join computes a listing as seldom as possible. A plan that lacks
  // arguments either serves one side of an OR, or fails when it runs.
  info->estimatedCost = count < table.required_arguments() ? 1e99 : 1e6;
  info->estimatedRows = 1000;
  return SQLITE_OK;
}

int open(sqlite3_vtab* base, sqlite3_vtab_cursor** opened) {
  ListingTable& table = table_of(base);
  return table.attempt([&] {
    auto cursor = std::make_unique<ListingCursor>();
    cursor->snapshot = table.connection.snapshot();
    *opened = table.just_opened = cursor.release();
  });
}

// For each run of a subquery SQLite opens a new cursor, and then closes the previous cursor.
int close(sqlite3_vtab_cursor* base) {
  const std::unique_ptr<ListingCursor> cursor(&cursor_of(base));
  ListingCursor* const successor = std::exchange(table_of(base->pVtab).just_opened, nullptr);
  if (successor != nullptr) successor->snapshot = cursor->snapshot;
  return SQLITE_OK;
}

void list(const ListingTable& table, ListingCursor& cursor, std::span<sqlite3_value*> values) {
  const sql::TableFunction& listing = table.listing;
  if (std::ssize(values) < table.required_arguments()) {
    fail(Error::Kind::argument, listing.name, " takes an index, ",
         listing.is_path() ? "two vertices" : "a vertex", " and perhaps relations");
  }
  std::vector<std::string> texts;
  for (sqlite3_value* const value : values) {
    if (!cursor.arguments.emplace_back(sqlite3_value_dup(value), sqlite3_value_free)) {
      throw std::bad_alloc();
    }
    std::string buffer;
    const sql::NullableText text = text_of(value, buffer);
    if (!text) return;
    texts.emplace_back(*text);
  }
  const sql::CachedIndex& index = cursor.snapshot->index(texts[0], table.connection.indexes);
  const sql::TableCall call = index.prepare(listing, std::span(texts).subspan(1));
  cursor.index = &index.whole();
  cursor.vertices = call.list(table.connection.interrupt_check());
}

int start(sqlite3_vtab_cursor* base, int /*plan*/, const char* /*plan_text*/, int count,
          sqlite3_value** values) {
  ListingTable& table = table_of(base->pVtab);
  table.just_opened = nullptr;
  ListingCursor& cursor = cursor_of(base);
  cursor.arguments.clear();
  cursor.vertices.clear();
  cursor.row = 0;
  return table.attempt([&] { list(table, cursor, std::span(values, count)); });
}

int next(sqlite3_vtab_cursor* cursor) {
  ++cursor_of(cursor).row;
  return SQLITE_OK;
}

int is_at_end(sqlite3_vtab_cursor* base) {
  const ListingCursor& cursor = cursor_of(base);
  return static_cast<int>(cursor.row >= cursor.vertices.size());
}

int column(sqlite3_vtab_cursor* base, sqlite3_context* context, int place) {
  ListingTable& table = table_of(base->pVtab);
  ListingCursor& cursor = cursor_of(base);
  const int argument = place - table.shown_columns();
  return table.attempt([&] {
    if (argument == -2) {
      sqlite3_result_int64(context, static_cast<sqlite3_int64>(cursor.row));
    } else if (argument == -1) {
      const std::string name = cursor.index->name(cursor.vertices[cursor.row]);
      sqlite3_result_text(context, name.data(), static_cast<int>(name.size()), SQLITE_TRANSIENT);
    } else if (argument < std::ssize(cursor.arguments)) {
      sqlite3_result_value(context, cursor.arguments[argument].get());
    } else {
      // SQLite hid the argument from `plan`, and now means to compare it with this column.
      fail(Error::Kind::argument, table.listing.name,
           " takes its relations from a table that the join reads later; put that table first");
    }
  });
}

int row_id(sqlite3_vtab_cursor* cursor, sqlite3_int64* id) {
  *id = static_cast<sqlite3_int64>(cursor_of(cursor).row);
  return SQLITE_OK;
}

/// With no xCreate, the tables exist only under their modules' names.
constexpr sqlite3_module methods = [] {
  sqlite3_module module{};
  module.xConnect = connect;
  module.xDisconnect = disconnect;
  module.xBestIndex = plan;
  module.xOpen = open;
  module.xClose = close;
  module.xFilter = start;
  module.xNext = next;
  module.xEof = is_at_end;
  module.xColumn = column;
  module.xRowid = row_id;
  return module;
}();

}  // namespace

int add_listings(const SharedConnection& connection) {
  for (const sql::TableFunction& listing : sql::table_functions) {
    const int code =
        sqlite3_create_module_v2(connection->db, listing.name, &methods,
                                 new ListingModule{connection, listing}, destroy<ListingModule>);
    if (code != SQLITE_OK) return code;
  }
  return SQLITE_OK;
}

}  // namespace reach::sqlite
