#include "bindings/sql/c_interface.h"

#include <algorithm>

#include "api/c/handle.hpp"
#include "bindings/sql/call.hpp"
#include "bindings/sql/index_build.hpp"

using namespace reach::c;
using namespace reach::sql;

struct sql_index {
  std::shared_ptr<const CachedIndex> cached;
};

struct sql_call {
  Call call;
};

struct sql_build {
  std::string options;
  IndexBuild index;
};

namespace {

std::string_view text_or_empty(reach_text text) { return {text.data, text.length}; }

NullableText nullable(reach_text text) {
  return text.data == nullptr ? NullableText() : text_or_empty(text);
}

}  // namespace

reach_status sql_index_open(const reach_index* opened, sql_index** index) {
  return guarded([&] { *index = new sql_index{std::make_shared<CachedIndex>(opened->index)}; });
}

void sql_index_close(sql_index* index) { delete index; }

reach_status sql_call_open(const char* function, reach_progress_handler on_progress,
                           sql_call** call) {
  return guarded([&] {
    const auto& called =
        *std::ranges::find(functions(), std::string_view(function), &SqlFunction::name);
    *call = new sql_call{Call(called, ProgressCallback{on_progress, nullptr})};
  });
}

void sql_call_close(sql_call* call) { delete call; }

reach_status sql_call_take(sql_call* call, const sql_index* index, const sql_value* arguments,
                           size_t count, const sql_value* members, size_t member_count,
                           int* unknown) {
  return guarded([&] {
    try {
      call->call.take(index == nullptr ? nullptr : index->cached.get(), {arguments, count},
                      {members, member_count});
    } catch (const UnknownArgument& error) {
      *unknown = static_cast<int>(error.place);
      throw;
    }
  });
}

reach_status sql_call_answer(sql_call* call, size_t row, sql_value* value) {
  return guarded([&] { new (value) sql_value(call->call.value(row)); });
}

reach_status sql_build_resources_of(reach_text options, sql_build_resources* resources) {
  return guarded([&] {
    const reach::BuildOptions given = parse_build_options(text_or_empty(options));
    *resources = {given.memory.value_or(0), given.threads, !given.tmp_dir.empty()};
  });
}

reach_status sql_build_start(const char* path, reach_text options, uint64_t default_memory,
                             reach_progress_handler on_progress, sql_build** build) {
  return guarded([&] {
    reach::BuildOptions chosen = parse_build_options(text_or_empty(options));
    chosen.memory = chosen.memory.value_or(default_memory);
    chosen.threads = 1;
    chosen.on_progress = ProgressCallback{on_progress, nullptr};
    *build = new sql_build{std::string(text_or_empty(options)), {path, chosen}};
  });
}

reach_status sql_build_add(sql_build* build, reach_text from, reach_text to, reach_text relation,
                           reach_text options) {
  return guarded([&] {
    require_same_options(build->options, text_or_empty(options));
    build->index.add({nullable(from), nullable(to), nullable(relation)});
  });
}

reach_status sql_build_finish(sql_build* build, int64_t* edges) {
  return guarded([&] { *edges = build->index.finish(); });
}

void sql_build_close(sql_build* build) { delete build; }
