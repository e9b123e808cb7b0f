/* Queries a reach index from C99 and later, and from any language that calls C.
 *
 * A function that can fail returns a status. It writes its results only if that is REACH_OK,
 * unless it says otherwise. Any number of threads may share an index. An array may be NULL if it is
 * empty.
 *
 * A callback is called only on the caller's thread and during the call, with the caller's `context`
 * as its first argument. What it is given lasts until it returns. It returns 0 to go on. It may
 * call the functions here, but must not close the index, throw or longjmp.
 *
 * reach/sets.h has sets and columns, reach/build.h builds an index, and reach/update.h changes one.
 */
#ifndef REACH_REACH_H
#define REACH_REACH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** Later releases may add statuses. These keep their numbers. */
typedef enum reach_status {
  REACH_OK = 0,
  REACH_UNKNOWN_VERTEX = 1,    /**< The index has no vertex of that name. */
  REACH_ERROR_IO = 2,          /**< The system refused to open or read the file. */
  REACH_ERROR_NOT_INDEX = 3,   /**< The file is no index at all. */
  REACH_ERROR_DAMAGED = 4,     /**< The file is an index, but not as it was written. */
  REACH_ERROR_UNSUPPORTED = 5, /**< The index needs a newer release, or lacks what a call needs. */
  REACH_ERROR_MEMORY = 6,      /**< Memory ran out. */
  REACH_ERROR_ARGUMENT = 7,    /**< A null pointer, an unknown flag, or no handle of this index. */
  REACH_ERROR_INTERNAL = 8,    /**< A fault in the library. */
  REACH_ERROR_INPUT = 9,       /**< An edge file cannot be understood. */
  REACH_CANCELLED = 10         /**< A reach_progress_handler asked for it. */
} reach_status;

/** An index file, mapped into memory. */
typedef struct reach_index reach_index;

/** A vertex of one index, as reach_find gives it. It means nothing to another index. */
typedef uint32_t reach_vertex;

/** The question "is there a path from `from` to `to`?" */
typedef struct reach_pair {
  reach_vertex from;
  reach_vertex to;
} reach_pair;

/** Arbitrary bytes, which need no terminating zero. */
typedef struct reach_text {
  const char* data;
  size_t length;
} reach_text;

/** Stands for no vertex, or no relation. It is never a valid handle. */
#define REACH_NONE UINT32_MAX

/** The most bytes that a name can have. */
#define REACH_MAX_NAME_LENGTH 65536

/** Flags of reach_open. */
enum {
  REACH_OPEN_VERIFY = 1,      /**< Check the whole file first, as reach_verify does. */
  REACH_OPEN_PREFAULT = 2,    /**< Bring the whole file into memory first. */
  REACH_OPEN_PRIVATE_COPY = 4 /**< Read the file into this process, and never look at it again. */
};

/** Maps the file and checks its first page. On failure, sets `*index` to NULL. */
reach_status reach_open(const char* path, unsigned flags, reach_index** index);

/** Opens an index that is already in memory, with the same checks. The index borrows the bytes,
 * which must stay as they are until it and all that was made from it are closed. It copies them
 * only under REACH_OPEN_PRIVATE_COPY, or if their address is no multiple of 8. */
reach_status reach_open_bytes(const void* bytes, size_t length, unsigned flags,
                              reach_index** index);

/** Unmaps the file. No other call on `index` may be running. NULL is allowed. */
void reach_close(reach_index* index);

/** The index of the same vertices, under the same handles, with only the edges that have one of
 * `relations`. Each is a relation's name, or else several with commas between them. It shares the
 * mapping, and the two may be closed in any order. On failure, sets `*chosen` to NULL. */
reach_status reach_via(const reach_index* index, const reach_text* relations, size_t count,
                       reach_index** chosen);

/** The vertex whose text in the input was the `length` bytes at `name`. */
reach_status reach_find(const reach_index* index, const char* name, size_t length,
                        reach_vertex* vertex);

/** The vertex whose name is `id` in decimal. */
reach_status reach_find_id(const reach_index* index, uint64_t id, reach_vertex* vertex);

/** Find many vertices at once. A vertex that the index lacks gives REACH_NONE, and is no failure;
 * leave such a vertex out of any question. On failure, no vertex is valid. */
reach_status reach_find_batch(const reach_index* index, const reach_text* names, size_t count,
                              reach_vertex* vertices);
reach_status reach_find_id_batch(const reach_index* index, const uint64_t* ids, size_t count,
                                 reach_vertex* vertices);

/** As the reach_find functions, but these also take an alias, as every question should. A true name
 * always wins. An alias of several vertices is unknown, and the message of reach_resolve lists
 * them, or names what replaced an obsolete term. */
reach_status reach_resolve(const reach_index* index, const char* name, size_t length,
                           reach_vertex* vertex);
reach_status reach_resolve_batch(const reach_index* index, const reach_text* names, size_t count,
                                 reach_vertex* vertices);
reach_status reach_resolve_id_batch(const reach_index* index, const uint64_t* ids, size_t count,
                                    reach_vertex* vertices);

