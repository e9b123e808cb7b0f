// reaches, reach_has and the listings. Each takes an index, one or two vertices that are text or
// bigint, and perhaps relations. All are strict, so no argument is NULL.
#include "extension.h"

#include <catalog/pg_type.h>
#include <funcapi.h>
#include <miscadmin.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>

enum { most_vertices = 2 };

/// A vertex argument, with the value that it last had. So a constant is looked up once, and so is a
/// value that changes only with the outer rows of a join.
typedef struct Argument {
  bool is_id;
  bool is_known;  ///< Whether `vertex` was looked up from `value`.
  StringInfoData value;
  reach_vertex vertex;
} Argument;

/// What one call in a query keeps from one row to the next.
typedef struct CallSite {
  uint64 checksum;  ///< The checksum of the file in which the arguments were looked up.
  Argument arguments[most_vertices];
} CallSite;

typedef struct Question {
  const reach_index* index;
  int count;
  reach_vertex vertices[most_vertices];  ///< REACH_NONE for a vertex that the index lacks.
  bool is_of_ids;                        ///< Whether all vertices were given as integers.
} Question;

static CallSite* new_call_site(FmgrInfo* function, int count) {
  Oid* types = NULL;
  int type_count = 0;
  get_func_signature(function->fn_oid, &types, &type_count);
  MemoryContext callers = MemoryContextSwitchTo(function->fn_mcxt);
  CallSite* const site = palloc0(sizeof *site);
  for (int i = 0; i < count; ++i) {
    site->arguments[i].is_id = types[1 + i] == INT8OID;
    initStringInfo(&site->arguments[i].value);
  }
  MemoryContextSwitchTo(callers);
  return site;
}

/// For a single name this is much faster than reach_find_batch.
static reach_vertex find_name(const reach_index* index, reach_text name) {
  reach_vertex vertex = REACH_NONE;
  const reach_status status = reach_find(index, name.data, name.length, &vertex);
  if (status != REACH_UNKNOWN_VERTEX) require_ok(status);
  return vertex;
}

static reach_vertex find_id(const reach_index* index, int64 id) {
  if (id < 0) return find_name(index, decimal(id));
  reach_vertex vertex = REACH_NONE;
  require_ok(reach_find_id_batch(index, &(uint64_t){id}, 1, &vertex));
  return vertex;
}

static reach_vertex look_up(const reach_index* index, Argument* argument, Datum datum) {
  const int64 id = argument->is_id ? DatumGetInt64(datum) : 0;
  const reach_text value =
      argument->is_id ? (reach_text){(const char*)&id, sizeof id} : bytes_of(DatumGetTextPP(datum));
  StringInfo last = &argument->value;
  if (!argument->is_known || !same_bytes(value, (reach_text){last->data, last->len})) {
    argument->is_known = false;
    argument->vertex = argument->is_id ? find_id(index, id) : find_name(index, to_utf8(value));
    resetStringInfo(last);
    appendBinaryStringInfoNT(last, value.data, (int)value.length);
    argument->is_known = true;
  }
  return argument->vertex;
}

static Question question_of(FunctionCallInfo fcinfo, int count) {
  if (!fcinfo->flinfo->fn_extra) fcinfo->flinfo->fn_extra = new_call_site(fcinfo->flinfo, count);
  CallSite* const site = fcinfo->flinfo->fn_extra;
  const text* const via = PG_NARGS() > 1 + count ? PG_GETARG_TEXT_PP(1 + count) : NULL;
  Question question = {
      .index = index_for_statement(PG_GETARG_TEXT_PP(0), via), .count = count, .is_of_ids = true};
  const uint64 checksum = reach_checksum(question.index);
  if (site->checksum != checksum) {
    site->checksum = checksum;
    for (int i = 0; i < count; ++i) site->arguments[i].is_known = false;
  }
  for (int i = 0; i < count; ++i) {
    question.vertices[i] = look_up(question.index, &site->arguments[i], PG_GETARG_DATUM(1 + i));
    question.is_of_ids &= site->arguments[i].is_id;
  }
  return question;
}

PG_FUNCTION_INFO_V1(reach_sql_has);
Datum reach_sql_has(PG_FUNCTION_ARGS) {
  PG_RETURN_BOOL(question_of(fcinfo, 1).vertices[0] != REACH_NONE);
}

PG_FUNCTION_INFO_V1(reach_sql_reaches);
Datum reach_sql_reaches(PG_FUNCTION_ARGS) {
  const Question question = question_of(fcinfo, 2);
  const reach_pair pair = {question.vertices[0], question.vertices[1]};
  if (pair.from == REACH_NONE || pair.to == REACH_NONE) PG_RETURN_NULL();
  bool answer = false;
  require_ok(reach_query(question.index, pair.from, pair.to, &answer));
  PG_RETURN_BOOL(answer);
}

