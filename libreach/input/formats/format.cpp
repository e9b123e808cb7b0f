#include "input/formats/format.hpp"

#include "format/file.hpp"

namespace reach::input {

void ReadContext::declare_vertices(std::uint64_t count) const {
  if (count > format::max_vertices) {
    file.refuse("it declares more than the ", format::max_vertices, " vertices an index holds");
  }
  // The streams of ids, components and their order, and the smallest index.
  constexpr std::uint64_t least_bytes_a_vertex = 24;
  const std::uint64_t needed = count * least_bytes_a_vertex;
  if (needed > workspace.budget.limit()) {
    const std::uint64_t free = workspace.blocks.scratch().free_bytes();
    if (needed - workspace.budget.limit() > free) {
      file.refuse("it declares ", count, " vertices, which need about ", format_size(needed),
                  " of disk, and ", format_size(free),
                  " are free; mend the count, or choose another disk with ", option("tmp_dir"));
    }
  }
  edges.add_vertices(1, count);
}

}  // namespace reach::input
