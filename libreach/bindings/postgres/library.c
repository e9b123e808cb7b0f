// What passes between the server and the library: errors, cancels and names.
#include "extension.h"

#include <mb/pg_wchar.h>
#include <miscadmin.h>

static int sqlstate_of(reach_status status) {
  switch (status) {
    case REACH_ERROR_IO:
      return ERRCODE_IO_ERROR;
    case REACH_ERROR_NOT_INDEX:
      return ERRCODE_WRONG_OBJECT_TYPE;
    case REACH_ERROR_DAMAGED:
      return ERRCODE_DATA_CORRUPTED;
    case REACH_ERROR_UNSUPPORTED:
      return ERRCODE_FEATURE_NOT_SUPPORTED;
    case REACH_ERROR_MEMORY:
      return ERRCODE_OUT_OF_MEMORY;
    case REACH_UNKNOWN_VERTEX:
      return ERRCODE_UNDEFINED_OBJECT;
    case REACH_ERROR_ARGUMENT:
    case REACH_ERROR_INPUT:
      return ERRCODE_INVALID_PARAMETER_VALUE;
    case REACH_CANCELLED:
      return ERRCODE_QUERY_CANCELED;
    default:
      return ERRCODE_INTERNAL_ERROR;
  }
}

reach_text library_message(void) {
  const char* const raw = reach_error_message();
  return from_utf8((reach_text){raw, strlen(raw)});
}

void require_ok(reach_status status) {
  if (status == REACH_OK) return;
  // The server knows whether the cause was a user, a timeout or a shutdown.
  if (status == REACH_CANCELLED) CHECK_FOR_INTERRUPTS();
  const reach_text message = library_message();
  ereport(ERROR, errcode(sqlstate_of(status)), errmsg("%.*s", (int)message.length, message.data));
}

int check_for_cancel(void* context, const reach_progress* progress) {
  (void)context;
  (void)progress;
  return (QueryCancelPending || ProcDiePending) && INTERRUPTS_CAN_BE_PROCESSED();
}

const reach_options cancellable = {.size = sizeof(reach_options), .on_progress = check_for_cancel};

/// SQL_ASCII stands for any bytes.
static int encoding_of_names(void) {
  return GetDatabaseEncoding() == PG_SQL_ASCII ? PG_SQL_ASCII : PG_UTF8;
}

static reach_text converted(reach_text original, const char* result) {
  return result == original.data ? original : (reach_text){result, strlen(result)};
}

reach_text to_utf8(reach_text name) {
  return converted(name, pg_server_to_any(name.data, (int)name.length, encoding_of_names()));
}

// Raises an error for bytes that are no text.
reach_text from_utf8(reach_text name) {
  return converted(name, pg_any_to_server(name.data, (int)name.length, encoding_of_names()));
}

reach_text decimal(int64 id) {
  const char* const digits = psprintf(INT64_FORMAT, id);
  return (reach_text){digits, strlen(digits)};
}
