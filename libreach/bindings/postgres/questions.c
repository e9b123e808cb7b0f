// The functions of bindings/sql/functions.cpp. All are strict, so no argument is NULL.
#include "extension.h"

#include <catalog/pg_type.h>
#include <funcapi.h>
#include <miscadmin.h>
#include <utils/array.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>

/// What one call in a query keeps from one row to the next.
typedef struct CallSite {
  MemoryContextCallback closer;
  struct sql_call* call;
  Oid* types;  ///< Of the arguments.
  Oid result;  ///< The type of the value, or of a table's vertex.
  bool is_path;
} CallSite;

static void close_call(void* site) { sql_call_close(((CallSite*)site)->call); }

static CallSite* new_call_site(FunctionCallInfo fcinfo, const char* name, MemoryContext memory) {
  MemoryContext callers = MemoryContextSwitchTo(memory);
  CallSite* const site = palloc0(sizeof *site);
  int count = 0;
  site->result = get_func_signature(fcinfo->flinfo->fn_oid, &site->types, &count);
  site->is_path = site->result == RECORDOID;
  if (site->is_path) site->result = site->types[1] == site->types[2] ? site->types[1] : TEXTOID;
  site->closer = (MemoryContextCallback){.func = close_call, .arg = site};
  MemoryContextRegisterResetCallback(memory, &site->closer);
  MemoryContextSwitchTo(callers);
  require_ok(sql_call_open(name, check_for_cancel, &site->call));
  return site;
}

static void set_value(struct sql_value* value, Datum datum, Oid type) {
  *value = (struct sql_value){.kind = type == TEXTOID ? SQL_TEXT : SQL_SIGNED};
  if (type == TEXTOID) {
    value->text = to_utf8(bytes_of(DatumGetTextPP(datum)));
  } else {
    value->number = type == BOOLOID ? DatumGetBool(datum) : DatumGetInt64(datum);
  }
}

/// Returns the number of members that are not NULL.
static size_t read_members(ArrayType* array, struct sql_value** members) {
  const size_t most = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
  *members = palloc_extended(most * sizeof **members, MCXT_ALLOC_HUGE);
  ArrayIterator each = array_create_iterator(array, 0, NULL);
  size_t count = 0;
  Datum datum = 0;
  for (bool is_null = false; array_iterate(each, &datum, &is_null);) {
    if (!is_null) set_value(*members + count++, datum, ARR_ELEMTYPE(array));
  }
  return count;
}

static void take_arguments(FunctionCallInfo fcinfo, const CallSite* site) {
  const bool has_index = PG_NARGS() > 1;  // Only reach_quote has no index.
  struct sql_value values[sql_most_arguments];
  struct sql_value* members = NULL;
  size_t member_count = 0;
  for (int i = has_index; i < PG_NARGS(); ++i) {
    if (site->types[i] == TEXTARRAYOID || site->types[i] == INT8ARRAYOID) {
      member_count = read_members(PG_GETARG_ARRAYTYPE_P(i), &members);
    } else {
      set_value(&values[i], PG_GETARG_DATUM(i), site->types[i]);
    }
  }
  const struct sql_index* const index =
      has_index ? index_for_statement(PG_GETARG_TEXT_PP(0)) : NULL;
  int unknown = 0;
  const reach_status status =
      sql_call_take(site->call, index, values, PG_NARGS(), members, member_count, &unknown);
  if (unknown > 0) {
    const reach_text name = site->types[unknown] == INT8OID ? decimal(PG_GETARG_INT64(unknown))
                                                            : bytes_of(PG_GETARG_TEXT_PP(unknown));
    const reach_text cause = library_message();
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("the index \"%s\" has no vertex \"%.*s\"", text_to_cstring(PG_GETARG_TEXT_PP(0)),
                   (int)name.length, name.data),
            errdetail("%.*s", (int)cause.length, cause.data));
  }
  require_ok(status);
}

static Datum datum_of(const struct sql_value* value, Oid type) {
  if (value->kind != SQL_TEXT) {
    return type == BOOLOID ? BoolGetDatum(value->number != 0) : Int64GetDatum((int64)value->number);
  }
  const reach_text name = from_utf8(value->text);
  if (type == TEXTOID)
    return PointerGetDatum(cstring_to_text_with_len(name.data, (int)name.length));
  // "007" is a name of its own, and must not pass for 7.
  const int64 id = strtoi64(name.data, NULL, 10);
  if (!same_bytes(decimal(id), name)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
            errmsg("the vertex \"%s\" cannot be listed as a bigint", name.data),
            errhint("Give the vertex as text, and the listing is of text."));
  }
  return Int64GetDatum(id);
}

static Datum one_value(FunctionCallInfo fcinfo, const char* name) {
  FmgrInfo* const function = fcinfo->flinfo;
  if (!function->fn_extra) function->fn_extra = new_call_site(fcinfo, name, function->fn_mcxt);
  const CallSite* const site = function->fn_extra;
  take_arguments(fcinfo, site);
  struct sql_value value;
  require_ok(sql_call_answer(site->call, 0, &value));
  if (value.kind == SQL_NULL) PG_RETURN_NULL();
  return datum_of(&value, site->result);
}

static Datum next_row(FunctionCallInfo fcinfo, const char* name) {
  if (SRF_IS_FIRSTCALL()) {
    FuncCallContext* const first = SRF_FIRSTCALL_INIT();
    CallSite* const site = new_call_site(fcinfo, name, first->multi_call_memory_ctx);
    first->user_fctx = site;
    take_arguments(fcinfo, site);
    if (site->is_path) {
      first->tuple_desc = BlessTupleDesc(((ReturnSetInfo*)fcinfo->resultinfo)->expectedDesc);
    }
  }
  FuncCallContext* const scan = SRF_PERCALL_SETUP();
  const CallSite* const site = scan->user_fctx;
  CHECK_FOR_INTERRUPTS();
  struct sql_value vertex;
  require_ok(sql_call_answer(site->call, scan->call_cntr, &vertex));
  if (vertex.kind == SQL_NULL) SRF_RETURN_DONE(scan);
  Datum row[] = {Int64GetDatum((int64)scan->call_cntr), datum_of(&vertex, site->result)};
  if (!site->is_path) SRF_RETURN_NEXT(scan, row[1]);
  SRF_RETURN_NEXT(scan, HeapTupleGetDatum(heap_form_tuple(scan->tuple_desc, row, (bool[2]){0})));
}

#define QUESTION(symbol, name)                                                           \
  PG_FUNCTION_INFO_V1(reach_sql_##symbol);                                               \
  Datum reach_sql_##symbol(PG_FUNCTION_ARGS) {                                           \
    return fcinfo->flinfo->fn_retset ? next_row(fcinfo, name) : one_value(fcinfo, name); \
  }

QUESTION(reaches, "reaches")
QUESTION(has, "reach_has")
QUESTION(in, "reach_in")
QUESTION(resolve, "reach_resolve")
QUESTION(label, "reach_label")
QUESTION(quote, "reach_quote")
QUESTION(count, "reach_count")
QUESTION(ahead, "reach_ahead")
QUESTION(nearest, "reach_nearest")
QUESTION(common, "reach_common")
QUESTION(common_of, "reach_common_of")
QUESTION(expand, "reach_expand")
QUESTION(descendants, "reach_descendants")
QUESTION(ancestors, "reach_ancestors")
QUESTION(select, "reach_select")
QUESTION(path, "reach_path")
