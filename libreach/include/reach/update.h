/* Changes that take effect at once, as a layer over an index, from C. It is part of
 * reach::c_builder, and follows the rules of reach/build.h. reach/update.hpp describes layers.
 * reach_open takes a layer's file as it takes any index, and a build from a layer folds it. */
#ifndef REACH_UPDATE_H
#define REACH_UPDATE_H

#include "reach/reach.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** Edges to remove and edges to add, by the true names of their ends. Removals are applied first.
 * One thread at a time may fill it. After a failure in filling it, it can only be closed. */
typedef struct reach_changes reach_changes;

/** On failure, sets `*changes` to NULL. */
reach_status reach_changes_open(reach_changes** changes);

/** NULL is allowed. */
void reach_changes_close(reach_changes* changes);

/** These take what a builder's functions take. A removal with a relation removes only that. */
reach_status reach_changes_add_edges(reach_changes* changes, const reach_text* from,
                                     const reach_text* to, const reach_text* relations,
                                     size_t count);
reach_status reach_changes_remove_edges(reach_changes* changes, const reach_text* from,
                                        const reach_text* to, const reach_text* relations,
                                        size_t count);
reach_status reach_changes_add_vertices(reach_changes* changes, const reach_text* names,
                                        size_t count);
reach_status reach_changes_add_file(reach_changes* changes, const char* path,
                                    const char* const* options);
reach_status reach_changes_remove_file(reach_changes* changes, const char* path,
                                       const char* const* options);

/** Flags of an update. */
enum {
  REACH_UPDATE_STRICT = 1 /**< Refuse to remove an edge that the index lacks, rather than warn. */
};

/** Applies `changes` to the index or layer at `path`, and atomically replaces `output` with one
 * layer of all the changes to the base. `output` must be in the base's folder, and may be `path`.
 *
 * `receive` may be NULL. It gets the facts of a layer as in reach_info, the number should_fold, and
 * the facts of reach_builder_summary about files and warnings. */
reach_status reach_update(const char* path, const reach_changes* changes, const char* output,
                          unsigned flags, reach_fact_receiver receive, void* context);

/** Applies `changes` in memory alone, to ask "what if". `index` keeps its answers, and the two may
 * be closed in any order. On failure, sets `*changed` to NULL. */
reach_status reach_update_in_memory(const reach_index* index, const reach_changes* changes,
                                    unsigned flags, reach_fact_receiver receive, void* context,
                                    reach_index** changed);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
