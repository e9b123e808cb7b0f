// The building half of a method: its options, and the function that writes its sections.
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

/// An option takes one of `words`, or else a whole number from `least` to `most` if that is not 0.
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
  /// For an option whose value is none of its words.
  [[nodiscard]] std::uint32_t number(std::string_view name) const;

 private:
  Values values_;
};

/// Of `Job::max_size`, what a method must leave for the notes, which are written last.
inline constexpr std::uint64_t notes_bytes = 512;

/// What a method is given to write its sections.
struct Job {
  Workspace& workspace;
  const Dag& dag;
  SharedDag& shared;
  IndexWriter& file;
  const Settings& settings;
  bool lean;
  /// The size that the file must not pass, for a method that heeds one.
  std::optional<std::uint64_t> max_size;
  /// For the summary and `inspect`: what was left out, and why.
  std::vector<std::string>& notes;

  [[nodiscard]] std::uint32_t number(std::string_view option) const {
    return settings.number(option);
  }
};

/// The bytes that a method holds at its peak. Neither falls as the graph grows.
struct MemoryNeed {
  std::uint64_t least = 0;
  std::optional<std::uint64_t> most = 0;  ///< Nothing if that depends on the graph's paths.
};

struct MethodBuilder {
  void (*write)(const Job& job);
  std::vector<OptionRule> options;
  bool supports_max_size = false;

  /// For a method that builds in memory. Null for one that works within the budget.
  MemoryNeed (*memory_need)(GraphSize size, const Settings& settings) = nullptr;
};

struct ChosenMethod {
  std::string_view name;
  MethodBuilder builder;
  Settings settings;

  [[nodiscard]] MemoryNeed memory_need(GraphSize size) const;

  /// Whether a condensed graph of this size, or a larger one, is sure not to fit.
  [[nodiscard]] bool outgrows(const Budget& budget, GraphSize size) const {
    return memory_need(size).least > budget.limit();
  }

  /// For a graph that is not condensed yet: what it needs, if it does not fit as it is.
  [[nodiscard]] std::optional<std::string> warning(const Budget& budget, std::uint64_t vertices,
                                                   std::optional<std::uint64_t> edges) const;

  /// Throws an Error of kind `memory` that says what would work, for a condensed graph whose size
  /// lies between these two.
  [[noreturn]] void refuse(GraphSize least, GraphSize most) const;

  /// If the method does not fit in the budget, the Error says what would work.
  void write(const Job& job) const;
};

/// Throws an Error of kind `argument` for an unknown method, or an option that does not suit it.
ChosenMethod choose_method(const BuildOptions& options);

}  // namespace reach
