// The part of a method that builds: its options, and the function that writes its sections.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "condense/least_size.hpp"
#include "condense/shared_dag.hpp"
#include "reach/builder.hpp"
#include "store/building/rows_writer.hpp"

namespace reach {

/// The values that an option accepts: any of `words`, and, unless `most` is 0, any integer from
/// `least` to `most`.
struct OptionRule {
  std::string_view name;
  std::string_view default_value;
  std::string_view help;
  std::vector<std::string_view> words;
  std::uint32_t least = 0;
  std::uint32_t most = 0;
};

/// A checked value for each option of one method.
class Settings {
 public:
  using Values = std::vector<std::pair<std::string, std::string>>;

  explicit Settings(Values values) : values_(std::move(values)) {}

  [[nodiscard]] const Values& values() const { return values_; }
  [[nodiscard]] std::string_view word(std::string_view name) const;
  /// The value as an integer. The value must not be one of the rule's `words`.
  [[nodiscard]] std::uint32_t number(std::string_view name) const;

 private:
  Values values_;
};

/// The bytes of `Job::max_size` that a method must leave for the notes, which are written last.
inline constexpr std::uint64_t notes_bytes = 512;

/// The stored edges, packed but not yet written, so that a method can choose their numbering.
class PendingEdges {
 public:
  /// Upper bounds on what the edges add to the file. Only a graph without cycles or hidden nodes
  /// can be numbered by component.
  [[nodiscard]] virtual std::uint64_t bytes() const = 0;
  [[nodiscard]] virtual std::optional<std::uint64_t> bytes_by_component() = 0;

  /// A method with `supports_max_size` must call this before it writes its sections.
  virtual void choose_numbering(bool by_component) = 0;

 protected:
  ~PendingEdges() = default;
};

/// What a method is given to write its sections.
struct Job {
  Workspace& workspace;
  const Dag& dag;
  SharedDag& shared;
  IndexWriter& file;
  const Settings& settings;
  bool lean;
  /// The limit on the size of the file. Set only for a method with `supports_max_size`.
  std::optional<std::uint64_t> max_size;
  /// The limit that such a method keeps to if `max_size` is not set, as far as the graph allows.
  std::uint64_t default_size;
  /// Null if the edges are left out, or are those of another graph.
  PendingEdges* edges;
  /// For the summary and `inspect`: what was left out, and why.
  std::vector<std::string>& notes;

  [[nodiscard]] std::uint32_t number(std::string_view option) const {
    return settings.number(option);
  }
};

/// Bounds on the peak memory of a method, in bytes. Neither bound decreases as the graph grows.
struct MemoryNeed {
  std::uint64_t least = 0;
  /// `nullopt` if the size of the graph does not bound the memory.
  std::optional<std::uint64_t> most = 0;
};

struct MethodBuilder {
  void (*write)(const Job& job);
  std::vector<OptionRule> options;
  bool supports_max_size = false;

  /// Set for a method that builds in memory. Null for a method that spills to disk.
  MemoryNeed (*memory_need)(GraphSize size, const Settings& settings) = nullptr;
};

struct ChosenMethod {
  std::string_view name;
  MethodBuilder builder;
  Settings settings;

  [[nodiscard]] MemoryNeed memory_need(GraphSize size) const;

  /// Whether a condensed graph of at least this size is certain not to fit in the budget.
  [[nodiscard]] bool outgrows(const Budget& budget, GraphSize size) const {
    return memory_need(size).least > budget.limit();
  }

  /// For a graph that is not condensed yet: a warning that names the memory needed, or `nullopt` if
  /// the graph may fit even without being condensed.
  [[nodiscard]] std::optional<std::string> warning(const Budget& budget, std::uint64_t vertices,
                                                   std::optional<std::uint64_t> edges) const;

  /// Throws an Error of kind `memory` that names options which would work, for a condensed graph
  /// whose size lies between `least` and `most`.
  [[noreturn]] void refuse(GraphSize least, GraphSize most) const;

  /// Writes the method's sections. If memory runs out, the Error names options that would work.
  void write(const Job& job) const;
};

/// Throws an Error of kind `argument` for an unknown method, or an option that the method refuses.
ChosenMethod choose_method(const BuildOptions& options);

}  // namespace reach
