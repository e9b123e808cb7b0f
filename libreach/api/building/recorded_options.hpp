// The options that an index was built with, for an upgrade or a fold.
#pragma once

#include "reach/builder.hpp"
#include "reach/index.hpp"

namespace reach {

/// The Info of a plain index, or of a layer's base. Takes no pass over the graph.
Info plain_info(const Index& index);

/// The memory is left out if it exceeds this machine's default.
BuildOptions recorded_options(const Info& index);

/// Gives a fold the method and the labelled sets of the base, unless `options` has its own.
void inherit_from_base(const Info& base, BuildOptions& options);

}  // namespace reach
