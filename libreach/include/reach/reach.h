/* Queries a reach index from C99 and later, and from any language that calls C.
 *
 * A function that can fail returns a status. It writes its results only if that is REACH_OK,
 * unless it says otherwise. Any number of threads may share an index. */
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
  REACH_ERROR_UNSUPPORTED = 5, /**< The index needs a newer release. */
  REACH_ERROR_MEMORY = 6,      /**< Memory ran out. */
  REACH_ERROR_ARGUMENT = 7,    /**< A null pointer, an unknown flag, or no handle of this index. */
  REACH_ERROR_INTERNAL = 8     /**< A fault in the library. */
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

/** Flags of reach_open. */
enum {
  REACH_OPEN_VERIFY = 1,      /**< Check the whole file first, as reach_verify does. */
  REACH_OPEN_PREFAULT = 2,    /**< Bring the whole file into memory first. */
  REACH_OPEN_PRIVATE_COPY = 4 /**< Read the file into this process, and never look at it again. */
};

/** Maps the file and checks its first page. On failure, sets `*index` to NULL. */
reach_status reach_open(const char* path, unsigned flags, reach_index** index);

/** Unmaps the file. No other call on `index` may be running. NULL is allowed. */
void reach_close(reach_index* index);

/** The vertex whose text in the input was the `length` bytes at `name`. */
reach_status reach_find(const reach_index* index, const char* name, size_t length,
                        reach_vertex* vertex);

/** The vertex whose name is `id` in decimal. */
reach_status reach_find_id(const reach_index* index, uint64_t id, reach_vertex* vertex);

/** Whether a path leads from `from` to `to`. Every vertex reaches itself. */
reach_status reach_query(const reach_index* index, reach_vertex from, reach_vertex to,
                         bool* answer);

/** Sets `answers[i]` to 1 if a path leads along `pairs[i]` and to 0 if not. From a few dozen pairs
 * up this is several times faster than asking one by one. On failure, no answer is valid. */
reach_status reach_query_batch(const reach_index* index, const reach_pair* pairs, size_t count,
                               uint8_t* answers);

/** Reads the whole file. If any of it is damaged, the message says where. */
reach_status reach_verify(const reach_index* index);

/** Whether a newer file is at the path that the index was opened from. The index keeps the answers
 * of the old one. */
reach_status reach_replaced(const reach_index* index, bool* replaced);

/** The handles of an index are the numbers below this. 0 for NULL. */
uint64_t reach_vertex_count(const reach_index* index);

/** Why this thread's last failed call failed: the file, the cause and the way out. The text is
 * valid until the thread's next failed call, and empty before its first. */
const char* reach_error_message(void);

/** A few words for a status, such as "damaged index". The text lives as long as the program. */
const char* reach_status_text(reach_status status);

/** The release of the library, such as "1.0.0". */
const char* reach_version(void);

/** The version of the file format that this release writes. It reads that and all earlier ones. */
uint32_t reach_format_version(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
