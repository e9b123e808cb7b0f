#include <pybind11/stl.h>

#include "api/building/option_table.hpp"
#include "file_rows.hpp"
#include "module.hpp"
#include "reach/update.hpp"

namespace reach::python {
namespace {

using NameColumns = std::vector<const NameColumn*>;

/// For each option of the library's table, the texts of each time that it is given.
using OptionTexts = std::map<std::string, std::vector<std::vector<std::string>>>;

constexpr unsigned all_groups = OptionGroups::build | OptionGroups::input | OptionGroups::tables;

/// Holds no reference, so that the builder may copy and drop the handler without the GIL.
ProgressHandler handler_for(py::handle callback) {
  if (callback.is_none()) return Interrupts();
  return [callback](const Progress& progress) {
    const py::gil_scoped_acquire gil;
    Interrupts::check();
    callback(progress.stage, progress.scan, progress.done, progress.total, progress.unit);
  };
}

OptionValues option_values(const OptionTexts& options, unsigned groups = OptionGroups::input) {
  OptionValues values;
  for (const auto& [name, uses] : options) {
    for (const auto& texts : uses) set_option(values, {name, texts}, groups);
  }
  return values;
}

BuildOptions build_options(const OptionTexts& options,
                           const std::map<std::string, std::string>& method_options,
                           py::handle callback) {
  BuildOptions build = option_values(options, all_groups).build;
  build.method_options = method_options;
  build.on_progress = handler_for(callback);
  return build;
}

py::list warnings_of(const auto& summary) {
  py::list warnings;
  for (const InputReport& input : summary.inputs) warnings += decoded_all(input.warnings);
  return warnings + decoded_all(summary.warnings);
}

/// Reads every row as an edge. A null is an error in an end, and no relation in the third column.
void read_edges(ColumnCursor& cursor, PieceEdges& edges) {
  if (cursor.columns() == 2 && edges.read_ids(cursor)) return;
  const auto from = cursor.names(0);
  const auto to = cursor.names(1);
  edges.names.resize(cursor.rows());
  for (std::size_t i = 0; i < cursor.rows(); ++i) {
    if (is_null(from[i]) || is_null(to[i])) refuse_null();
    edges.names[i] = {from[i], to[i]};
  }
  if (cursor.columns() == 2) return;
  const auto relations = cursor.names(2);
  edges.relations.assign(relations.begin(), relations.end());
}

/// Takes files and columns for a build or an update. Its methods are called without the GIL.
class EdgeTaker {
 public:
  explicit EdgeTaker(InputOptions options) : options_(std::move(options)) {}
  virtual ~EdgeTaker() = default;

  /// From now on, edges are left out of the index instead of added, and vertices are ignored.
  void start_excluding() { excludes_ = true; }

  /// Of the options, only `strict` applies to a file that is taken `as_it_is`. `reports` are those
  /// of workers.
  void add_file(const std::string& path, bool as_it_is,
                const std::vector<input::RangeReport>& reports) {
    InputOptions options = as_it_is ? InputOptions() : options_;
    options.strict = options_.strict;
    take_file(path, options, reports);
  }

  /// With `rules`, the columns are a batch of a file's rows.
  void add_edges(const NameColumns& columns, FileRowRules* rules) {
    for (ColumnCursor cursor(columns); cursor.next();) {
      PieceEdges edges;
      rules == nullptr ? read_edges(cursor, edges) : rules->read(cursor, edges);
      add_names(edges.lone_vertices);
      const EdgeBatch batch{edges.ids, edges.names, edges.relations};
      if (options_.undirected || !options_.reverse) take_edges(batch);
      if (!options_.undirected && !options_.reverse) continue;
      for (IdEdge& edge : edges.ids) std::swap(edge.from, edge.to);
      for (NameEdge& edge : edges.names) std::swap(edge.from, edge.to);
      take_edges(batch);
    }
  }

