/* A value as the bindings hand it over. It is C, for PostgreSQL's extension. */
#pragma once

#include "reach/reach.h"

enum { sql_most_arguments = 5 };

/** A boolean is the integer 0 or 1. */
enum sql_kind { SQL_NULL, SQL_SIGNED, SQL_UNSIGNED, SQL_TEXT };

/** The member that the kind does not use is zero. Code that runs for each row constructs a value in
 * its place, since copying a new one stalls the processor for longer than a query takes. */
struct sql_value {
  enum sql_kind kind;
  uint64_t number;
  reach_text text;
};
