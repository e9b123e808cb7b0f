// The indexes that the connections of one database share.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string_view>

#include "bindings/duckdb/api.hpp"
#include "bindings/sql/call.hpp"

namespace reach::duckdb {

/// The stable API tells a scalar function neither where a statement starts nor where it ends. But
/// the planner evaluates the cast of a constant once. So the functions take their index as a
/// *ticket*, a number for one version of one file, and the cast from text issues the ticket.
///
/// Threads may share a Database.
class Database {
 public:
  std::shared_ptr<const sql::CachedIndex> current(std::string_view name);

  /// Issues a ticket for the file that is at the path `name` now.
  std::uint64_t issue(std::string_view name);

  std::shared_ptr<const sql::CachedIndex> redeem(std::uint64_t ticket);

 private:
  using Clock = std::chrono::steady_clock;

  /// How long a replaced file stays open after its last use, and how many such files stay open.
  static constexpr std::chrono::minutes grace{10};
  static constexpr std::size_t most_replaced = 16;

  struct Version {
    std::shared_ptr<const sql::CachedIndex> index;
    Clock::time_point last_use;
  };

  std::mutex mutex_;
  sql::IndexCache indexes_;
  std::map<std::uint64_t, Version> by_ticket_;
};

/// The data of each function, and of the cast. The last one frees the Database.
struct FunctionData {
  std::shared_ptr<Database> database;
  const sql::SqlFunction* function = nullptr;
};

/// These register the functions.
void add_cast(duckdb_connection connection, const FunctionData& data);
void add_scalar(duckdb_connection connection, const FunctionData& data);
void add_table(duckdb_connection connection, const FunctionData& data);
void add_build(duckdb_connection connection);

}  // namespace reach::duckdb
