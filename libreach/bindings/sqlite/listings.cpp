// The functions that give rows, as virtual tables whose hidden columns are the arguments.
#include <rapidjson/reader.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/fail.hpp"
#include "bindings/sqlite/connection.hpp"
#include "view/index_state.hpp"

namespace reach::sqlite {
namespace {

struct ListingCursor : sqlite3_vtab_cursor {
  using Value = std::unique_ptr<sqlite3_value, void (*)(sqlite3_value*)>;

  std::shared_ptr<Snapshot> snapshot;
  sql::Call call;
  std::vector<Value> arguments{};
  std::optional<Vertex> probed{};  ///< The one vertex that the query wants, if it wants only one.
  std::size_t row = 0;
  bool is_at_end = true;
};

struct ListingTable : sqlite3_vtab {
  explicit ListingTable(const Registration& module)
      : sqlite3_vtab{}, connection(*module.connection), listing(*module.function) {}

  [[nodiscard]] int shown_columns() const { return listing.result == sql::Result::path ? 2 : 1; }

  template <class Call>
  int attempt(const Call& call) noexcept {
    return guarded(call, [&](const char* message) {
      sqlite3_free(std::exchange(zErrMsg, sqlite3_mprintf("%s", message)));
    });
  }

  Connection& connection;
  const sql::SqlFunction& listing;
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
  const auto& module = *static_cast<Registration*>(data);
  int code = SQLITE_OK;
  const auto declare = [&] {
    std::string columns = module.function->result == sql::Result::path ? "step INTEGER, " : "";
    columns += "vertex TEXT";
    for (const auto& each : module.function->parameters) {
      columns += concat(", [$", each.name, "] HIDDEN");
    }
    code = sqlite3_declare_vtab(db, concat("CREATE TABLE x(", columns, ")").c_str());
    if (code == SQLITE_OK) *table = new ListingTable(module);
  };
  return guarded(declare, [](const char*) {}) == SQLITE_OK ? code : SQLITE_NOMEM;
}

int disconnect(sqlite3_vtab* table) {
  delete &table_of(table);
  return SQLITE_OK;
}

/// Whether the constraint is `vertex = ...`, which one query of the index can answer. SQLite would
/// also pass the values of an IN one by one, and so lose the order of the listing.
bool can_probe(const ListingTable& table, sqlite3_index_info* info, int i) {
  return table.listing.has_row != nullptr && info->aConstraint[i].usable != 0 &&
         sqlite3_libversion_number() >= 3'038'000 && sqlite3_vtab_in(info, i, -1) == 0 &&
         sqlite3_stricmp(sqlite3_vtab_collation(info, i), "BINARY") == 0;
}

/// The plan's number is 1 if the value to probe for follows the arguments.
int plan(sqlite3_vtab* base, sqlite3_index_info* info) {
  const ListingTable& table = table_of(base);
  std::array<int, sql_most_arguments> constraint_of{-1, -1, -1, -1, -1};
  int probe = -1;
  unsigned given = 0;
  for (int i = 0; i < info->nConstraint; ++i) {
    const auto& constraint = info->aConstraint[i];
    const int argument = constraint.iColumn - table.shown_columns();
    if (constraint.op != SQLITE_INDEX_CONSTRAINT_EQ) continue;
    if (argument == -1 && can_probe(table, info, i)) probe = i;
    if (argument < 0) continue;
    given |= 1U << argument;
    if (constraint.usable != 0) constraint_of[argument] = i;
  }
  int count = 0;
  for (; (given >> count & 1U) != 0; ++count) {
    // The argument comes from a table that this order of the join reads later.
    if (constraint_of[count] < 0) return SQLITE_CONSTRAINT;
    info->aConstraintUsage[constraint_of[count]] = {.argvIndex = count + 1, .omit = 1};
  }
  if (probe >= 0) info->aConstraintUsage[probe].argvIndex = count + 1;
  info->idxNum = static_cast<int>(probe >= 0);
  // The cost is high even for a probe, which may have to scan after all, so that a join reads a
  // listing as seldom as possible. A plan that lacks arguments either serves one side of an OR, or
  // fails when it runs.
  info->estimatedCost = probe >= 0 ? 5e5 : 1e6;
  if (std::cmp_less(count, table.listing.required)) info->estimatedCost = 1e99;
  info->estimatedRows = probe >= 0 ? 1 : 1000;
  return SQLITE_OK;
}

int open(sqlite3_vtab* base, sqlite3_vtab_cursor** opened) {
  ListingTable& table = table_of(base);
  return table.attempt([&] {
    *opened = table.just_opened =
        new ListingCursor{{},
                          table.connection.snapshot(),
                          sql::Call(table.listing, table.connection.interrupt_check())};
  });
}

// For each run of a subquery SQLite opens a new cursor, and then closes the previous cursor.
int close(sqlite3_vtab_cursor* base) {
  const std::unique_ptr<ListingCursor> cursor(&cursor_of(base));
  ListingCursor* const successor = std::exchange(table_of(base->pVtab).just_opened, nullptr);
  if (successor != nullptr) successor->snapshot = cursor->snapshot;
  return SQLITE_OK;
}

/// A group is a JSON array of texts and integers, as json_group_array makes it. The functions with
/// capitals are RapidJSON's events, and return whether to go on.
struct GroupReader : rapidjson::BaseReaderHandler<rapidjson::UTF8<>, GroupReader> {
  void read(std::string_view json) {
    constexpr unsigned flags = rapidjson::kParseInsituFlag | rapidjson::kParseNumbersAsStringsFlag;
    texts = json;
    rapidjson::InsituStringStream stream(texts.data());
    if (!rapidjson::Reader().Parse<flags>(stream, *this).IsError()) return;
    fail(Error::Kind::argument, in_quotes(json), " is no JSON array of texts and integers");
  }

