// The subcommands that make graphs and pairs.
#include <bitset>
#include <charconv>
#include <deque>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <unordered_map>

#include "base/fail.hpp"
#include "commands.hpp"
#include "permutation.hpp"
#include "sampling.hpp"
#include "shapes.hpp"
#include "text_files.hpp"

namespace reach::bench {
namespace {

Id parse_number(const std::string& word) {
  Id number = 0;
  const char* const end = word.data() + word.size();
  const auto [rest, error] = std::from_chars(word.data(), end, number);
  if (error != std::errc() || rest != end) {
    fail(Error::Kind::argument, "expected a whole number below 2^32, not '", word, "'");
  }
  return number;
}

Shape parse_shape(Words words) {
  return {words[0], parse_number(words[1]), parse_number(words[2])};
}

void flush_output(std::ostream& out) {
  if (!out.flush()) fail_system("cannot write the output");
}

void write_questions(std::ostream& out, std::span<const Question> questions) {
  for (const auto& [from, to, answer] : questions)
    out << from << ' ' << to << ' ' << answer << '\n';
  flush_output(out);
}

void write_gra(const std::string& path, const Graph& graph) {
  std::ofstream out(path);
  out << "graph_for_greach\n" << graph.size() << '\n';
  for (Id vertex = 0; vertex < graph.size(); ++vertex) {
    out << vertex << ": ";
    for (const Id next : graph[vertex]) out << next << ' ';
    out << "#\n";
  }
  flush_output(out);
}

}  // namespace

// Formats a block at a time, since a stream's own formatting is too slow for a billion edges.
void write_edges(Words words) {
  const bool urls = words.size() > 3;
  if (urls && words[3] != "urls") fail(Error::Kind::argument, "expected 'urls', not ", words[3]);
  generate(parse_shape(words), [&](std::span<const Edge> edges) {
    std::string text;
    for (const Edge& edge : edges) {
      text.append(urls ? url(edge.from) : std::to_string(edge.from)).push_back('\t');
      text.append(urls ? url(edge.to) : std::to_string(edge.to)).push_back('\n');
    }
    flush_output(std::cout << text);
  });
}

void number_edges(Words words) {
  std::deque<std::string> names;
  std::unordered_map<std::string_view, Id> ids;
  const auto id_of = [&](std::string_view name) {
    if (const auto known = ids.find(name); known != ids.end()) return known->second;
    const auto id = static_cast<Id>(names.size());
    return ids[names.emplace_back(name)] = id;
  };
  std::uint64_t lines = 0;
  std::uint64_t bytes = 0;
  for (std::string line; std::getline(std::cin, line); bytes += line.size() + 1) {
    const std::size_t tab = line.find('\t');
    if (++lines; tab == std::string::npos) fail(Error::Kind::input, "line ", lines, " has no tab");
    const std::string_view rest = std::string_view(line).substr(tab + 1);
    std::cout << id_of({line.data(), tab}) << '\t'
              << id_of(rest.substr(0, rest.find_first_of("\t\r"))) << '\n';
  }
  flush_output(std::cout);

  std::ofstream list(words[0]);
  if (words.size() > 1) {
    const Permutation shuffle(names.size(), 13);
    const std::size_t count = std::min<std::size_t>(names.size(), parse_number(words[1]));
    for (std::size_t i = 0; i < count; ++i) list << names[shuffle(i)] << '\n';
  } else {
    for (const std::string& name : names) list << name << '\n';
  }
  flush_output(list);
  std::cerr << "names=" << names.size() << " text_bytes=" << bytes << '\n';
}

void prepare_case(Words words) {
  const std::filesystem::path folder = words[1];
  const Id count = parse_number(words[2]);
  const Graph dag = condense(read_graph(words[0])).dag;
  std::filesystem::create_directories(folder);

  const Permutation shuffle(dag.size(), 8);
  const auto id = [&](Id component) { return static_cast<Id>(shuffle(component)); };
  const auto write = [&](const char* name, std::vector<Question> questions) {
    for (Question& question : questions) {
      question = {id(question.from), id(question.to), question.answer};
    }
    std::ofstream file(folder / name);
    write_questions(file, questions);
  };
  Sampler sampler(dag);
  write("positive.txt", sampler.positive(count));
  write("negative.txt", sampler.negative(count));

  std::vector<Edge> edges;
  for (Id from = 0; from < dag.size(); ++from) {
    for (const Id to : dag[from]) edges.push_back({id(from), id(to)});
  }
  write_gra(folder / "graph.gra", Graph(dag.size(), edges));
  std::cout << "vertices=" << dag.size() << " edges=" << dag.edge_count() << '\n';
}

void write_uniform_pairs(Words words) {
  const EdgeList list = read_graph(words[0]);
  const Condensed condensed = condense(list);
  if (list.vertices.empty()) fail(Error::Kind::input, "the graph has no vertex");
  if (words.size() > 2 && condensed.dag.edge_count() > 0) {
    std::vector<Id> member(condensed.dag.size());
    for (const Id vertex : list.vertices) member[condensed.component[vertex]] = vertex;
    auto questions = Sampler(condensed.dag).positive(parse_number(words[1]));
    for (Question& each : questions) each = {member[each.from], member[each.to], true};
    return write_questions(std::cout, questions);
  }
  Random random(9);
  const auto any_vertex = [&] { return list.vertices[random.below(list.vertices.size())]; };
  std::vector<Question> questions(parse_number(words[1]));
  std::vector<Question> between_components;
  for (Question& question : questions) {
    question = {any_vertex(), any_vertex(), false};
    between_components.push_back(
        {condensed.component[question.from], condensed.component[question.to], false});
  }
  Sampler(condensed.dag).answer(between_components);
  for (std::size_t i = 0; i < questions.size(); ++i) {
    questions[i].answer = between_components[i].answer;
  }
  write_questions(std::cout, questions);
}

// For a graph whose edges do not fit in memory. Each id has a bit for each source that reaches the
// id. The edges come in topological order, so one pass sets all bits. Memory: 32 bytes an id.
void write_streamed_pairs(Words words) {
  constexpr std::size_t width = 256;
  const Shape shape = parse_shape(words);
  const Id count = parse_number(words[3]);
  if (shape.ids == 0) fail(Error::Kind::argument, "the graph has no vertex");

  Random random(10);
  const auto any_id = [&] { return static_cast<Id>(random.below(shape.ids)); };
  std::vector<Id> sources(width);
  std::vector<std::bitset<width>> reached(shape.ids);
  for (std::size_t bit = 0; bit < width; ++bit) {
    sources[bit] = any_id();
    reached[sources[bit]].set(bit);
  }
  generate_in_order(shape, [&](std::span<const Edge> edges) {
    for (const Edge& edge : edges) {
      if (reached[edge.from].any()) reached[edge.to] |= reached[edge.from];
    }
  });

  std::vector<Question> questions;
  for (const bool answer : {true, false}) {
    for (const std::size_t end = questions.size() + count; questions.size() < end;) {
      const std::uint64_t bit = random.below(width);
      const Id to = any_id();
      if (to != sources[bit] && reached[to][bit] == answer) {
        questions.push_back({sources[bit], to, answer});
      }
    }
  }
  write_questions(std::cout, questions);
}

}  // namespace reach::bench
