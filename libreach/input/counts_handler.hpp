#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace reach {

/// Hears what the header of a file declares, before the edges are read.
using CountsHandler =
    std::function<void(std::uint64_t vertices, std::optional<std::uint64_t> edges)>;

}  // namespace reach
