#include <algorithm>
#include <array>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>
#include <vector>

#include "reach/pairs.hpp"
#include "tools/common/figures.hpp"
#include "tools/common/input_options.hpp"
#include "tools/common/messages.hpp"
#include "tools/common/output_table.hpp"
#include "tools/common/question_options.hpp"
#include "tools/common/vertices.hpp"

namespace reach::tool {
namespace {

/// Which tests decided the pairs, and how much was searched.
class Stats {
 public:
  void add(const Explanation& explanation) {
    Tally& tally = tests_[explanation.test];
    ++(explanation.reachable ? tally.yes : tally.no);
    ++pairs_;
    searches_ += explanation.searched > 0 ? 1 : 0;
    searched_ += explanation.searched;
    longest_ = std::max(longest_, explanation.searched);
  }

  void print(std::ostream& out) const {
    std::vector<std::pair<std::string_view, Tally>> tests(tests_.begin(), tests_.end());
    std::stable_sort(tests.begin(), tests.end(), [](const auto& a, const auto& b) {
      return a.second.pairs() > b.second.pairs();
    });
    int width = 12;
    for (const auto& test : tests) width = std::max(width, static_cast<int>(test.first.size()));
    const auto row = [&](std::string_view test, const std::array<std::string, 4>& figures) {
      out << std::left << std::setw(width) << test << std::right;
      for (const std::string& figure : figures) out << std::setw(14) << figure;
      out << '\n';
    };
    row("decided by", {"pairs", "share", "yes", "no"});
    for (const auto& [test, tally] : tests) {
      row(test, {grouped(tally.pairs()), percent(tally.pairs(), pairs_), grouped(tally.yes),
                 grouped(tally.no)});
    }
    out << "searched " << counted(searched_, "vertex", "vertices") << " for " << grouped(searches_)
        << " of " << counted(pairs_, "pair", "pairs");
    if (searches_ > 0) {
      out << ": " << fixed(static_cast<double>(searched_) / static_cast<double>(searches_), 1)
          << " a search, " << grouped(longest_) << " at most";
    }
    out << '\n';
  }

 private:
  struct Tally {
    std::uint64_t yes = 0;
    std::uint64_t no = 0;
    [[nodiscard]] std::uint64_t pairs() const { return yes + no; }
  };

  std::map<std::string_view, Tally> tests_;
  std::uint64_t pairs_ = 0;
  std::uint64_t searches_ = 0;
  std::uint64_t searched_ = 0;
  std::uint64_t longest_ = 0;
};

/// The pairs that name a vertex which the index does not have.
struct Unknowns {
  void add(const PairRow& row) {
    if (row.from_name.empty()) return;  // A bad line, which the reader counts.
    if (count++ > 0) return;
    line = row.line;
    name = row.from ? row.to_name : row.from_name;
  }

