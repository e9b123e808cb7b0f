#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reach/error.hpp"
#include "reach/info.hpp"
#include "reach/input.hpp"
#include "reach/progress.hpp"

namespace reach {

struct BuildOptions {
  /// The memory budget of the build, in bytes: at least 64 MiB. It includes an allowance for the
  /// program itself. The default is half of what the machine or its container allows.
  std::optional<std::uint64_t> memory;

  /// The folder for data that does not fit in memory. Empty means the folder of the index.
  std::filesystem::path tmp_dir;

  /// 0 means one thread for each processor. The index does not depend on the number.
  unsigned threads = 0;

  /// Do not store the edges. Only the functions of reach/explore.hpp need them.
  bool lean = false;

  /// A limit on the file's size in bytes. The builder keeps the parts that speed up queries most,
  /// and leaves out the aliases first.
  std::optional<std::uint64_t> max_size;

  /// One of `methods()`, and values for that method's options.
  std::string method = "hybrid";
  std::map<std::string, std::string> method_options;

  ProgressHandler on_progress;

  /// Called at most once, as soon as a file's header or the numbering of the vertices shows that
  /// the method will not fit in `memory` unless cycles shrink the graph. The text names options
  /// that would work. The handler may throw, as `on_progress` may.
  std::function<void(const std::string&)> on_memory_warning = {};

  /// Sets of relations that get labels of their own, so that `Index::via` answers for such a set as
  /// quickly as an index of those edges alone. Write each set as for `Index::via`.
  std::vector<std::vector<std::string>> via = {};

  /// Tables with a vertex and an alias of it in each row; see `Index::resolve`. An alias from
  /// `labels` is also the vertex's label. A row whose vertex is not in the graph gets a warning.
  ///
  /// If every file that the Builder reads besides them is an index, the tables are read with that
  /// file's InputOptions. Otherwise only `strict` and `skip_bad_lines` apply to the tables.
  std::vector<std::filesystem::path> aliases = {};
  std::vector<std::filesystem::path> labels = {};

  /// Leave out the aliases that ontologies, bills of materials, graph files and indexes bring with
  /// them, as `lean` does too. Aliases from tables and from `Builder::add_alias` are still stored.
  bool no_aliases = false;

  /// A build from a layer takes its base's labelled sets if `via` is empty. It takes the base's
  /// method too, unless this is set or `method` or `method_options` differ from their defaults.
  bool method_is_chosen = false;
};

/// The result of a build, and the resources that it used.
struct BuildSummary {
  Info index;
  std::vector<InputReport> inputs;
  std::uint64_t memory = 0;                ///< The budget, given or chosen.
  std::uint64_t scans = 0;                 ///< Passes over the edges for components and levels.
  std::uint64_t contraction_rounds = 0;    ///< Needed only when the vertices do not fit.
  std::uint64_t spilled_bytes = 0;         ///< Total bytes written to the scratch file.
  std::uint64_t scratch_bytes = 0;         ///< The scratch file's greatest size.
  std::vector<std::string> warnings = {};  ///< About the graph as a whole. Safe to print.
};

/// Collects a graph from files and from the caller's code, and writes its index.
///
/// Nothing appears at the output path until `finish` returns. A Builder that is destroyed earlier,
/// or that has thrown, leaves no file behind; after throwing it accepts no further calls. One
/// thread at a time may use a Builder.
class Builder {
 public:
  /// Checks the options, and that the output can be written.
  explicit Builder(const std::filesystem::path& output, const BuildOptions& options = {});
  Builder(Builder&&) noexcept;
  Builder& operator=(Builder&&) noexcept;
  ~Builder();

  /// Adds the edges of a file, which may be compressed. The path "-" is standard input. The file
  /// may be an index with stored edges, and such an index may also be the output.
  void add_file(const std::filesystem::path& path, const InputOptions& options = {});

  /// Adds several files as `add_file` does. A path that is missing, or is the output, is refused
  /// before any file is read.
  void add_files(std::span<const std::filesystem::path> paths, const InputOptions& options = {});

  /// A name is from 1 to 65,536 arbitrary bytes. An integer stands for its decimal text.
  void add_edge(std::string_view from, std::string_view to);
  void add_edge(std::uint64_t from, std::uint64_t to);

  /// Adds an edge with a relation of up to 65,536 bytes; empty means no relation. An edge that is
  /// added several times has all the relations that it was added with.
  void add_edge(std::string_view from, std::string_view to, std::string_view relation);
  void add_edge(std::uint64_t from, std::uint64_t to, std::string_view relation);

  /// Excludes the edges of a file from the index, whether they are added before or after this call.
  /// If the file gives an edge a relation, only that relation is removed from the edge. The index
  /// keeps the same vertices and names of relations. With `options.strict`, `finish` refuses the
  /// build if any excluded edge is not in the graph.
  void exclude_file(const std::filesystem::path& path, const InputOptions& options = {});

  /// Makes a vertex exist even if no edge touches it.
  void add_vertex(std::string_view name);
  void add_vertex(std::uint64_t id);

  /// Gives a vertex another name, before or after the vertex is added. Adds no vertex: `finish`
  /// warns of a vertex that is not in the graph.
  void add_alias(std::string_view vertex, std::string_view alias);

  /// As `add_alias`, and makes the alias the vertex's label. The last label of a vertex counts, and
  /// its earlier labels remain aliases. Graph files count first, and `BuildOptions::labels` last.
  void add_label(std::string_view vertex, std::string_view label);

  /// Builds the index, and atomically replaces any file at the output path with it. If that file
  /// was an input, and another process has changed it since, throws an Error of kind `io` instead.
  BuildSummary finish();

 private:
  friend class PartBuilder;
  struct State;
  template <class Step>
  decltype(auto) attempt(const Step& step);

  std::unique_ptr<State> state_;
};

/// Builds one index of the union of the graphs in `inputs`.
BuildSummary build(std::span<const std::filesystem::path> inputs,
                   const std::filesystem::path& output, const BuildOptions& options = {},
                   const InputOptions& input_options = {});

/// An indexing method, for `BuildOptions::method`.
struct MethodInfo {
  struct Option {
    std::string name;
    std::string default_value;
    std::string help;
  };

  std::string name;
  std::vector<Option> options;
};

/// Every method, the default first.
std::vector<MethodInfo> methods();

}  // namespace reach
