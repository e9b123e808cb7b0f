#pragma once

#include "input/formats/format.hpp"
#include "input/table/warnings.hpp"

namespace reach::input {

/// How far a file that was not taken for METIS could be read as that.
MetisFit metis_fit(const FileHead& head);

}  // namespace reach::input
