#pragma once

#include <cstddef>
#include <functional>

namespace reach {

/// Runs `task(i)` for each i below `count`, on at most `threads` threads, this one among them.
/// If the system refuses a thread, those that did start do all the work. When all have ended,
/// rethrows the exception of the lowest i that threw.
void parallel_for(unsigned threads, std::size_t count,
                  const std::function<void(std::size_t)>& task);

}  // namespace reach
