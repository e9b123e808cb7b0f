/* Builds a reach index from C99 and later, and from any language that calls C. Link
 * reach::c_builder. Statuses, callbacks and reach_error_message are as in reach/reach.h.
 *
 * Options are a list of texts "name=value" that ends with NULL; NULL alone stands for none. The
 * name of a switch may stand alone, for "name=true".
 *
 *     const char* options[] = {"memory=2G", "threads=1", "via=is_a,part_of", NULL};
 */
#ifndef REACH_BUILD_H
#define REACH_BUILD_H

#include "reach/reach.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/** Collects a graph, and writes its index. One thread at a time may use a builder, but not from
 * its own callback. After a failure or a cancel, it leaves no file and can only be closed. */
typedef struct reach_builder reach_builder;

/** Checks the options, and that the output can be written. On failure, sets `*builder` to NULL.
 *
 *     memory=SIZE    the most that the build may take, such as 512M: at least 64M
 *     tmp_dir=PATH   where to spill what does not fit; by default, beside the index
 *     threads=N      with 1, no thread is started; by default, one for each processor
 *     lean=true      leave out the edges, which only listings need
 *     max_size=SIZE  the most that the file may take
 *     via=A,B        give this set of relations labels of its own; may be repeated
 *     aliases=PATH   a table of a vertex and an alias; may be repeated, as may labels=PATH
 *     no_aliases=true  leave out the aliases that files bring with them
 *     method=NAME    see reach_builder_choices; a method's options go by their own names
 *
 * `on_progress` may be NULL. Any later call on the builder may call it, from the thread that made
 * that call: when a stage starts, and then about ten times a second. */
reach_status reach_builder_open(const char* output, const char* const* options,
                                reach_progress_handler on_progress, void* context,
                                reach_builder** builder);

/** Frees the builder. If it has not finished, nothing appears at the output. NULL is allowed. */
void reach_builder_close(reach_builder* builder);

/** Adds the edges of a file, compressed or not. The path "-" is standard input. Without options,
 * the content decides how it is read. Columns go by name, or by number from 1.
 *
 *     format=NAME  columns=FROM,TO  relation=COLUMN  delimiter=CHAR  split=CHAR  names=ids|labels
 *     encoding=NAME
 *     may be repeated:  where=COLUMN=VALUE  null=TEXT
 *     true or false:    header  comments  quotes  reverse  undirected  skip_bad_lines  strict
 *                       keep_metadata
 *
 * CHAR is one character, or tab, blanks, comma, semicolon or pipe. */
reach_status reach_builder_add_file(reach_builder* builder, const char* path,
                                    const char* const* options);

/** Leaves the edges of a file out of the index, whether they are added before or after. An edge
 * with a relation in the file loses only that relation. Takes the options of an added file. */
reach_status reach_builder_exclude_file(reach_builder* builder, const char* path,
                                        const char* const* options);

/** Adds an edge. A name has from 1 to REACH_MAX_NAME_LENGTH bytes, and an id stands for its decimal
 * text. An empty relation is none; an edge has all the relations that it was added with. */
reach_status reach_builder_add_edge(reach_builder* builder, const char* from, size_t from_length,
                                    const char* to, size_t to_length, const char* relation,
                                    size_t relation_length);
reach_status reach_builder_add_id_edge(reach_builder* builder, uint64_t from, uint64_t to,
                                       const char* relation, size_t relation_length);

/** Adds `count` edges, from `from[i]` to `to[i]`. `relations` may be NULL. */
reach_status reach_builder_add_edges(reach_builder* builder, const reach_text* from,
                                     const reach_text* to, const reach_text* relations,
                                     size_t count);
reach_status reach_builder_add_id_edges(reach_builder* builder, const uint64_t* from,
                                        const uint64_t* to, const reach_text* relations,
                                        size_t count);

/** Makes vertices exist even if no edge touches them. */
reach_status reach_builder_add_vertices(reach_builder* builder, const reach_text* names,
                                        size_t count);
reach_status reach_builder_add_id_vertices(reach_builder* builder, const uint64_t* ids,
                                           size_t count);

/** Gives `vertices[i]` the alias, or the label, `names[i]`. These add no vertex. */
reach_status reach_builder_add_aliases(reach_builder* builder, const reach_text* vertices,
                                       const reach_text* names, size_t count);
reach_status reach_builder_add_labels(reach_builder* builder, const reach_text* vertices,
                                      const reach_text* names, size_t count);

/** Builds the index and publishes it, replacing any file at the output in one step. */
reach_status reach_builder_finish(reach_builder* builder);

/** What a finished build made, and what it took: the facts of reach_info, and these.
 *
 *     a number              memory, scans, contraction_rounds, spilled_bytes, scratch_bytes
 *     a file's name, and    input_format (text), input_description (text), skipped_lines (number)
 *     warning               a text, and the name of the file if it is about one; any number */
reach_status reach_builder_summary(const reach_builder* builder, reach_fact_receiver receive,
                                   void* context);

/** One of the summary's facts that are a number, such as "vertices". */
reach_status reach_builder_summary_number(const reach_builder* builder, const char* key,
                                          uint64_t* number);

/** What the options can choose: facts "format" and "method" with a name, the default method first.
 * After each method come its options, as "method_option" with a name and the default as text. */
reach_status reach_builder_choices(reach_fact_receiver receive, void* context);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
