// The aggregate reach_build(index, from, to [, relation [, options]]).
//
// SQLite makes an aggregate's final call even when the statement has failed or was interrupted,
// only to free the state, and its interface does not tell such a cleanup call from a real final
// call. Publishing during cleanup would replace a good index by an index of only some rows. The
// callers differ: the steps and the real final call come from the function that runs the statement,
// and the cleanup call comes from several frames deeper. So a build measures the stack distance
// from a step to a real final call, and publishes only in a call at that distance.
#include <array>
#include <cstdint>
#include <set>

#include "base/fail.hpp"
#include "bindings/sqlite/connection.hpp"

namespace reach::sqlite {
namespace {

struct StartedBuild {
  std::string index;
  std::string options;
  std::ptrdiff_t real_final_depth;
  sql::IndexBuild build;
};

/// The state of one group. SQLite allocates it, filled with zeros.
struct GroupState {
  StartedBuild* started;
  std::intptr_t step_frame;
};

/// Measures on a private database, because a statement on the user's database may wait for a lock.
std::ptrdiff_t measure_real_final_depth() {
  sqlite3* db = nullptr;
  const int code = sqlite3_open(":memory:", &db);
  const std::unique_ptr<sqlite3, int (*)(sqlite3*)> closer(db, sqlite3_close);
  const auto connection = std::make_shared<Connection>(db);
  if (code != SQLITE_OK || add_build(connection) != SQLITE_OK ||
      sqlite3_exec(db, "SELECT reach_build(NULL, 0, 0)", nullptr, nullptr, nullptr) != SQLITE_OK) {
    fail(Error::Kind::unsupported, sqlite3_errmsg(db));
  }
  return connection->last_final_depth;
}

void step(sqlite3_context* context, int count, sqlite3_value** values) {
  const auto frame = reinterpret_cast<std::intptr_t>(__builtin_frame_address(0));
  answer(context, [&] {
    auto* const group =
        static_cast<GroupState*>(sqlite3_aggregate_context(context, sizeof(GroupState)));
    if (group == nullptr) throw std::bad_alloc();
    group->step_frame = frame;

    std::array<std::string, 5> buffers;
    const auto text = [&](int i) {
      return i < count ? text_of(values[i], buffers[i]) : sql::NullableText();
    };
    const sql::NullableText index = text(0);
    const sql::EdgeRow row{text(1), text(2), text(3)};
    const std::string_view options = text(4).value_or("");
    if (!index || row.is_empty()) return;
    if (group->started == nullptr) {
      auto& built = of_statement<std::set<std::string>>(context, built_files_place);
      if (!built.insert(sql::full_name(*index)).second) {
        fail(Error::Kind::argument, *index,
             ": is built twice by this statement; give each group an index of its own");
      }
      BuildOptions chosen = sql::parse_build_options(options);
      chosen.on_progress = connection_of(context).interrupt_check();
      group->started = new StartedBuild{
          std::string(*index), std::string(options), measure_real_final_depth(), {*index, chosen}};
    }
    if (*index != group->started->index) {
      fail(Error::Kind::argument, "reach_build was given both ", in_quotes(group->started->index),
           " and ", in_quotes(*index), "; to build several indexes, GROUP BY their name");
    }
    sql::require_same_options(group->started->options, options);
    group->started->build.add(row);
  });
}

void finish(sqlite3_context* context) {
  const auto* const group = static_cast<GroupState*>(sqlite3_aggregate_context(context, 0));
  if (group == nullptr) return;
  const std::unique_ptr<StartedBuild> started(group->started);
  Connection& connection = connection_of(context);
  connection.last_final_depth =
      group->step_frame - reinterpret_cast<std::intptr_t>(__builtin_frame_address(0));
  if (!started) return;
  answer(context, [&] {
    if (connection.last_final_depth != started->real_final_depth) {
      fail(Error::Kind::argument, started->index, ": not written, since SQLite gave up the rows");
    }
    sqlite3_result_int64(context, started->build.finish());
  });
}

}  // namespace

int add_build(const SharedConnection& connection) {
  // DIRECTONLY: a database's views and triggers, which a stranger may have written, cannot call it.
  for (const int arguments : {3, 4, 5}) {
    const int code = sqlite3_create_function_v2(
        connection->db, "reach_build", arguments, SQLITE_UTF8 | SQLITE_DIRECTONLY,
        new Registration{connection}, nullptr, step, finish, destroy<Registration>);
    if (code != SQLITE_OK) return code;
  }
  return SQLITE_OK;
}

}  // namespace reach::sqlite