/** Sets `*length` to the length of the vertex's name, and copies as much of the name as fits into
 * the `capacity` bytes at `buffer`. A zero follows if it fits. */
reach_status reach_name(const reach_index* index, reach_vertex vertex, char* buffer,
                        size_t capacity, size_t* length);

/** The same for the vertex's label, which is empty if the vertex has none. */
reach_status reach_label(const reach_index* index, reach_vertex vertex, char* buffer,
                         size_t capacity, size_t* length);

/** Whether a path leads from `from` to `to`. Every vertex reaches itself. */
reach_status reach_query(const reach_index* index, reach_vertex from, reach_vertex to,
                         bool* answer);

/** Sets `answers[i]` to 1 if a path leads along `pairs[i]` and to 0 if not. From a few dozen pairs
 * up this is several times faster than asking one by one. On failure, no answer is valid. */
reach_status reach_query_batch(const reach_index* index, const reach_pair* pairs, size_t count,
                               uint8_t* answers);

/** Where a long call stands. Later releases may add members at the end. */
typedef struct reach_progress {
  const char* stage;
  const char* unit; /**< What `done` and `total` count. */
  uint64_t done;
  uint64_t total;      /**< 0 when unknown. */
  uint64_t scan;       /**< Counts from 1 in a stage that passes over its data many times. */
  const char* warning; /**< NULL, unless a build has just seen that it may not fit its memory. */
} reach_progress;

/** Called regularly during a long call. Returning anything but 0 ends it with REACH_CANCELLED. */
typedef int (*reach_progress_handler)(void* context, const reach_progress* progress);

/** Flags of reach_options. */
enum {
  REACH_COMMON = 1,    /**< What all the given vertices reach, instead of any. */
  REACH_NEAREST = 2,   /**< Only vertices that no other component of the answer reaches. */
  REACH_MAX_DEPTH = 4, /**< `max_depth` applies even if it is 0. */
  REACH_AMONG = 8,     /**< `among` applies even if it is empty. */
  REACH_INCLUSIVE = 16 /**< List the given vertices too, at distance 0. */
};

/** What narrows a question. Set `size`, and leave zero what you do not need; NULL stands for no
 * options. Every call takes `on_progress`, and refuses any other option that it does not name.
 *
 *     reach_options options = {.size = sizeof options, .flags = REACH_COMMON | REACH_NEAREST};
 *
 * Later releases may add members at the end. */
typedef struct reach_options {
  size_t size;
  uint64_t flags;
  uint64_t max_depth;        /**< Only paths of at most so many edges. */
  const reach_vertex* avoid; /**< Answer as if these vertices were removed. */
  size_t avoid_count;
  const reach_vertex* except; /**< Leave out these vertices, and all that they reach. */
  size_t except_count;
  const reach_vertex* among; /**< Keep only these, in this order. Paths may still pass others. */
  size_t among_count;
  reach_progress_handler on_progress;
  void* progress_context;
} reach_options;

/** As reach_query_batch, with `max_depth` and `avoid`. */
reach_status reach_query_with(const reach_index* index, const reach_pair* pairs, size_t count,
                              const reach_options* options, uint8_t* answers);

/** What reach_list lists. Each comment starts with up to three items, separated by semicolons: the
 * vertices to pass, the columns of a row, and the options that the listing takes.
 * Later releases may add listings. These keep their numbers and their columns. */
typedef enum reach_listing {
  /** Any; vertex; all. What the given vertices reach or are reached by, the nearest first. The
   * given vertices are left out, unless REACH_INCLUSIVE is set. */
  REACH_DESCENDANTS = 1,
  REACH_ANCESTORS = 2,
  /** Any; vertex, distance; all but REACH_COMMON. */
  REACH_DESCENDANT_DISTANCES = 3,
  REACH_ANCESTOR_DISTANCES = 4,
  /** One; vertex. The vertex's direct neighbours, ascending. */
  REACH_SUCCESSORS = 5,
  REACH_PREDECESSORS = 6,
  /** One; from, to, relation. Its edges, once for each relation: see reach_relation. */
  REACH_EDGES_FROM = 7,
  /** From and to; vertex; `max_depth`, `avoid`. A shortest path with both ends, as one piece. */
  REACH_PATH = 8,
  /** From and to; from, to. The edges on any path between them. */
  REACH_BETWEEN = 9,
  /** One; vertex. Its strongly connected component, ascending. The first is its representative. */
  REACH_COMPONENT = 10,
  /** One; vertex. A shortest cycle through it, starting with it, as one piece. */
  REACH_CYCLE = 11,
  /** None; vertex. Every component as one piece, in order of number. */
  REACH_COMPONENTS = 12,
  /** None; vertex. Each component that holds a cycle as one piece, the largest first. */
  REACH_CYCLIC_COMPONENTS = 13,
  /** None; from, to. The distinct edges, ascending. */
  REACH_EDGES = 14,
  /** None; from, to, relation. The distinct edges, once for each relation. */
  REACH_RELATED_EDGES = 15,
  /** None; from, to. The edges between components, from representative to representative. */
  REACH_DAG_EDGES = 16,
  /** None; from, to; `among`. The fewest edges between components that keep all paths. */
  REACH_REDUCTION = 17,
  /** None; from, to; `max_depth`, `avoid`, `among`, REACH_INCLUSIVE. Each pair of distinct vertices
   * with a path. With REACH_INCLUSIVE, also each vertex with itself. */
  REACH_CLOSURE = 18,
  /** None; from, to, distance; the same options. */
  REACH_CLOSURE_DISTANCES = 19,
  /** None; vertex, descendants, ancestors. The exact counts of every vertex, ascending. */
  REACH_COUNTS = 20,
  /** None; from, to, distance, longest distance; as REACH_CLOSURE, without `avoid`. */
  REACH_CLOSURE_DISTANCE_RANGES = 21
} reach_listing;

