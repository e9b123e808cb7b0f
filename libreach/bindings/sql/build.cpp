#include "bindings/sql/build.hpp"

#include "base/fail.hpp"
#include "bindings/sql/index.hpp"
#include "os/file_descriptor.hpp"

namespace reach::sql {
namespace {

void require_replaceable(const std::string& file) {
  const auto old = status_of(file);
  if (!old || old->kind != FileStatus::Kind::regular || old->size == 0) return;
  reach_index* index = nullptr;
  const reach_status status = reach_open(file.c_str(), 0, &index);
  reach_close(index);
  if (status == REACH_ERROR_IO) check(status);
  if (status == REACH_ERROR_NOT_INDEX) {
    fail(Error::Kind::argument, file,
         ": is no index, so reach_build does not replace it; choose another name, or remove it");
  }
}

}  // namespace

Build::Build(std::string_view index, Cancel cancel) {
  const std::string file = file_name(index);
  require_replaceable(file);
  reach_builder* builder = nullptr;
  check(reach_builder_open(file.c_str(), nullptr, cancel.is_requested, cancel.context, &builder));
  builder_.reset(builder);
}

void Build::add(const Row& row) {
  if (row.from && row.to) {
    const std::string_view relation = row.relation.value_or("");
    check(reach_builder_add_edge(builder_.get(), row.from->data(), row.from->size(), row.to->data(),
                                 row.to->size(), relation.data(), relation.size()));
    ++edges_;
  } else {
    const std::string_view name = row.from ? *row.from : *row.to;
    const reach_text text{name.data(), name.size()};
    check(reach_builder_add_vertices(builder_.get(), &text, 1));
  }
}

std::int64_t Build::finish() {
  check(reach_builder_finish(builder_.get()));
  return edges_;
}

}  // namespace reach::sql
