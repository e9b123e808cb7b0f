// The aggregate reach_build(index, from, to [, relation [, options]]).
//
// The aggregate has one signature, so that one GRANT allows it. It therefore takes any types.
#include "extension.h"

#include <catalog/pg_type.h>
#include <executor/executor.h>
#include <lib/ilist.h>
#include <miscadmin.h>
#include <nodes/execnodes.h>
#include <parser/parse_coerce.h>
#include <parser/parse_collate.h>
#include <tcop/utility.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>

// The arguments of a step. Argument 0 is the state.
enum { index_argument = 1, from_argument, to_argument, relation_argument, options_argument };

enum { least_memory_kib = 64 * 1024 };

/// The state of one group.
typedef struct GroupBuild {
  MemoryContextCallback closer;
  struct sql_build* builder;
  const text* name;
  const char* path;
  ExprContext* cast_context;
  ExprState* casts[options_argument + 1];  ///< Each argument's cast to text.
} GroupBuild;

/// Records that a query builds an index. The record is freed with the query's memory.
typedef struct Claim {
  dlist_node node;
  MemoryContextCallback end;
  MemoryContext query;
  const char* path;
} Claim;

static dlist_head claims = DLIST_STATIC_INIT(claims);

static void refuse_second_build(const char* path) {
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s: one query would build it twice, and keep only a part of the rows", path),
          errhint("Each group, and each reach_build, must name an index of its own."));
}

static void drop_claim(void* node) { dlist_delete(node); }

static void claim_path(const AggState* aggregation, const char* path) {
  MemoryContext query = aggregation->ss.ps.state->es_query_cxt;
  dlist_iter each;
  dlist_foreach(each, &claims) {
    const Claim* const claim = dlist_container(Claim, node, each.cur);
    if (claim->query == query && strcmp(claim->path, path) == 0) refuse_second_build(path);
  }
  Claim* const claim = MemoryContextAlloc(query, sizeof *claim);
  *claim = (Claim){.end = {.func = drop_claim, .arg = &claim->node},
                   .query = query,
                   .path = MemoryContextStrdup(query, path)};
  MemoryContextRegisterResetCallback(query, &claim->end);
  dlist_push_head(&claims, &claim->node);
}

/// A sorted group is finished before the next group starts, so the next claim would come too late.
static bool next_group_has_same_name(FunctionCallInfo fcinfo) {
  const Aggref* const call = AggGetAggref(fcinfo);
  const Expr* const name = linitial_node(TargetEntry, call->args)->expr;
  return castNode(AggState, fcinfo->context)->grp_firstTuple && !call->aggfilter &&
         (IsA(name, Const) || IsA(name, Param));
}

static void close_builder(void* argument) {
  GroupBuild* const build = argument;
  sql_build_close(build->builder);
  build->builder = NULL;
}

/// A question gets a value of another type as `value::text`, so a build must use the same cast. The
/// type's output function may differ: it writes an inet without its mask, and pads a char(n).
static ExprState* cast_to_text(Oid type) {
  CaseTestExpr* const value = makeNode(CaseTestExpr);
  value->typeId = type;
  value->typeMod = -1;
  value->collation = get_typcollation(type);
  Node* const cast = coerce_to_target_type(NULL, (Node*)value, type, TEXTOID, -1, COERCION_EXPLICIT,
                                           COERCE_EXPLICIT_CAST, -1);
  assign_expr_collations(NULL, cast);
  return ExecInitExpr((Expr*)cast, NULL);
}

/// The text of an argument. Its `data` is a null pointer for NULL and for an omitted argument.
static reach_text text_in(FunctionCallInfo fcinfo, const GroupBuild* build, int argument) {
  if (argument >= PG_NARGS() || PG_ARGISNULL(argument)) return (reach_text){0};
  build->cast_context->caseValue_datum = PG_GETARG_DATUM(argument);
  build->cast_context->caseValue_isNull = false;
  bool is_null = false;
  const Datum value = ExecEvalExpr(build->casts[argument], build->cast_context, &is_null);
  return is_null ? (reach_text){0} : to_utf8(bytes_of(DatumGetTextPP(value)));
}

