// The fastest kind of plain row: one that starts with two integers, which need never be text.
#pragma once

#include <span>
#include <string_view>

#include "input/edge_sink.hpp"
#include "input/table/layout.hpp"
#include "input/table/run.hpp"

namespace reach::input {

/// Whether any row of the layout could be one.
bool suits_integer_rows(const Layout& layout);

/// Parses the integer rows that `lines` start with, as far as `edges` has room.
Run parse_integer_rows(std::string_view lines, const Layout& layout, std::span<IdEdge> edges);

}  // namespace reach::input
