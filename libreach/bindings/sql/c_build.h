/* index_build.hpp for PostgreSQL's extension, which is C. Errors are as in reach/reach.h. */
#pragma once

#include "reach/reach.h"

#ifdef __cplusplus
extern "C" {
#endif

/** The resources that an options argument asks for. 0 stands for an option that is not given. */
struct sql_build_resources {
  uint64_t memory;
  unsigned threads;
  bool has_tmp_dir;
};

struct sql_build;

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
