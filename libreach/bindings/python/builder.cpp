#include "reach/builder.hpp"

#include <pybind11/stl.h>

#include <array>
#include <charconv>

#include "api/building/parts.hpp"
#include "column.hpp"
#include "interrupts.hpp"
#include "module.hpp"

namespace reach::python {
namespace {

constexpr std::size_t piece_rows = 4096;

/// An option that is not given keeps its default.
template <class T>
void read(const py::kwargs& given, const char* name, T& option) {
  if (given.contains(name)) option = given[name].cast<T>();
}

void read(const py::kwargs& given, const char* name, std::filesystem::path& option) {
  option = given[name].cast<std::string>();
}

void read(const py::kwargs& given, const char* name, std::optional<InputOptions::Names>& option) {
  using enum InputOptions::Names;
  std::optional<std::string> word;
  read(given, name, word);
  if (word) option = word == "ids" ? ids : labels;
}

/// Holds no reference, so that the builder may copy and drop it without the GIL.
ProgressHandler handler_for(py::handle callback) {
  if (callback.is_none()) return Interrupts();
  return [callback](const Progress& progress) {
    const py::gil_scoped_acquire gil;
    Interrupts::check();
    callback(progress.stage, progress.scan, progress.done, progress.total, progress.unit);
  };
}

BuildOptions build_options(const py::kwargs& given) {
  BuildOptions options;
  read(given, "memory", options.memory);
  read(given, "tmp_dir", options.tmp_dir);
  read(given, "threads", options.threads);
  read(given, "lean", options.lean);
  read(given, "max_size", options.max_size);
  read(given, "method", options.method);
  read(given, "method_options", options.method_options);
  read(given, "via", options.via);
  options.on_progress = handler_for(given["on_progress"]);
  return options;
}

InputOptions input_options(const py::kwargs& given) {
  InputOptions options;
  read(given, "format", options.format);
  read(given, "columns", options.columns);
  read(given, "header", options.header);
  read(given, "delimiter", options.delimiter);
  read(given, "where", options.where);
  read(given, "reverse", options.reverse);
  read(given, "undirected", options.undirected);
  read(given, "skip_bad_lines", options.skip_bad_lines);
  read(given, "comments", options.comments);
  read(given, "quotes", options.quotes);
  read(given, "split", options.split);
  read(given, "null", options.null);
  read(given, "names", options.names);
  read(given, "strict", options.strict);
  read(given, "relation", options.relation);
  return options;
}

/// The names in a piece of a column, with room for the digits of those that are integers.
class Names {
 public:
  std::span<const std::string_view> of(const Column& column, const Rows& rows) {
    if (column.has_names()) return {column.names(rows.first), rows.count};
    digits_.resize(rows.count);
    names_.resize(rows.count);
    column.visit(rows.first, [&](auto ids) {
      if constexpr (!std::is_pointer_v<decltype(ids)>) {
        for (std::size_t i = 0; i < rows.count; ++i) {
          auto& room = digits_[i];
          names_[i] = {room.begin(), std::to_chars(room.begin(), room.end(), ids[i]).ptr};
        }
      }
    });
    return names_;
  }

