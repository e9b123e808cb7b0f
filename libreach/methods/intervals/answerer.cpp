// A query is one binary search for the end's position among the start's intervals.
#include "methods/interval_index.hpp"

namespace reach {

std::unique_ptr<Answerer> open_intervals(IndexFile& file) {
  return std::make_unique<labels::SlotAnswerer<labels::IntervalIndex>>(file);
}

}  // namespace reach
