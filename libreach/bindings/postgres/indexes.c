// Which file a name stands for, and for how long.
//
// A connection keeps the newest file that it has opened for each name. A statement looks at the
// folder when it first uses a name, and then *holds* that file, for itself and for the functions
// that it calls. A portal holds the file too, since a cursor outlasts the statement that first
// fetches from the cursor. A nested portal, such as a function's loop, uses the outer portal's
// file.
//
// The server has no hook for the end of a statement, and may load the module during a statement.
// So a statement counts as over when the client's next message arrives, when its unnamed portal is
// dropped (which separates the statements of one message), or when its transaction ends.
#include "extension.h"

#include <unistd.h>

#include <access/xact.h>
#include <executor/executor.h>
#include <lib/ilist.h>
#include <tcop/pquery.h>
#include <utils/builtins.h>
#include <utils/memutils.h>
#include <utils/snapmgr.h>

typedef struct OpenIndex {
  dlist_node node;  ///< In `newest`, until its file is replaced.
  int users;        ///< The number of holds, plus one while in `newest`.
  MemoryContext memory;
  MemoryContextCallback closer;
  const char* folder;
  reach_text name;
  const char* path;
  bool is_private;
  bool is_verified;
  reach_index* whole;
  struct sql_index* cached;
} OpenIndex;

typedef struct Hold {
  dlist_node node;
  Portal holder;  ///< NULL for the statement.
  OpenIndex* index;
  CommandId rebuilt_by;  ///< Later commands of the transaction ignore this hold.
} Hold;

typedef struct Watch {
  dlist_node node;
  Portal portal;
  MemoryContextCallback end;
} Watch;

static dlist_head newest = DLIST_STATIC_INIT(newest);
static dlist_head holds = DLIST_STATIC_INIT(holds);      // The oldest first.
static dlist_head watches = DLIST_STATIC_INIT(watches);  // Of running portals, the innermost first.
static bool may_have_agreed;
static ExecutorRun_hook_type next_run_hook;
static TimestampTz message_arrived;

static void close_handles(void* argument) {
  OpenIndex* const index = argument;
  sql_index_close(index->cached);
  reach_close(index->whole);
}

static OpenIndex* open_index(const char* name, const char* path) {
  // Until the index is open, its memory belongs to the caller, so an error closes the index.
  MemoryContext memory = AllocSetContextCreate(CurrentMemoryContext, "reach", ALLOCSET_SMALL_SIZES);
  OpenIndex* const index = MemoryContextAlloc(memory, sizeof *index);
  *index = (OpenIndex){.users = 1,
                       .memory = memory,
                       .closer = {.func = close_handles, .arg = index},
                       .folder = MemoryContextStrdup(memory, index_folder),
                       .name = {MemoryContextStrdup(memory, name), strlen(name)},
                       .path = MemoryContextStrdup(memory, path),
                       .is_private = use_private_copies,
                       .is_verified = use_private_copies || verify_on_opening};
  MemoryContextSetIdentifier(memory, index->name.data);
  MemoryContextRegisterResetCallback(memory, &index->closer);
  require_ok(reach_open(path, index->is_private ? REACH_OPEN_PRIVATE_COPY : 0, &index->whole));
  if (index->is_verified) require_ok(reach_verify_with(index->whole, &cancellable));
  require_ok(sql_index_open(index->whole, &index->cached));
  MemoryContextSetParent(memory, TopMemoryContext);
  dlist_push_head(&newest, &index->node);
  return index;
}

static void stop_using(OpenIndex* index) {
  if (--index->users == 0) MemoryContextDelete(index->memory);
}

static bool is_current(const OpenIndex* index) {
  if (index->is_private != use_private_copies) return false;
  if (verify_on_opening && !index->is_verified) return false;
  bool replaced = false;
  require_ok(reach_replaced(index->whole, &replaced));
  return !replaced && access(index->path, F_OK) == 0;
}

static OpenIndex* current_index(const text* name) {
  const char* const file = text_to_cstring(name);
  const char* const path = path_of_index(file);
  dlist_mutable_iter each;
  dlist_foreach_modify(each, &newest) {
    OpenIndex* const index = dlist_container(OpenIndex, node, each.cur);
    if (strcmp(index->path, path) != 0) continue;
    if (is_current(index)) return index;
    dlist_delete(&index->node);
    stop_using(index);
  }
  return open_index(file, path);
}

static void add_hold(Portal holder, OpenIndex* index) {
  Hold* const hold = MemoryContextAlloc(TopMemoryContext, sizeof *hold);
  *hold = (Hold){.holder = holder, .index = index, .rebuilt_by = InvalidCommandId};
  dlist_push_tail(&holds, &hold->node);
  ++index->users;
}

static void remove_hold(Hold* hold) {
  dlist_delete(&hold->node);
  stop_using(hold->index);
  pfree(hold);
}

static void remove_holds_of(Portal holder) {
  dlist_mutable_iter each;
  dlist_foreach_modify(each, &holds) {
    Hold* const hold = dlist_container(Hold, node, each.cur);
    if (hold->holder == holder) remove_hold(hold);
  }
}

/// A build becomes visible as a changed row does: to the commands that start after the build.
static bool is_outdated(const Hold* hold) {
  return hold->rebuilt_by != InvalidCommandId &&
         (!ActiveSnapshotSet() || hold->rebuilt_by < GetActiveSnapshot()->curcid);
}

