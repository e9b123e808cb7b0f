#include "bindings/sql/c_build.h"

#include "api/c/boundary.hpp"
#include "bindings/sql/index_build.hpp"

struct sql_build {
  std::string options;
  reach::sql::IndexBuild index;
};

namespace {

std::string_view text_or_empty(reach_text text) { return {text.data, text.length}; }

reach::sql::NullableText nullable(reach_text text) {
  return text.data == nullptr ? reach::sql::NullableText() : text_or_empty(text);
}

}  // namespace

reach_status sql_build_resources_of(reach_text options, sql_build_resources* resources) {
  return reach::c::guarded([&] {
    const reach::BuildOptions given = reach::sql::parse_build_options(text_or_empty(options));
    *resources = {given.memory.value_or(0), given.threads, !given.tmp_dir.empty()};
  });
}

reach_status sql_build_start(const char* path, reach_text options, uint64_t default_memory,
                             reach_progress_handler on_progress, sql_build** build) {
  return reach::c::guarded([&] {
    reach::BuildOptions chosen = reach::sql::parse_build_options(text_or_empty(options));
    chosen.memory = chosen.memory.value_or(default_memory);
    chosen.threads = 1;
    chosen.on_progress = reach::c::ProgressCallback{on_progress, nullptr};
    *build = new sql_build{std::string(text_or_empty(options)), {path, chosen}};
  });
}

reach_status sql_build_add(sql_build* build, reach_text from, reach_text to, reach_text relation,
                           reach_text options) {
  return reach::c::guarded([&] {
    reach::sql::require_same_options(build->options, text_or_empty(options));
    build->index.add({nullable(from), nullable(to), nullable(relation)});
  });
}

reach_status sql_build_finish(sql_build* build, int64_t* edges) {
  return reach::c::guarded([&] { *edges = build->index.finish(); });
}

void sql_build_close(sql_build* build) { delete build; }