  void add_vertices(const NameColumn& column) {
    for (ColumnCursor cursor(std::array{&column}); cursor.next();) add_names(cursor.names(0));
  }

 protected:
  virtual void take_file(const std::string& path, const InputOptions& options,
                         std::span<const input::RangeReport> reports) = 0;
  virtual void take_edges(const EdgeBatch& batch) = 0;
  virtual void take_vertex(std::string_view name) = 0;

  InputOptions options_;
  bool excludes_ = false;

 private:
  void add_names(std::span<const std::string_view> names) {
    if (excludes_) return;
    for (const std::string_view name : names) is_null(name) ? refuse_null() : take_vertex(name);
  }
};

class PythonChanges final : public EdgeTaker {
 public:
  explicit PythonChanges(const OptionTexts& options) : EdgeTaker(option_values(options).input) {}

  /// Takes an Index, or the paths of an index and of the output. Returns the changed index, whether
  /// to fold it, and the warnings.
  template <class Base, class... Output>
  py::tuple apply(const Base& index, const Output&... output) {
    const UpdateResult result =
        without_gil([&] { return update(index, changes_, output..., {options_.strict}); });
    return py::make_tuple(result.index, result.should_fold, warnings_of(result));
  }

 private:
  void take_file(const std::string& path, const InputOptions& options,
                 std::span<const input::RangeReport> /*reports*/) override {
    excludes_ ? changes_.remove_file(path, options) : changes_.add_file(path, options);
  }

  void take_edges(const EdgeBatch& batch) override {
    const auto change = excludes_ ? &Changes::remove_edge : &Changes::add_edge;
    for (const auto [from, to] : batch.ids)
      (changes_.*change)(std::to_string(from), std::to_string(to), {});
    for (std::size_t i = 0; i < batch.names.size(); ++i) {
      const auto [from, to] = batch.names[i];
      (changes_.*change)(from, to, batch.relations.empty() ? "" : batch.relations[i]);
    }
  }

  void take_vertex(std::string_view name) override { changes_.add_vertex(name); }

  Changes changes_;
};

class PythonBuilder final : public EdgeTaker {
 public:
  PythonBuilder(const std::string& path, const OptionTexts& options,
                const std::map<std::string, std::string>& method_options, py::object callback)
      : EdgeTaker(option_values(options, all_groups).input),
        callback_(std::move(callback)),
        builder_(path, build_options(options, method_options, callback_)) {
    if (options_.strict) PartBuilder::make_strict(builder_);
  }

  /// The columns are vertices and their aliases. A null or an empty alias is none.
  void add_aliases(const NameColumns& columns, bool are_labels) {
    const auto add = are_labels ? &Builder::add_label : &Builder::add_alias;
    for (ColumnCursor cursor(columns); cursor.next();) {
      const auto vertices = cursor.names(0);
      const auto aliases = cursor.names(1);
      for (std::size_t i = 0; i < cursor.rows(); ++i) {
        if (is_null(vertices[i])) refuse_null();
        if (!aliases[i].empty()) (builder_.*add)(vertices[i], aliases[i]);
      }
    }
  }

  input::RangeReport add_range(const std::string& path, std::uint64_t first, std::uint64_t end) {
    return PartBuilder::add_range(builder_, path, options_, {first, end});
  }

  void expect_parts(std::uint64_t count, bool of_frame) {
    PartBuilder::announce(builder_, count, of_frame, of_frame && options_.undirected);
  }

  bool add_part(std::string_view part) { return PartBuilder::deliver(builder_, part); }

  std::vector<py::bytes> finish_parts(std::size_t count) {
    const auto parts = without_gil([&] { return PartBuilder::finish(builder_, count); });
    return {parts.begin(), parts.end()};
  }

  /// Returns the index's checksum, and the warnings about the files and the graph.
  py::tuple finish() {
    const BuildSummary summary = without_gil([this] { return builder_.finish(); });
    return py::make_tuple(summary.index.checksum, warnings_of(summary));
  }

