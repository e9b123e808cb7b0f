#pragma once

#include "input/formats/format.hpp"
#include "input/table/warnings.hpp"

namespace reach::input {

/// How well a file that was not recognised as METIS would read as METIS.
MetisFit metis_fit(const FileHead& head);

}  // namespace reach::input