/// A listing's vertices. Making a row may raise an error, so rows are made after reach_list.
typedef struct Listed {
  reach_vertex* vertices;
  size_t count;
  size_t capacity;
  bool is_out_of_memory;
} Listed;

static int collect(void* context, const uint32_t* cells, size_t rows, size_t columns) {
  (void)columns;
  Listed* const listed = context;
  if (listed->count + rows > listed->capacity) {
    listed->capacity = 2 * listed->count + rows;
    reach_vertex* const larger = palloc_extended(listed->capacity * sizeof(reach_vertex),
                                                 MCXT_ALLOC_HUGE | MCXT_ALLOC_NO_OOM);
    listed->is_out_of_memory = !larger;
    if (!larger) return 1;
    if (listed->vertices) {
      memcpy(larger, listed->vertices, listed->count * sizeof(reach_vertex));
      pfree(listed->vertices);
    }
    listed->vertices = larger;
  }
  memcpy(listed->vertices + listed->count, cells, rows * sizeof(reach_vertex));
  listed->count += rows;
  return 0;
}

static void require_vertices(FunctionCallInfo fcinfo, const Question* question) {
  const CallSite* const site = fcinfo->flinfo->fn_extra;
  for (int i = 0; i < question->count; ++i) {
    if (question->vertices[i] != REACH_NONE) continue;
    const reach_text name = site->arguments[i].is_id ? decimal(PG_GETARG_INT64(1 + i))
                                                     : bytes_of(PG_GETARG_TEXT_PP(1 + i));
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("the index \"%s\" has no vertex \"%.*s\"", text_to_cstring(PG_GETARG_TEXT_PP(0)),
                   (int)name.length, name.data));
  }
}

static Datum value_of(const Question* question, reach_vertex vertex) {
  static char buffer[REACH_MAX_NAME_LENGTH + 1];
  reach_text name = {buffer, 0};
  require_ok(reach_name(question->index, vertex, buffer, sizeof buffer, &name.length));
  name = from_utf8(name);
  if (!question->is_of_ids) {
    return PointerGetDatum(cstring_to_text_with_len(name.data, (int)name.length));
  }
  // "007" is a name of its own, and must not pass for 7.
  const int64 id = strtoi64(name.data, NULL, 10);
  if (!same_bytes(decimal(id), name)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
            errmsg("the vertex \"%s\" cannot be listed as a bigint", name.data),
            errhint("Give the vertex as text, and the listing is of text."));
  }
  return Int64GetDatum(id);
}

static Datum list(FunctionCallInfo fcinfo, reach_listing listing) {
  const bool is_path = listing == REACH_PATH;
  const Question question = question_of(fcinfo, is_path ? 2 : 1);
  require_vertices(fcinfo, &question);
  Listed listed = {0};
  require_ok(reach_list(question.index, listing, question.vertices, question.count, &cancellable,
                        collect, &listed));
  if (listed.is_out_of_memory) {
    ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory for a listing"));
  }

  InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
  const ReturnSetInfo* const result = (ReturnSetInfo*)fcinfo->resultinfo;
  MemoryContext row_memory =
      AllocSetContextCreate(CurrentMemoryContext, "reach row", ALLOCSET_DEFAULT_SIZES);
  MemoryContext callers = MemoryContextSwitchTo(row_memory);
  for (size_t step = 0; step < listed.count; ++step) {
    CHECK_FOR_INTERRUPTS();
    Datum row[] = {Int64GetDatum((int64)step), value_of(&question, listed.vertices[step])};
    tuplestore_putvalues(result->setResult, result->setDesc, is_path ? row : row + 1,
                         (bool[]){false, false});
    MemoryContextReset(row_memory);
  }
  MemoryContextSwitchTo(callers);
  MemoryContextDelete(row_memory);
  PG_RETURN_VOID();
}

PG_FUNCTION_INFO_V1(reach_sql_descendants);
Datum reach_sql_descendants(PG_FUNCTION_ARGS) { return list(fcinfo, REACH_DESCENDANTS); }

PG_FUNCTION_INFO_V1(reach_sql_ancestors);
Datum reach_sql_ancestors(PG_FUNCTION_ARGS) { return list(fcinfo, REACH_ANCESTORS); }

PG_FUNCTION_INFO_V1(reach_sql_path);
Datum reach_sql_path(PG_FUNCTION_ARGS) { return list(fcinfo, REACH_PATH); }
