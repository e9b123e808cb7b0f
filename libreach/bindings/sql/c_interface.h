/* call.hpp and index_build.hpp for PostgreSQL's extension, which is C. Errors are as in reach.h. */
#pragma once

#include "bindings/sql/value.h"

#ifdef __cplusplus
extern "C" {
#endif

/** An index with its caches. It keeps the file mapped, as does each call that has used it. */
struct sql_index;
struct sql_call;
struct sql_build;

reach_status sql_index_open(const reach_index* opened, struct sql_index** index);
void sql_index_close(struct sql_index* index);

reach_status sql_call_open(const char* function, reach_progress_handler on_progress,
                           struct sql_call** call);
void sql_call_close(struct sql_call* call);

/** Takes one row, with the members of its group if it has one. If it fails for an unknown vertex,
 * it sets `*unknown` to that argument's place. */
reach_status sql_call_take(struct sql_call* call, const struct sql_index* index,
                           const struct sql_value* arguments, size_t count,
                           const struct sql_value* members, size_t member_count, int* unknown);

/** The function's value, or the vertex in that row of its table: SQL_NULL after the last row. A
 * text lasts until the next call. */
reach_status sql_call_answer(struct sql_call* call, size_t row, struct sql_value* value);

/** The resources that an options argument asks for. 0 stands for an option that is not given. */
struct sql_build_resources {
  uint64_t memory;
  unsigned threads;
  bool has_tmp_dir;
};

reach_status sql_build_resources_of(reach_text options, struct sql_build_resources* resources);

/** Starts a build on one thread. It takes `default_memory` bytes unless `options` has `memory`. */
reach_status sql_build_start(const char* path, reach_text options, uint64_t default_memory,
                             reach_progress_handler on_progress, struct sql_build** build);

/** Adds a row. A text whose `data` is a null pointer stands for SQL's NULL. */
reach_status sql_build_add(struct sql_build* build, reach_text from, reach_text to,
                           reach_text relation, reach_text options);

reach_status sql_build_finish(struct sql_build* build, int64_t* edges);
void sql_build_close(struct sql_build* build);

#ifdef __cplusplus
}
#endif