/// The right to build does not include the right to write elsewhere, or to exceed a server setting.
static void require_allowed(reach_text options, uint64 default_memory) {
  struct sql_build_resources wanted;
  require_ok(sql_build_resources_of(options, &wanted));
  // The server's signal handlers expect a process with one thread.
  if (wanted.threads > 1) {
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("a build in PostgreSQL runs on one thread"), errhint("Leave out threads."));
  }
  if (wanted.has_tmp_dir && !superuser()) {
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("only a superuser may give reach_build a tmp_dir"));
  }
  if (wanted.memory > default_memory && !superuser()) {
    ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errmsg("only a superuser may give reach_build more memory than maintenance_work_mem"));
  }
}

/// The build ends, and leaves nothing behind, when the server frees the aggregate's memory.
static GroupBuild* start_build(FunctionCallInfo fcinfo, MemoryContext memory) {
  PreventCommandIfReadOnly("reach_build()");
  MemoryContext callers = MemoryContextSwitchTo(memory);
  GroupBuild* const build = palloc0(sizeof *build);
  build->name = PG_GETARG_TEXT_P_COPY(index_argument);
  build->path = path_of_index(text_to_cstring(build->name));
  build->cast_context = CreateStandaloneExprContext();
  for (int i = from_argument; i < PG_NARGS(); ++i) {
    build->casts[i] = cast_to_text(get_fn_expr_argtype(fcinfo->flinfo, i));
  }
  build->closer = (MemoryContextCallback){.func = close_builder, .arg = build};
  MemoryContextRegisterResetCallback(memory, &build->closer);
  MemoryContextSwitchTo(callers);

  claim_path(castNode(AggState, fcinfo->context), build->path);
  const reach_text options = text_in(fcinfo, build, options_argument);
  const uint64 default_memory = (uint64)Max(maintenance_work_mem, least_memory_kib) * 1024;
  require_allowed(options, default_memory);
  require_ok(
      sql_build_start(build->path, options, default_memory, check_for_cancel, &build->builder));
  return build;
}

PG_FUNCTION_INFO_V1(reach_sql_build_step);
Datum reach_sql_build_step(PG_FUNCTION_ARGS) {
  MemoryContext memory = NULL;
  if (AggCheckCallContext(fcinfo, &memory) != AGG_CONTEXT_AGGREGATE) {
    elog(ERROR, "only reach_build may call this");
  }
  if (PG_NARGS() <= to_argument || PG_NARGS() > options_argument + 1) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
            errmsg("reach_build takes an index, the two ends of an edge, and perhaps a relation "
                   "and options"));
  }
  if (PG_ARGISNULL(index_argument) || (PG_ARGISNULL(from_argument) && PG_ARGISNULL(to_argument))) {
    fcinfo->isnull = PG_ARGISNULL(0);
    return PG_GETARG_DATUM(0);
  }
  GroupBuild* const build =
      PG_ARGISNULL(0) ? start_build(fcinfo, memory) : (GroupBuild*)PG_GETARG_POINTER(0);
  const text* const name = PG_GETARG_TEXT_PP(index_argument);
  if (!same_bytes(bytes_of(name), bytes_of(build->name))) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("the rows of one reach_build name both \"%s\" and \"%s\"",
                   text_to_cstring(build->name), text_to_cstring(name)),
            errhint("To build several indexes, group by their names."));
  }
  require_ok(sql_build_add(
      build->builder, text_in(fcinfo, build, from_argument), text_in(fcinfo, build, to_argument),
      text_in(fcinfo, build, relation_argument), text_in(fcinfo, build, options_argument)));
  PG_RETURN_POINTER(build);
}

// The function is strict, so over no rows it is not called, and the result is NULL.
PG_FUNCTION_INFO_V1(reach_sql_build_finish);
Datum reach_sql_build_finish(PG_FUNCTION_ARGS) {
  GroupBuild* const build = (GroupBuild*)PG_GETARG_POINTER(0);
  if (next_group_has_same_name(fcinfo)) refuse_second_build(build->path);
  int64_t edges = 0;
  require_ok(sql_build_finish(build->builder, &edges));
  close_builder(build);
  note_rebuilt(build->path);
  PG_RETURN_INT64(edges);
}
