/* Sets of vertices, and questions for each row of a column, from C. It is part of libreach.so, and
 * follows the rules of reach/reach.h. reach/sets.hpp has the grammar of expressions. */
#ifndef REACH_SETS_H
#define REACH_SETS_H

#include "reach/reach.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** An immutable set of the vertices of one index. Threads may share it, and it may outlast the
 * index. Sets of two files do not mix. On failure, a function that makes a set gives NULL. */
typedef struct reach_set reach_set;

/** The set that `$name` stands for. */
typedef struct reach_named_set {
  const char* name;
  const reach_set* set;
} reach_named_set;

/** Set `size`, and leave zero what you do not need; NULL stands for no options. Later releases may
 * add members at the end. */
typedef struct reach_select_options {
  size_t size;
  const reach_named_set* sets;
  size_t set_count;
  const reach_vertex* after; /**< Only the vertices that are greater than this one. */
  uint64_t limit;            /**< Only the first so many, which can take much less work. */
  bool skip_unknown;         /**< An unknown name is an empty set, not REACH_UNKNOWN_VERTEX. */
  reach_progress_handler on_progress;
  void* progress_context;
} reach_select_options;

/** The set that an expression such as `to($changed) & prefix("test/")` describes. */
reach_status reach_select(const reach_index* index, const char* expression, size_t length,
                          const reach_select_options* options, reach_set** set);

/** Text that stands for any name in an expression. It is copied as by reach_name. */
reach_status reach_quote(const char* name, size_t name_length, char* buffer, size_t capacity,
                         size_t* length);

/** The set of `vertices`, which may have any order, repeats, and REACH_NONE. */
reach_status reach_set_of(const reach_index* index, const reach_vertex* vertices, size_t count,
                          reach_set** set);

reach_status reach_set_union(const reach_set* one, const reach_set* other, reach_set** set);
reach_status reach_set_intersection(const reach_set* one, const reach_set* other, reach_set** set);
reach_status reach_set_difference(const reach_set* one, const reach_set* other, reach_set** set);

/** NULL is allowed. */
void reach_set_close(reach_set* set);

/** 0 for NULL. */
uint64_t reach_set_size(const reach_set* set);

/** Sets `mask[i]` to 1 if `vertices[i]` is a member, and to 0 if not, as for REACH_NONE. */
reach_status reach_set_contains(const reach_set* set, const reach_vertex* vertices, size_t count,
                                uint8_t* mask);

/** Copies up to `capacity` members, ascending, and sets `*count` to their number. `after` is
 * REACH_NONE for the first page, and then the last vertex of the page before. */
reach_status reach_set_list(const reach_set* set, reach_vertex after, reach_vertex* vertices,
                            size_t capacity, size_t* count);

/** The options of the questions for each row, under the same rules as reach_select_options. */
typedef struct reach_row_options {
  size_t size;
  bool reverse;     /**< Go against the edges. */
  unsigned threads; /**< The most threads to use; 0 means one for each processor. */
  reach_progress_handler on_progress;
  void* progress_context;
} reach_row_options;

/** Takes the whole answer, unless that is empty. `vertices[i]` belongs to the row, or the group,
 * `rows[i]`, and both are ascending. REACH_NONE in a column gives no row, and is left out of its
 * group. */
typedef void (*reach_row_receiver)(void* context, const uint64_t* rows,
                                   const reach_vertex* vertices, size_t count);

/** For each row, the first members of `among` that it reaches, itself included. */
reach_status reach_nearest(const reach_index* index, const reach_vertex* column, size_t count,
                           const reach_set* among, const reach_row_options* options,
                           reach_row_receiver receive, void* context);

/** For each row, all that it reaches, itself included. `among` may be NULL. */
reach_status reach_expand(const reach_index* index, const reach_vertex* column, size_t count,
                          const reach_set* among, const reach_row_options* options,
                          reach_row_receiver receive, void* context);

/** For each group, the first of what all of its vertices reach: lowest common ancestors, or merge
 * bases. `groups[i]` is the group of `column[i]`. Groups are any numbers, in any order. */
reach_status reach_common(const reach_index* index, const reach_vertex* column,
                          const uint64_t* groups, size_t count, const reach_row_options* options,
                          reach_row_receiver receive, void* context);

/** The same, with `one[i]` and `other[i]` as group i. */
reach_status reach_common_pairs(const reach_index* index, const reach_vertex* one,
                                const reach_vertex* other, size_t count,
                                const reach_row_options* options, reach_row_receiver receive,
                                void* context);

/** Sets `counts[i]` to the size of `from(column[i]) - from(without[i])`, or to -1 if one of the two
 * is REACH_NONE. If `without` is NULL, nothing is subtracted. */
reach_status reach_count_each(const reach_index* index, const reach_vertex* column,
                              const reach_vertex* without, size_t count,
                              const reach_row_options* options, int64_t* counts);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