  /// Frees the memory and the scratch space now: a traceback may keep this object for long.
  void close() { const Builder dropped = std::move(builder_); }

 private:
  void take_file(const std::string& path, const InputOptions& options,
                 std::span<const input::RangeReport> reports) override {
    excludes_ ? builder_.exclude_file(path, options)
              : PartBuilder::add_reported(builder_, path, options, reports);
  }

  void take_edges(const EdgeBatch& batch) override {
    excludes_ ? PartBuilder::exclude(builder_, batch) : PartBuilder::add(builder_, batch);
  }

  void take_vertex(std::string_view name) override { builder_.add_vertex(name); }

  py::object callback_;
  Builder builder_;
};

py::bytes make_part(const NameColumns& columns, const std::string& path,
                    const OptionTexts& options) {
  PythonBuilder builder(path, options, {}, py::none());
  without_gil([&] { builder.add_edges(columns, nullptr); });
  return builder.finish_parts(1)[0];
}

auto fields_of(input::RangeReport& report) {
  auto& [format, whole, cut, refused, delivered, lines, kept, dropped, rows] = report;
  return std::tie(format, whole, cut, refused, delivered, lines, kept, dropped, rows);
}

template <class... Fields>
void assign(std::tuple<Fields&...> fields, const py::tuple& values) {
  fields = values.cast<std::tuple<Fields...>>();
}

}  // namespace

void bind_builder(py::module_& module) {
  const py::call_guard<py::gil_scoped_release> no_gil;
  module.def("make_part", make_part);
  py::class_<EdgeTaker>(module, "EdgeTaker")
      .def("start_excluding", &EdgeTaker::start_excluding)
      .def("add_file", &EdgeTaker::add_file, no_gil)
      .def("add_edges", &EdgeTaker::add_edges, no_gil)
      .def("add_vertices", &EdgeTaker::add_vertices, no_gil);
  py::class_<PythonChanges, EdgeTaker>(module, "Changes")
      .def(py::init<const OptionTexts&>())
      .def("apply_in_memory", &PythonChanges::apply<Index>)
      .def("apply_to_file", &PythonChanges::apply<std::string, std::string>);
  py::class_<PythonBuilder, EdgeTaker>(module, "Builder")
      .def(py::init<const std::string&, const OptionTexts&,
                    const std::map<std::string, std::string>&, py::object>())
      .def("add_aliases", &PythonBuilder::add_aliases, no_gil)
      .def("add_range", &PythonBuilder::add_range, no_gil)
      .def("expect_parts", &PythonBuilder::expect_parts, no_gil)
      .def("add_part", &PythonBuilder::add_part, no_gil)
      .def("finish_parts", &PythonBuilder::finish_parts)
      .def("finish", &PythonBuilder::finish)
      .def("close", &PythonBuilder::close);
  const py::enum_<input::Delivered> delivered(module, "Delivered");
  py::class_<input::RangeReport>(module, "RangeReport")
      .def_readonly("is_whole_file", &input::RangeReport::is_whole_file)
      .def_readonly("is_cut", &input::RangeReport::is_cut)
      .def_readonly("is_refused", &input::RangeReport::is_refused)
      .def(py::pickle(
          [](input::RangeReport report) -> py::tuple { return py::cast(fields_of(report)); },
          [](const py::tuple& values) {
            input::RangeReport report;
            assign(fields_of(report), values);
            return report;
          }));
  py::class_<FileRowRules>(module, "FileRowRules")
      .def(py::init([](input::Cells labels, std::size_t edge_columns, const OptionTexts& options) {
        return FileRowRules(std::move(labels), edge_columns,
                            option_values(options, all_groups).input);
      }))
      .def("used_columns", &FileRowRules::used_columns)
      .def("usual_values", &FileRowRules::usual_values)
      .def("is_empty", &FileRowRules::is_empty)
      .def("warnings", &FileRowRules::warnings);
}

}  // namespace reach::python