 private:
  std::vector<std::array<char, 20>> digits_;
  std::vector<std::string_view> names_;
};

/// False unless all ends are integers that the library takes as such.
bool read_ids(const Rows& rows, std::vector<IdEdge>& edges) {
  bool are_ids = false;
  rows.visit([&](auto from, auto to) {
    if constexpr (!std::is_pointer_v<decltype(from)> && !std::is_pointer_v<decltype(to)>) {
      are_ids = true;
      edges.resize(rows.count);
      for (std::size_t i = 0; i < rows.count; ++i) {
        are_ids &= is_id(from[i]) && is_id(to[i]);
        edges[i] = {std::uint64_t(from[i]), std::uint64_t(to[i])};
      }
    }
  });
  return are_ids;
}

/// Takes the sources, the targets and perhaps the relations. Calls `take` without the GIL.
void for_each_batch(const py::sequence& given, const std::function<void(const EdgeBatch&)>& take) {
  std::vector<Column> columns;
  columns.emplace_back(given[0]);
  columns.emplace_back(given[1]);
  if (given.size() > 2) columns.emplace_back(given[2], Column::Of::relations);
  std::vector<IdEdge> ids;
  std::vector<NameEdge> edges;
  std::array<Names, 2> ends;
  for_each_piece(columns, piece_rows, [&](const Rows& rows) {
    std::span<const std::string_view> relations;
    if (columns.size() > 2) relations = {columns[2].names(rows.first), rows.count};
    if (relations.empty() && read_ids(rows, ids)) return take({ids, {}, {}});
    const auto from = ends[0].of(columns[0], rows);
    const auto to = ends[1].of(columns[1], rows);
    edges.resize(rows.count);
    for (std::size_t i = 0; i < rows.count; ++i) edges[i] = {from[i], to[i]};
    take({{}, edges, relations});
  });
}

py::bytes make_part(const py::iterable& pieces, std::uint64_t memory, const std::string& tmp_dir) {
  PartBuilder part(memory, tmp_dir);
  for (const py::handle columns : pieces) {
    for_each_batch(columns.cast<py::sequence>(), [&](const EdgeBatch& batch) { part.add(batch); });
  }
  return without_gil([&] { return part.finish(); });
}

class Build {
 public:
  Build(const std::string& path, const py::kwargs& options)
      : callback_(options["on_progress"]), builder_(path, build_options(options)) {}

  void add_file(const std::string& path, const py::kwargs& given) {
    const InputOptions options = input_options(given);
    const py::gil_scoped_release released;
    builder_.add_file(path, options);
  }

  void exclude_file(const std::string& path, const py::kwargs& given) {
    const InputOptions options = input_options(given);
    const py::gil_scoped_release released;
    builder_.exclude_file(path, options);
  }

  void add_edges(const py::sequence& columns) {
    for_each_batch(columns, [&](const EdgeBatch& batch) { PartBuilder::add(builder_, batch); });
  }

  void exclude_edges(const py::sequence& columns) {
    for_each_batch(columns, [&](const EdgeBatch& batch) { PartBuilder::exclude(builder_, batch); });
  }

  void expect_parts(std::uint64_t count, bool undirected) {
    PartBuilder::announce(builder_, count, undirected);
  }

  std::uint64_t add_part(const py::bytes& part) {
    const std::string_view packed(part);
    return without_gil([&] { return PartBuilder::deliver(builder_, packed); });
  }

  void add_vertices(py::handle vertices) {
    Column column(vertices);
    Names names;
    for_each_piece({&column, 1}, piece_rows, [&](const Rows& rows) {
      for (const std::string_view name : names.of(column, rows)) builder_.add_vertex(name);
    });
  }

  /// Returns the index's checksum, and the warnings about the files and the graph.
  py::tuple finish() {
    const BuildSummary summary = without_gil([this] { return builder_.finish(); });
    py::list warnings;
    for (const InputReport& input : summary.inputs) {
      for (const std::string& warning : input.warnings) warnings.append(decoded(warning));
    }
    for (const std::string& warning : summary.warnings) warnings.append(decoded(warning));
    return py::make_tuple(summary.index.checksum, warnings);
  }

  /// Gives back the memory and the scratch space now: a traceback may keep this object for long.
  void abandon() { const Builder dropped = std::move(builder_); }

 private:
  py::object callback_;
  Builder builder_;
};

}  // namespace

void bind_builder(py::module_& module) {
  module.def("make_part", make_part);
  py::class_<Build>(module, "Builder")
      .def(py::init<const std::string&, const py::kwargs&>())
      .def("add_file", &Build::add_file)
      .def("exclude_file", &Build::exclude_file)
      .def("add_edges", &Build::add_edges)
      .def("exclude_edges", &Build::exclude_edges)
      .def("expect_parts", &Build::expect_parts)
      .def("add_part", &Build::add_part)
      .def("add_vertices", &Build::add_vertices)
      .def("finish", &Build::finish)
      .def("abandon", &Build::abandon);
}

}  // namespace reach::python