/// A function may set a folder of its own, and so mean another file by the same name.
static bool is_named(const OpenIndex* index, reach_text name) {
  return same_bytes(index->name, name) && strcmp(index->folder, index_folder) == 0;
}

static OpenIndex* held_by(Portal holder, reach_text name) {
  dlist_iter each;
  dlist_foreach(each, &holds) {
    const Hold* const hold = dlist_container(Hold, node, each.cur);
    if (hold->holder == holder && is_named(hold->index, name) && !is_outdated(hold)) {
      return hold->index;
    }
  }
  return NULL;
}

static void on_portal_end(void* argument) {
  Watch* const watch = argument;
  dlist_delete(&watch->node);
  remove_holds_of(watch->portal);
}

static void on_unnamed_portal_end(void* watch) {
  on_portal_end(watch);
  remove_holds_of(NULL);
  if (may_have_agreed && IsTransactionState()) forget_agreement(NULL);
  may_have_agreed = false;
}

static void on_transaction_event(XactEvent event, void* argument) {
  (void)argument;
  if (event == XACT_EVENT_COMMIT || event == XACT_EVENT_ABORT || event == XACT_EVENT_PREPARE) {
    while (!dlist_is_empty(&holds)) remove_hold(dlist_head_element(Hold, node, &holds));
  }
}

static bool is_running(Portal portal) { return portal && portal->status == PORTAL_ACTIVE; }

static Watch* watch_portal(Portal portal) {
  dlist_iter each;
  dlist_foreach(each, &watches) {
    Watch* const watch = dlist_container(Watch, node, each.cur);
    if (watch->portal == portal) return watch;
  }
  Watch* const watch = MemoryContextAlloc(portal->portalContext, sizeof *watch);
  *watch = (Watch){
      .portal = portal,
      .end = {.func = portal->name[0] ? on_portal_end : on_unnamed_portal_end, .arg = watch}};
  MemoryContextRegisterResetCallback(portal->portalContext, &watch->end);
  dlist_push_tail(&watches, &watch->node);
  return watch;
}

static void watch_by_name(const char* name) {
  Portal portal = GetPortalByName(name);
  if (is_running(portal)) watch_portal(portal);
}

static void enter_portal(void) {
  if (!ActivePortal) return;
  watch_by_name("");
  dlist_move_head(&watches, &watch_portal(ActivePortal)->node);
}

/// Workers may query an index that their leader never queries, and must use a running cursor's
/// file.
static void expect_workers(void) {
  may_have_agreed = true;
  dlist_iter each;
  dlist_foreach(each, &holds) {
    const Hold* const hold = dlist_container(Hold, node, each.cur);
    if (is_running(hold->holder) && hold->holder->name[0] && !is_outdated(hold)) {
      agree_on_file(hold->index->path, reach_checksum(hold->index->whole));
    }
  }
}

#if PG_VERSION_NUM >= 180000
#define BEFORE_18(...)
#else
#define BEFORE_18(...) __VA_ARGS__
#endif

static void on_run(QueryDesc* query, ScanDirection direction, uint64 count BEFORE_18(, bool once)) {
  enter_portal();
  if (query->plannedstmt->parallelModeNeeded) expect_workers();
  (next_run_hook ? next_run_hook : standard_ExecutorRun)(query, direction, count BEFORE_18(, once));
}

void watch_statements(void) {
  RegisterXactCallback(on_transaction_event, NULL);
  next_run_hook = ExecutorRun_hook;
  ExecutorRun_hook = on_run;
  if (!ActivePortal) return;
  // Some portals run already. The server has no list of portals, but their memory has their names.
  for (MemoryContext memory = ActivePortal->portalContext->parent->firstchild; memory;
       memory = memory->nextchild) {
    if (memory->ident) watch_by_name(memory->ident);
  }
}

static OpenIndex* statements_index(const text* name) {
  OpenIndex* index = held_by(NULL, bytes_of(name));
  if (index) return index;
  index = current_index(name);
  may_have_agreed = true;
  agree_on_file(index->path, reach_checksum(index->whole));
  add_hold(NULL, index);
  return index;
}

/// The index that the running portals from `node` outwards hold, or else the statement's index.
/// Each of these portals that had no hold gets one.
static OpenIndex* inherited_index(dlist_node* node, const text* name) {
  for (; node != &watches.head; node = node->next) {
    Portal portal = dlist_container(Watch, node, node)->portal;
    if (!is_running(portal)) continue;
    OpenIndex* index = held_by(portal, bytes_of(name));
    if (!index) {
      index = inherited_index(node->next, name);
      add_hold(portal, index);
    }
    return index;
  }
  return statements_index(name);
}

const struct sql_index* index_for_statement(const text* name) {
  const TimestampTz arrived = GetCurrentStatementStartTimestamp();
  if (arrived != message_arrived) {
    remove_holds_of(NULL);
    message_arrived = arrived;
  }
  OpenIndex* index = held_by(ActivePortal, bytes_of(name));
  if (!index) {
    enter_portal();
    index = inherited_index(watches.head.next, name);
  }
  return index->cached;
}

void note_rebuilt(const char* path) {
  const CommandId command = GetCurrentCommandId(true);
  dlist_iter each;
  dlist_foreach(each, &holds) {
    Hold* const hold = dlist_container(Hold, node, each.cur);
    if (strcmp(hold->index->path, path) == 0) hold->rebuilt_by = Min(hold->rebuilt_by, command);
  }
  forget_agreement(path);
}
