#include "bindings/duckdb/database.hpp"

#include <algorithm>
#include <functional>
#include <vector>

#include "view/index_state.hpp"

namespace reach::duckdb {

std::shared_ptr<const sql::CachedIndex> Database::current(std::string_view name) {
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<const sql::CachedIndex> index = indexes_.current(name);
  std::vector<std::pair<Clock::duration, std::uint64_t>> replaced;  // Time unused, and ticket.
  for (const auto& [ticket, version] : by_ticket_) {
    if (version.index.use_count() > 1) continue;
    replaced.emplace_back(Clock::now() - version.last_use, ticket);
  }
  std::ranges::sort(replaced);
  for (std::size_t i = 0; i < replaced.size(); ++i) {
    if (i >= most_replaced || replaced[i].first > grace) by_ticket_.erase(replaced[i].second);
  }
  return index;
}

std::uint64_t Database::issue(std::string_view name) {
  std::shared_ptr<const sql::CachedIndex> index = current(name);
  const std::uint64_t ticket = index->whole().state().file.header().checksum ^
                               std::hash<std::string>()(sql::full_name(name));
  const std::scoped_lock lock(mutex_);
  by_ticket_[ticket] = {std::move(index), Clock::now()};
  return ticket;
}

std::shared_ptr<const sql::CachedIndex> Database::redeem(std::uint64_t ticket) {
  const std::scoped_lock lock(mutex_);
  const auto known = by_ticket_.find(ticket);
  if (known == by_ticket_.end()) {
    fail(Error::Kind::argument,
         "the index is not named by text, or its file was replaced since this statement was "
         "prepared; if so, prepare it again");
  }
  known->second.last_use = Clock::now();
  return known->second.index;
}

}  // namespace reach::duckdb
