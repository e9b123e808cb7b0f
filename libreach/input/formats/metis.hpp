#pragma once

#include "input/formats/format.hpp"
#include "input/table/doubts.hpp"

namespace reach::input {

/// How far a file that was not taken for METIS could be read as that.
MetisFit metis_fit(const Head& head);

}  // namespace reach::input