  std::uint64_t count = 0;
  std::uint64_t line = 0;  ///< The line of the first such pair.
  std::string name;
};

void print_answers(std::span<const PairRow> rows, const std::uint8_t* answer, std::string& text) {
  // The answers are hard to predict, so each is copied at a fixed size, without a branch.
  constexpr std::size_t word_bytes = 8;
  constexpr std::array<std::string_view, 3> words{"no\n     ", "yes\n    ", "unknown\n"};
  constexpr std::array<std::size_t, 3> lengths{3, 4, 8};
  text.resize(rows.size() * word_bytes);
  char* end = text.data();
  for (const PairRow& row : rows) {
    const std::size_t word = row.from && row.to ? *answer++ : 2;
    std::memcpy(end, words[word].data(), word_bytes);
    end += lengths[word];
  }
  std::cout.write(text.data(), end - text.data());
}

void print_answers(std::span<const PairRow> rows, const std::uint8_t* answer, JsonList& list) {
  for (const PairRow& row : rows) list.add(row.from && row.to ? Json(*answer++ != 0) : Json());
}

/// Prints yes, no or unknown for each pair of the file, or in JSON true, false or null. With
/// `stats`, it then reports on standard error which tests decided the pairs.
Exit query_pairs(const Index& index, const std::string& file, const InputOptions& options,
                 const ExploreOptions& limits, OutputFormat format, bool stats) {
  PairReader reader(index, file, options);
  Stats tallies;
  Unknowns unknowns;
  std::vector<Pair> pairs;
  std::vector<std::uint8_t> answers;
  std::string text;
  JsonList list("reachable");
  for (std::span<const PairRow> rows; !(rows = reader.next()).empty(); pairs.clear()) {
    for (const PairRow& row : rows) {
      if (row.from && row.to) {
        pairs.push_back({*row.from, *row.to});
      } else {
        unknowns.add(row);
      }
    }
    answers.resize(pairs.size());
    reaches(index, pairs, limits, answers);
    if (format == OutputFormat::json) {
      print_answers(rows, answers.data(), list);
    } else {
      print_answers(rows, answers.data(), text);
    }
    // The reader of a pipe may be waiting for these answers.
    if (!std::cout.flush()) throw Error(Error::Kind::io, "cannot write to standard output");
    if (!stats) continue;
    for (const Pair& pair : pairs) tallies.add(index.explain(pair.from, pair.to));
  }

  if (format == OutputFormat::json) list.finish();
  const InputReport report = reader.report();
  if (stats) tallies.print(std::cerr);
  for (const std::string& warning : report.warnings) print_warning(warning);
  if (unknowns.count > 0) {
    print_error(report.file + ':' + std::to_string(unknowns.line) + ": " +
                unknown_vertex(index, unknowns.name) + "; " +
                counted(unknowns.count, "pair has", "pairs have") + " one" +
                (unknowns.line == 1 ? "; if that line is a header, pass --header" : ""));
  }
  return unknowns.count + report.skipped_lines > 0 ? Exit::error : Exit::done;
}

}  // namespace

Exit query(Arguments arguments) {
  CommandLine line(
      {"query", "reach query INDEX FROM TO [OPTIONS]\nreach query INDEX --pairs FILE [OPTIONS]",
       "Prints yes and exits with 0 if a path leads from FROM to TO, or prints no and\n"
       "exits with 1. Every vertex reaches itself.\n\n"
       "With --pairs, prints yes, no or unknown for each pair, in order and as soon as it\n"
       "is read. Comments, blank lines and a header get no answer. Exits with 0, or with 2\n"
       "at the end if any answer was unknown.",
       "reach query graph.reach git libc6\nreach query graph.reach --pairs pairs.csv"});
  line.option("pairs", "FILE", "a list of pairs, written as edges are; - is standard input");
  line.flag("stats", "say on standard error which tests decided the pairs");
  declare_path_options(line);
  line.flag("json", "print JSON");
  declare_options(line, OptionGroups::rows);
  declare_open_options(line);
  line.parse(arguments);

  if (const auto file = line.value("pairs")) {
    const InputOptions options = given_options(line, OptionGroups::rows).input;
    if (line.has("stats") && (line.has("max-depth") || line.has("avoid"))) {
      line.refuse("--stats tells of the labels, which know nothing of --max-depth and --avoid");
    }
    const Index index = open_index(line, line.operands(1)[0]);
    return query_pairs(index, *file, options, explore_options(line, index), format_of(line),
                       line.has("stats"));
  }
  if (line.has("stats")) line.refuse("--stats goes with --pairs");
  refuse_options(line, OptionGroups::rows, "goes with --pairs");
  const auto operands = line.operands(3);
  const Index index = open_index(line, operands[0]);
  const Vertex from = require_vertex(index, operands[1]);
  const Vertex to = require_vertex(index, operands[2]);
  const bool yes = reaches(index, from, to, explore_options(line, index));
  if (line.has("json")) {
    std::cout << "{\"reachable\": " << (yes ? "true" : "false") << "}\n";
  } else {
    std::cout << (yes ? "yes\n" : "no\n");
  }
  return yes ? Exit::yes : Exit::no;
}

}  // namespace reach::tool
