// Decides which shortcuts a file gets: the smaller form of the closure if either is affordable, and
// a screen if what would answer in its place is too large for the cache.
#include "methods/hybrid/shortcuts_writer.hpp"

#include <algorithm>
#include <limits>

#include "methods/hybrid/matrix_writer.hpp"
#include "methods/hybrid/pair_table_writer.hpp"
#include "methods/hybrid/screen_writer.hpp"

namespace reach::hybrid {
namespace {

/// From here on, the cells take no more room than the classes.
constexpr std::uint64_t vertices_for_screen = format::hybrid::classes * format::hybrid::classes;

/// Twice tier 2, and for a small graph what no user would miss.
std::uint64_t closure_allowance(std::uint64_t vertices) {
  return (std::uint64_t{16} << 20U) + 2 * sizeof(ComponentRecord) * vertices;
}

/// Shortcuts speed queries most for their size, so they may have all that a bare search leaves.
std::uint64_t room(const Job& job) {
  const std::uint64_t taken = job.file.size() + notes_bytes +
                              2 * rows_bytes<Component>(job.dag.components, job.dag.edges());
  return std::max(job.max_size.value_or(std::numeric_limits<std::uint64_t>::max()), taken) - taken;
}

void write_smaller_closure(const Job& job, const Survey& outlooks, std::uint64_t most) {
  const std::uint64_t table = estimate_pair_table(job.dag, outlooks);
  if (write_matrix(job.workspace, job.dag, job.file, std::min(most, table))) return;
  if (table <= most && write_pair_table(job.workspace, job.dag, job.file, most)) return;
  // The estimate counts components, and can be far too low where they are large.
  if (table < most) write_matrix(job.workspace, job.dag, job.file, most);
}

}  // namespace

void write_shortcuts(const Job& job, const Survey& outlooks, const Records& records) {
  const std::uint64_t vertices = job.dag.component_of.size();
  const std::string_view screen = job.settings.word("screen");
  if ((screen == "auto" ? vertices >= vertices_for_screen : screen == "yes") &&
      screen_bytes(vertices) <= room(job)) {
    write_screen(job.workspace, job.dag, outlooks, records, job.file);
  }

  const std::string_view closure = job.settings.word("closure");
  const std::uint64_t most = std::min(room(job), closure_allowance(vertices));
  if (closure == "matrix") write_matrix(job.workspace, job.dag, job.file, most);
  if (closure == "table") write_pair_table(job.workspace, job.dag, job.file, most);
  if (closure == "auto" && !job.lean) write_smaller_closure(job, outlooks, most);
}

}  // namespace reach::hybrid
