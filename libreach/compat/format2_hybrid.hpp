#pragma once

#include <memory>

#include "methods/answerer.hpp"

namespace reach::format2 {

/// As `reach::open_method`, but also for the residual graph that release 1.1.0 wrote.
std::unique_ptr<Answerer> open_method(IndexFile& file);

}  // namespace reach::format2