  // NOLINTBEGIN(bugprone-derived-method-shadowing-base-method): RapidJSON calls the derived class.
  static bool Default() { return false; }
  bool StartArray() { return !std::exchange(is_in_array, true); }
  static bool EndArray(unsigned /*count*/) { return true; }
  [[nodiscard]] bool Null() const { return is_in_array; }
  bool String(const char* text, unsigned length, bool /*copy*/) {
    members.push_back({SQL_TEXT, 0, {text, length}});
    return is_in_array;
  }
  bool RawNumber(const char* text, unsigned length, bool copy) {
    const bool is_integer =
        std::string_view(text, length).find_first_of(".eE") == std::string::npos;
    return is_integer && String(text, length, copy);
  }
  // NOLINTEND(bugprone-derived-method-shadowing-base-method)

  std::string texts;  ///< `members` point into it.
  std::vector<sql_value> members;
  bool is_in_array = false;
};

/// Returns false if an argument is NULL.
bool take_arguments(const ListingTable& table, ListingCursor& cursor,
                    std::span<sqlite3_value*> given) {
  const sql::SqlFunction& listing = table.listing;
  if (given.size() < listing.required) {
    fail(Error::Kind::argument, listing.name, " needs the arguments ",
         joined(std::span(listing.parameters).first(listing.required), ", ",
                [](const sql::SqlParameter& each) { return each.name; }));
  }
  std::array<sql_value, sql_most_arguments> values;
  GroupReader group;
  std::string buffer;
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (!cursor.arguments.emplace_back(sqlite3_value_dup(given[i]), sqlite3_value_free)) {
      throw std::bad_alloc();
    }
    values[i] = value_of(given[i]);
    if (values[i].kind == SQL_NULL) return false;
    if (listing.parameters[i].role != sql::Role::group) continue;
    group.read(sql::text_of(values[i], buffer).value_or(""));
  }
  const std::string_view name = sql::text_of(values[0], buffer).value_or("");
  cursor.call.take(&cursor.snapshot->index(name, table.connection.indexes),
                   std::span(values).first(given.size()), group.members);
  return true;
}

/// Looks for the one row whose vertex may equal `wanted`. SQLite then compares the two itself.
/// Returns false if other rows may be equal too: to SQLite, the number 7 may equal '007' or '7.0'.
bool probe(ListingCursor& cursor, sqlite3_value* wanted) {
  const Index& index = cursor.call.index();
  const int type = sqlite3_value_type(wanted);
  const bool has_only_ids = index.state().names.kind() != format::NameKind::text;
  if (type == SQLITE_FLOAT || (type == SQLITE_INTEGER && !has_only_ids)) return false;
  std::string buffer;
  cursor.probed = index.find(text_of(wanted, buffer).value_or(""));
  cursor.is_at_end = !cursor.probed || !cursor.call.function.has_row(cursor.call, *cursor.probed);
  return true;
}

int start(sqlite3_vtab_cursor* base, int probes, const char* /*plan_text*/, int count,
          sqlite3_value** values) {
  ListingTable& table = table_of(base->pVtab);
  table.just_opened = nullptr;
  ListingCursor& cursor = cursor_of(base);
  cursor.arguments.clear();
  cursor.probed.reset();
  cursor.row = 0;
  cursor.is_at_end = true;
  return table.attempt([&] {
    if (!take_arguments(table, cursor, std::span(values, count - probes))) return;
    if (probes == 0 || !probe(cursor, values[count - 1])) {
      cursor.is_at_end = cursor.call.table(1).empty();
    }
  });
}

int next(sqlite3_vtab_cursor* base) {
  ListingCursor& cursor = cursor_of(base);
  return table_of(base->pVtab).attempt([&] {
    ++cursor.row;
    cursor.is_at_end = cursor.probed || cursor.call.table(cursor.row + 1).size() <= cursor.row;
  });
}

int is_at_end(sqlite3_vtab_cursor* cursor) { return static_cast<int>(cursor_of(cursor).is_at_end); }

int column(sqlite3_vtab_cursor* base, sqlite3_context* context, int place) {
  ListingTable& table = table_of(base->pVtab);
  ListingCursor& cursor = cursor_of(base);
  const int argument = place - table.shown_columns();
  return table.attempt([&] {
    if (argument == -2) {
      sqlite3_result_int64(context, static_cast<sqlite3_int64>(cursor.row));
    } else if (argument == -1) {
      const std::string name = cursor.call.index().name(
          cursor.probed ? *cursor.probed : cursor.call.table(0)[cursor.row]);
      set_result(context, {SQL_TEXT, 0, {name.data(), name.size()}});
    } else if (argument < std::ssize(cursor.arguments)) {
      sqlite3_result_value(context, cursor.arguments[argument].get());
    } else {
      // SQLite hid the argument from `plan`, and now means to compare it with this column.
      fail(Error::Kind::argument, table.listing.name,
           " takes an argument from a table that the join reads later; put that table first");
    }
  });
}

/// A row's id is its place in the whole listing. A RIGHT JOIN compares the ids of probed rows too.
int row_id(sqlite3_vtab_cursor* base, sqlite3_int64* id) {
  ListingCursor& cursor = cursor_of(base);
  *id = static_cast<sqlite3_int64>(cursor.row);
  return table_of(base->pVtab).attempt([&] {
    if (!cursor.probed) return;
    const auto all = cursor.call.table(cursor.call.index().vertex_count());
    *id = std::ranges::find(all, *cursor.probed) - all.begin();
  });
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

int add_table(const Registration& registration) {
  return sqlite3_create_module_v2(registration.connection->db, registration.function->name,
                                  &methods, new Registration(registration), destroy<Registration>);
}

}  // namespace reach::sqlite
