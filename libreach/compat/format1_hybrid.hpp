// Only files of format 1 need this folder. Nothing writes what it reads.
#pragma once

#include <memory>

#include "methods/answerer.hpp"

namespace reach::format1 {

std::unique_ptr<Answerer> open_hybrid(IndexFile& file);

}  // namespace reach::format1
