// The limits on names that come from a caller's code.
#pragma once

#include <string_view>

#include "base/fail.hpp"
#include "format/names.hpp"

namespace reach {

inline std::string_view checked_name(std::string_view name) {
  if (name.empty() || name.size() > format::max_name_bytes) {
    fail(Error::Kind::argument, "a vertex name must have from 1 to ", format::max_name_bytes,
         " bytes, not ", name.size());
  }
  return name;
}

inline std::string_view checked_relation(std::string_view relation) {
  if (relation.size() > format::max_name_bytes) {
    fail(Error::Kind::argument, "a relation may have up to ", format::max_name_bytes,
         " bytes, not ", relation.size());
  }
  return relation;
}

}  // namespace reach
