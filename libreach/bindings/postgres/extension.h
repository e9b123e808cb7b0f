// The extension for PostgreSQL, on top of reach/reach.h.
//
//     CREATE EXTENSION reach;
//     SELECT reach_build('go.reach', child, parent) FROM edges;
//     SELECT * FROM annotations WHERE reaches('go.reach', term, 'GO:0008150');
//
// The server reports an error by longjmp, and the library by exception. The two never meet: this
// code is C, the C API lets no exception out, and no callback calls a function that may raise an
// error. Each object of the library belongs to a memory context, and is freed with that context.
#pragma once

#include <postgres.h>

#include <fmgr.h>
#if PG_VERSION_NUM >= 160000
#include <varatt.h>
#endif

#include "bindings/sql/c_interface.h"

// settings.c

extern char* index_folder;
extern bool use_private_copies;
extern bool verify_on_opening;

/// The path for an index's name. Raises an error unless the path stays within the folder.
char* path_of_index(const char* name);

// library.c

/// The library's last error, in the database's encoding.
reach_text library_message(void);

/// Raises the library's last error, unless the status is REACH_OK.
void require_ok(reach_status status);

/// A reach_progress_handler that ends the call when the statement is cancelled.
int check_for_cancel(void* context, const reach_progress* progress);

/// Options with `check_for_cancel`, and nothing else.
extern const reach_options cancellable;

static inline reach_text bytes_of(const text* value) {
  return (reach_text){VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

static inline bool same_bytes(reach_text a, reach_text b) {
  return a.length == b.length && memcmp(a.data, b.data, a.length) == 0;
}

/// Names are UTF-8 in an index, whatever the database's encoding. A result may share its argument.
reach_text to_utf8(reach_text name);
reach_text from_utf8(reach_text name);

/// The name of the vertex that an integer stands for.
reach_text decimal(int64 id);

// indexes.c

/// Called once, when the module is loaded.
void watch_statements(void);

/// The index as the running statement sees it. It is valid until the calling SQL function returns.
const struct sql_index* index_for_statement(const text* name);

/// Lets later commands see the index that the current command has built.
void note_rebuilt(const char* path);

// agreement.c

/// Raises an error if another process of this statement has found another file at that path.
void agree_on_file(const char* path, uint64 checksum);

/// Forgets what was agreed for one path or, with NULL, for all.
void forget_agreement(const char* path);
