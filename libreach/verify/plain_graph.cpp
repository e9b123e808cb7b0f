#include "verify/plain_graph.hpp"

#include "base/fail.hpp"
#include "external/allowance.hpp"

namespace reach {
namespace {

std::size_t words_for(const Workspace& workspace, std::uint64_t vertices) {
  const std::size_t words = vertices / 64 + 1;
  const std::size_t bytes = words * sizeof(std::uint64_t);
  if (bytes > workspace.spare() / 2) {
    fail(Error::Kind::memory, "a search needs a bit of memory for each of ", vertices,
         " vertices; pass ", memory_flag_for(3 * bytes));
  }
  return words;
}

/// Writes the start of each row and then the items to a scratch file, and maps the file.
Mapping spill_rows(Workspace& workspace, const RowStreams<Vertex>& rows,
                   const std::filesystem::path& folder) {
  const File file = File::unnamed(folder, "scratch space");
  std::uint64_t size = 0;
  const auto append = [&](auto records) {
    while (!records.empty()) {
      const auto bytes = std::as_bytes(records.take_block());
      file.write_at(size, bytes);
      size += bytes.size();
    }
  };
  Writer<std::uint64_t> starts(workspace);
  std::uint64_t start = 0;
  starts.push(start);
  rows.lengths.read().for_each([&](std::uint32_t length) { starts.push(start += length); });
  append(starts.finish().read());
  append(rows.items.read());
  return {file, size};
}

}  // namespace

VertexBits::VertexBits(Workspace& workspace, std::uint64_t vertices)
    : words_(workspace.budget, words_for(workspace, vertices)) {}

PlainGraph::PlainGraph(Workspace& workspace, const RowStreams<Vertex>& rows,
                       const std::filesystem::path& folder)
    : workspace_(workspace),
      mapping_(spill_rows(workspace, rows, folder)),
      starts_(reinterpret_cast<const std::uint64_t*>(mapping_.bytes().data())),
      items_(reinterpret_cast<const Vertex*>(starts_ + rows.lengths.size() + 1)),
      stack_(workspace.budget, workspace.blocks.block_bytes() / sizeof(Vertex) * 2) {}

void PlainGraph::spill() {
  height_ /= 2;
  Writer<Vertex> top(workspace_);
  top.append({stack_.begin() + height_, stack_.end()});
  spilled_.push_back(top.finish());
}

bool PlainGraph::reload() {
  if (spilled_.empty()) return false;
  height_ = spilled_.back().read().take(stack_);
  spilled_.pop_back();
  return true;
}

}  // namespace reach
