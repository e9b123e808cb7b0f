// Decides which shortcuts a file gets: the smaller form of the closure if either is affordable, and
// a screen if what would answer in its place is too large for the cache.
#include "methods/hybrid/building/shortcuts_writer.hpp"

#include <algorithm>

#include "methods/hybrid/building/matrix_writer.hpp"
#include "methods/hybrid/building/pair_table_writer.hpp"
#include "methods/hybrid/building/screen_writer.hpp"

namespace reach::hybrid {
namespace {

/// From here on, the cells take no more room than the classes.
constexpr std::uint64_t vertices_for_screen = format::hybrid::classes * format::hybrid::classes;

/// Twice tier 2, and for a small graph what no user would miss.
std::uint64_t closure_allowance(std::uint64_t vertices) {
  return (std::uint64_t{16} << 20U) + 2 * sizeof(ComponentRecord) * vertices;
}

void write_smaller_closure(const Job& job, const Survey& outlooks, std::uint64_t most) {
  const std::uint64_t table = estimate_pair_table(job.dag, outlooks);
  if (write_matrix(job.workspace, job.dag, job.file, std::min(most, table))) return;
  if (table <= most && write_pair_table(job.workspace, job.dag, job.file, most)) return;
  // The estimate counts components, and can be far too low where they are large.
  if (table < most) write_matrix(job.workspace, job.dag, job.file, most);
}

}  // namespace

void write_shortcuts(const Job& job, const Survey& outlooks, const Records& records,
                     std::uint64_t limit) {
  const auto room = [&] { return limit - job.file.size(); };
  const std::uint64_t vertices = job.dag.component_of.size();
  const std::string_view screen = job.settings.word("screen");
  if (screen == "auto" ? vertices >= vertices_for_screen : screen == "yes") {
    if (screen_bytes(vertices) <= room()) {
      write_screen(job.workspace, job.dag, outlooks, records, job.file);
    } else {
      job.notes.emplace_back("left out for size: the screen");
    }
  }

  const std::string_view closure = job.settings.word("closure");
  if (closure == "auto") {
    if (!job.lean)
      write_smaller_closure(job, outlooks, std::min(room(), closure_allowance(vertices)));
  } else if (closure != "none") {
    const auto write = closure == "matrix" ? write_matrix : write_pair_table;
    if (!write(job.workspace, job.dag, job.file, room())) {
      job.notes.push_back(concat("left out: the closure ", closure,
                                 ", which would take too much memory, room or time"));
    }
  }
}

}  // namespace reach::hybrid
