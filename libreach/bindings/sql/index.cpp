#include "bindings/sql/index.hpp"

#include <new>

#include "base/fail.hpp"
#include "os/file_descriptor.hpp"

namespace reach::sql {
namespace {

reach_vertex vertex_or_none(reach_status status, reach_vertex vertex) {
  if (status == REACH_UNKNOWN_VERTEX) return REACH_NONE;
  check(status);
  return vertex;
}

bool is_at(const Index& index, const std::string& path) {
  bool replaced = false;
  check(reach_replaced(index.get(), &replaced));
  return !replaced && status_of(path).has_value();
}

}  // namespace

std::string file_name(std::string_view text) {
  if (text.empty() || text.find('\0') != std::string_view::npos) {
    fail(Error::Kind::argument, in_quotes(text), " cannot be the name of an index file");
  }
  return std::string(text);
}

std::string full_name(std::string_view text) {
  std::filesystem::path full;
  for (const auto& part : absolute_path(file_name(text))) {
    if (part != ".") full /= part;
  }
  return full;
}

const Index& Index::via(std::string_view relations) const {
  const std::scoped_lock lock(mutex_);
  if (const auto known = by_relations_.find(relations); known != by_relations_.end()) {
    return known->second;
  }
  const reach_text text{relations.data(), relations.size()};
  reach_index* chosen = nullptr;
  check(reach_via(get(), &text, 1, &chosen));
  return by_relations_.try_emplace(std::string(relations), chosen).first->second;
}

reach_vertex Index::find(std::string_view name) const {
  reach_vertex vertex = REACH_NONE;
  const reach_status status = reach_find(get(), name.data(), name.size(), &vertex);
  return vertex_or_none(status, vertex);
}

reach_vertex Index::find(std::int64_t id) const {
  if (id < 0) return find(concat(id));
  const auto number = static_cast<std::uint64_t>(id);
  reach_vertex vertex = REACH_NONE;
  check(reach_find_id_batch(get(), &number, 1, &vertex));
  return vertex;
}

reach_vertex Index::require(std::string_view name) const {
  reach_vertex vertex = REACH_NONE;
  check(reach_find(get(), name.data(), name.size(), &vertex));
  return vertex;
}

std::string_view Index::name(reach_vertex vertex, std::string& buffer) const {
  for (std::size_t length = 0;; buffer.resize(length)) {
    check(reach_name(get(), vertex, buffer.data(), buffer.size(), &length));
    if (length <= buffer.size()) return {buffer.data(), length};
  }
}

std::vector<reach_vertex> Index::list(const Listing& listing, std::span<const reach_vertex> ends,
                                      Cancel cancel) const {
  struct Found {
    std::vector<reach_vertex> vertices;
    bool is_out_of_memory = false;
  } found;
  const reach_receiver receive = [](void* context, const std::uint32_t* cells, std::size_t rows,
                                    std::size_t /*columns*/) {
    auto& [vertices, is_out_of_memory] = *static_cast<Found*>(context);
    try {
      vertices.insert(vertices.end(), cells, cells + rows);
    } catch (const std::bad_alloc&) {
      is_out_of_memory = true;
    }
    return static_cast<int>(is_out_of_memory);
  };
  reach_options options{};
  options.size = sizeof options;
  options.on_progress = cancel.is_requested;
  options.progress_context = cancel.context;
  check(reach_list(get(), listing.kind, ends.data(), ends.size(), &options, receive, &found));
  if (found.is_out_of_memory) throw std::bad_alloc();
  return std::move(found.vertices);
}

std::shared_ptr<const Index> IndexCache::current(std::string_view name) {
  const std::string path = full_name(name);
  if (const auto known = by_absolute_path_.find(path); known != by_absolute_path_.end()) {
    if (is_at(*known->second, path)) return known->second;
    by_absolute_path_.erase(known);
  }
  reach_index* handle = nullptr;
  check(reach_open(file_name(name).c_str(), 0, &handle));
  return by_absolute_path_.emplace(path, std::make_shared<Index>(handle)).first->second;
}

}  // namespace reach::sql