/** Receives a piece of a listing: at least one row of `columns` numbers, stored row after row.
 * Returning anything but 0 ends the listing, which then returns REACH_OK. */
typedef int (*reach_receiver)(void* context, const uint32_t* cells, size_t rows, size_t columns);

/** Gives `receive` an answer piece by piece, as it is found. Most listings need the graph's edges,
 * and give REACH_ERROR_UNSUPPORTED on a lean index. A failure may come after some pieces. */
reach_status reach_list(const reach_index* index, reach_listing listing, const reach_vertex* given,
                        size_t count, const reach_options* options, reach_receiver receive,
                        void* context);

/** How many rows reach_list would give. For descendants and ancestors it often needs no traversal.
 */
reach_status reach_count(const reach_index* index, reach_listing listing, const reach_vertex* given,
                         size_t count, const reach_options* options, uint64_t* rows);

/** The number of the vertex's strongly connected component. No edge leads to a lower number. */
reach_status reach_component(const reach_index* index, reach_vertex vertex, uint32_t* component);

/** The name of the relation that a listing of this index gave as a number: they count from 0 in
 * order of name. REACH_NONE has the empty name. The text lasts as long as the index. */
reach_status reach_relation(const reach_index* index, uint32_t relation, reach_text* name);

/** One fact about an index or a build. Members that the fact does not use are empty or 0. A zero
 * byte follows each text. Later releases may add keys, and members at the end. */
typedef struct reach_fact {
  const char* key;
  reach_text name; /**< Tells apart the facts that share a key. */
  reach_text text;
  uint64_t number;
} reach_fact;

/** Anything but 0 ends the call, which then returns REACH_OK. */
typedef int (*reach_fact_receiver)(void* context, const reach_fact* fact);

/** What the file holds.
 *
 *     a number            format_version, checksum, file_bytes, vertices, edges, components,
 *                         dag_edges, levels, aliases, has_edges; and unless the index is lean,
 *                         distinct_edges, self_loops, sources, sinks, cyclic_components
 *     a text              method, names; any number of: note, labelled_set
 *     a name and a text   any number of: option
 *     a name and a number any number of: relation (edges), section and part (bytes),
 *                         levels_from (components from that level to the next such fact's)
 *     of a layer          base (a text); base_checksum, added_edges, removed_edges, added_vertices
 *
 * On a layer, this takes a pass over the graph. */
reach_status reach_info(const reach_index* index, reach_fact_receiver receive, void* context);

/** One of the facts of reach_info that are a number. */
reach_status reach_info_number(const reach_index* index, const char* key, uint64_t* number);

/** What the method stores for a vertex, for people: facts "stored", with a name and a text. */
reach_status reach_describe(const reach_index* index, reach_vertex vertex,
                            reach_fact_receiver receive, void* context);

/** Asks up to a million pairs of distinct vertices, for up to a second, and counts those with a
 * path. In a small graph these are all the pairs that there are. */
reach_status reach_sample_pairs(const reach_index* index, uint64_t* pairs, uint64_t* reachable);

/** Reads the whole file. If any of it is damaged, the message says where. */
reach_status reach_verify(const reach_index* index);
reach_status reach_verify_with(const reach_index* index, const reach_options* options);

/** Whether a newer file is at the path that the index was opened from. The index keeps answering
 * from the old file. */
reach_status reach_replaced(const reach_index* index, bool* replaced);

/** The handles of an index are the numbers below this. 0 for NULL. */
uint64_t reach_vertex_count(const reach_index* index);

/** Stands for the whole file: equal files have equal checksums. 0 for NULL. */
uint64_t reach_checksum(const reach_index* index);

/** Why this thread's last failed call failed: the file, the cause and the remedy. The text is
 * valid until the thread's next failed call, and empty before its first. */
const char* reach_error_message(void);

/** Sets the error message, for a library that builds on this library. A long text is cut off. */
void reach_set_error_message(const char* message);

/** A few words for a status, such as "damaged index". The text lives as long as the program. */
const char* reach_status_text(reach_status status);

/** The release of the library, such as "1.0.0". */
const char* reach_version(void);

/** The version of the file format that this release writes. It also reads all earlier versions. */
uint32_t reach_format_version(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
