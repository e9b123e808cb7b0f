// Makes sure that a leader and its parallel workers use the same files.
//
// Each process opens an index for itself, and any process may be the first: the leader need not
// know the name, or even have loaded the module. So the first process notes the file's checksum in
// shared memory, under the leader's process number, and the other processes compare. A statement's
// notes stay until the next statement with that process number, which bounds their count.
#include "extension.h"

#include <access/parallel.h>
#include <access/xact.h>
#include <lib/dshash.h>
#include <storage/proc.h>
#include <storage/shmem.h>
#include <utils/memutils.h>

typedef struct Note {
  dsa_pointer next;
  uint64 checksum;
  char path[FLEXIBLE_ARRAY_MEMBER];
} Note;

typedef struct Statement {
  int leader;  ///< The key: the leader's process number.
  LocalTransactionId transaction;
  TimestampTz arrived;
  dsa_pointer notes;
} Statement;

/// Small enough for the server's spare shared memory, so the module need not be preloaded.
typedef struct Root {
  bool is_ready;
  int tranche;
  dsa_handle area;
  dshash_table_handle statements;
} Root;

static dsa_area* area;
static dshash_table* statements;

static void attach(void) {
  MemoryContext callers = MemoryContextSwitchTo(TopMemoryContext);
  LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
  bool found = false;
  Root* const root = ShmemInitStruct("reach", sizeof *root, &found);
  if (!found) *root = (Root){.tranche = LWLockNewTrancheId()};
  LWLockRegisterTranche(root->tranche, "reach");
  const dshash_parameters parameters = {
    .key_size = sizeof(int),
    .entry_size = sizeof(Statement),
    .compare_function = dshash_memcmp,
    .hash_function = dshash_memhash,
#if PG_VERSION_NUM >= 170000
    .copy_function = dshash_memcpy,
#endif
    .tranche_id = root->tranche
  };
  if (root->is_ready) {
    area = dsa_attach(root->area);
    statements = dshash_attach(area, &parameters, root->statements, NULL);
  } else {
    area = dsa_create(root->tranche);
    statements = dshash_create(area, &parameters, NULL);
    dsa_pin(area);
    *root =
        (Root){true, root->tranche, dsa_get_handle(area), dshash_get_hash_table_handle(statements)};
  }
  dsa_pin_mapping(area);
  LWLockRelease(AddinShmemInitLock);
  MemoryContextSwitchTo(callers);
}

static Note* note_at(dsa_pointer place) { return dsa_get_address(area, place); }

/// The link to the note for `path`, or else the link that ends the list.
static dsa_pointer* link_to(Statement* statement, const char* path) {
  dsa_pointer* link = &statement->notes;
  while (DsaPointerIsValid(*link) && strcmp(note_at(*link)->path, path) != 0) {
    link = &note_at(*link)->next;
  }
  return link;
}

static void remove_note(dsa_pointer* link) {
  const dsa_pointer place = *link;
  if (!DsaPointerIsValid(place)) return;
  *link = note_at(place)->next;
  dsa_free(area, place);
}

static void remove_notes(Statement* statement) {
  while (DsaPointerIsValid(statement->notes)) remove_note(&statement->notes);
}

static Statement* lock_statement(void) {
  if (!statements) attach();
  const PGPROC* const leader = IsParallelWorker() ? MyProc->lockGroupLeader : MyProc;
  const TimestampTz arrived = GetCurrentStatementStartTimestamp();
  const int number = (int)(leader - ProcGlobal->allProcs);
#if PG_VERSION_NUM >= 170000
  const LocalTransactionId transaction = leader->vxid.lxid;
#else
  const LocalTransactionId transaction = leader->lxid;
#endif
  bool found = false;
  Statement* const statement = dshash_find_or_insert(statements, &number, &found);
  if (!found || statement->transaction != transaction || statement->arrived != arrived) {
    if (found) remove_notes(statement);
    *statement = (Statement){number, transaction, arrived, InvalidDsaPointer};
  }
  return statement;
}

void agree_on_file(const char* path, uint64 checksum) {
  Statement* const statement = lock_statement();
  dsa_pointer* const link = link_to(statement, path);
  if (!DsaPointerIsValid(*link)) {
    const size_t bytes = strlen(path) + 1;
    const dsa_pointer place = dsa_allocate(area, sizeof(Note) + bytes);
    Note* const note = note_at(place);
    *note = (Note){InvalidDsaPointer, checksum};
    memcpy(note->path, path, bytes);
    *link = place;
  }
  const bool agrees = note_at(*link)->checksum == checksum;
  dshash_release_lock(statements, statement);
  if (agrees) return;
  ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
          errmsg("%s: was replaced during a parallel statement", path),
          errdetail("The leader and its workers found different files."),
          errhint("Run the statement again."));
}

void forget_agreement(const char* path) {
  Statement* const statement = lock_statement();
  if (path) {
    remove_note(link_to(statement, path));
  } else {
    remove_notes(statement);
  }
  dshash_release_lock(statements, statement);
}
