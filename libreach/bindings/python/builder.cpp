#include "reach/builder.hpp"

#include <pybind11/stl.h>

#include "api/parts.hpp"
#include "column.hpp"
#include "interrupts.hpp"
#include "module.hpp"

namespace reach::python {
namespace {

constexpr std::size_t piece_rows = 4096;

template <class T>
void read(const py::kwargs& given, const char* name, T& option) {
  option = given[name].cast<T>();
}

void read(const py::kwargs& given, const char* name, std::filesystem::path& option) {
  option = given[name].cast<std::string>();
}

void read(const py::kwargs& given, const char* name, std::optional<InputOptions::Names>& option) {
  using enum InputOptions::Names;
  if (!given[name].is_none()) option = given[name].cast<std::string>() == "ids" ? ids : labels;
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
  return options;
}

template <class Name>
auto text_of(Name name) {
  if constexpr (std::is_integral_v<Name>) {
    return std::to_string(name);
  } else {
    return name;
  }
}

template <class From, class To>
void add_edge(auto& builder, From from, To to) {
  if constexpr (std::is_integral_v<From> && std::is_integral_v<To>) {
    if (is_id(from) && is_id(to)) return builder.add_edge(std::uint64_t(from), std::uint64_t(to));
  }
  builder.add_edge(text_of(from), text_of(to));
}

void add_columns(auto& builder, const py::buffer& sources, const py::buffer& targets) {
  for_each_piece(sources, targets, piece_rows, [&](const Rows& rows) {
    rows.visit([&](auto from, auto to) {
      for (std::size_t i = 0; i < rows.count; ++i) add_edge(builder, from[i], to[i]);
    });
  });
}

py::bytes make_part(const py::buffer& sources, const py::buffer& targets, std::uint64_t memory,
                    const std::string& tmp_dir) {
  PartBuilder part(memory, tmp_dir);
  add_columns(part, sources, targets);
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

  void add_edges(const py::buffer& sources, const py::buffer& targets) {
    add_columns(builder_, sources, targets);
  }

  void expect_parts(std::uint64_t count, bool undirected) {
    PartBuilder::announce(builder_, count, undirected);
  }

  std::uint64_t add_part(const py::bytes& part) {
    const std::string_view packed(part);
    return without_gil([&] { return PartBuilder::deliver(builder_, packed); });
  }

  void add_vertices(const py::list& vertices) {
    std::vector<std::string> names;
    names.reserve(vertices.size());
    for (const py::handle vertex : vertices) names.push_back(name_of(vertex));
    const py::gil_scoped_release released;
    for (const std::string& name : names) builder_.add_vertex(name);
  }

  /// Returns the index's checksum, and the warnings about the files.
  py::tuple finish() {
    const BuildSummary summary = without_gil([this] { return builder_.finish(); });
    py::list warnings;
    for (const InputReport& input : summary.inputs) {
      for (const std::string& warning : input.warnings) warnings.append(decoded(warning));
    }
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
      .def("add_edges", &Build::add_edges)
      .def("expect_parts", &Build::expect_parts)
      .def("add_part", &Build::add_part)
      .def("add_vertices", &Build::add_vertices)
      .def("finish", &Build::finish)
      .def("abandon", &Build::abandon);
}

}  // namespace reach::python
