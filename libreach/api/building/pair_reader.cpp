#include "reach/pairs.hpp"

#include <exception>

#include "external/allowance.hpp"
#include "input/bytes/compression.hpp"
#include "input/table/row_reader.hpp"
#include "input/unsupported.hpp"

namespace reach {

using input::RowKind;
using input::Text;

struct PairReader::State {
  /// Enough for batches to run at full speed, and few enough to stay in the cache.
  static constexpr std::size_t batch = 2048;

  State(Index known, const std::filesystem::path& path, InputOptions given)
      : index(std::move(known)),
        options(std::move(given)),
        file(budget, path, options.encoding),
        reporter(file, options),
        bytes(input::open_file(file, nullptr)) {}

  /// Does the first read, which may block and so does not belong in the constructor.
  void start() {
    input::BufferedSource unpacked = input::decompressed(file, std::move(bytes));
    input::refuse_unsupported_bytes(file, unpacked);
    text.emplace(file, std::move(unpacked), Text::Buffering::lines);
    text->forbid_zero_bytes();
    input::refuse_unsupported_text(file, text->lines());
    layout = input::find_pair_layout(
        *text, options, [&](std::string_view name) { return index.find(name).has_value(); },
        [&](std::string_view name) { return index.resolve(name).has_value(); }, reporter);
    if (options.reverse) {
      std::swap(layout.from, layout.to);
      reporter.describe("reversed");
    }
    rows.emplace(*text, layout, reporter);
  }

  /// Stops before a read of the file, which would invalidate the names of the rows so far.
  void read_rows() {
    if (!rows) start();
    while (pairs.empty() || (pairs.size() < batch && text->has_line())) {
      const RowKind kind = rows->next();
      if (kind == RowKind::end) return;
      if (kind == RowKind::nothing) continue;
      PairRow& pair = pairs.emplace_back();
      pair.line = rows->line();
      if (kind == RowKind::bad) continue;
      pair.from_name = lasting(rows->from());
      pair.to_name = lasting(rows->to());
    }
  }

  /// A name that had quotes doubled in it is not in the text, and would not outlast its row.
  std::string_view lasting(std::string_view name) {
    return rows->has_copies() ? copies.emplace_back(name) : name;
  }

  void find_vertices() {
    names.resize(2 * pairs.size());
    vertices.resize(names.size());
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      names[2 * i] = pairs[i].from_name;
      names[2 * i + 1] = pairs[i].to_name;
    }
    index.resolve(names, vertices);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      pairs[i].from = vertices[2 * i];
      pairs[i].to = vertices[2 * i + 1];
    }
  }

  Index index;
  InputOptions options;
  Budget budget{budget_within(default_memory())};
  input::InputFile file;
  input::Reporter reporter;
  input::BufferedSource bytes;
  std::optional<Text> text;
  input::Layout layout;
  std::optional<input::RowReader> rows;
  std::exception_ptr failure;

  std::vector<PairRow> pairs;
  std::deque<std::string> copies;
  std::vector<std::string_view> names;
  std::vector<std::optional<Vertex>> vertices;
};

PairReader::PairReader(Index index, const std::filesystem::path& path,
                       const InputOptions& options) {
  if (!options.format.empty() || !options.where.empty() || options.undirected) {
    fail(Error::Kind::argument, "format, where and undirected do not apply to a file of pairs");
  }
  if (options.split || !options.null.empty() || options.names) {
    fail(Error::Kind::argument, "split, null and names do not apply to a file of pairs");
  }
  state_ = std::make_unique<State>(std::move(index), path, options);
}

PairReader::PairReader(PairReader&&) noexcept = default;
PairReader& PairReader::operator=(PairReader&&) noexcept = default;
PairReader::~PairReader() = default;

std::span<const PairRow> PairReader::next() {
  State& state = *state_;
  if (state.failure) std::rethrow_exception(state.failure);
  state.pairs.clear();
  state.copies.clear();
  try {
    state.read_rows();
  } catch (...) {
    state.failure = std::current_exception();
    if (state.pairs.empty()) throw;
  }
  state.find_vertices();
  return state.pairs;
}

InputReport PairReader::report() const {
  return state_->reporter.findings("edgelist", "pairs").report;
}

}  // namespace reach
