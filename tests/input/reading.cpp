#include "input/reading.hpp"

#include <doctest/doctest.h>

#include <fstream>
#include <iterator>

#include "base/fail.hpp"
#include "input/edge_reader.hpp"
#include "reach/error.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

class Recorder final : public EdgeSink {
 public:
  explicit Recorder(Reading& reading) : reading_(reading) {}

  void add_edges(std::span<const IdEdge> edges) override {
    for (const IdEdge& edge : edges) add(std::to_string(edge.from), std::to_string(edge.to));
  }
  void add_edges(std::span<const NameEdge> edges) override {
    for (const NameEdge& edge : edges) add(std::string(edge.from), std::string(edge.to));
  }
  void add_related(std::span<const NameEdge> edges,
                   std::span<const std::string_view> relations) override {
    add_edges(edges);
    for (const std::string_view relation : relations) {
      if (!relation.empty()) reading_.relations.emplace_back(relation);
    }
  }
  [[nodiscard]] bool keeps_relations() const override { return true; }
  void add_vertices(std::uint64_t first, std::uint64_t count) override {
    for (std::uint64_t i = 0; i < count; ++i) add_vertex(std::to_string(first + i));
  }
  void add_vertex(std::string_view name) override { reading_.vertices.emplace(name); }
  std::vector<bool> has_vertices(std::span<const std::string_view> names) override {
    std::vector<bool> found;
    for (const auto name : names) found.push_back(reading_.vertices.contains(std::string(name)));
    return found;
  }

 private:
  void add(const std::string& from, const std::string& to) {
    reading_.edges.push_back(from + '>' + to);
    add_vertex(from);
    add_vertex(to);
  }

  Reading& reading_;
};

}  // namespace

std::string Reading::text() const { return error.empty() ? joined(edges, " ") : error; }

std::string Reading::warnings() const { return joined(report.warnings, "\n"); }

Reading read_file(const std::filesystem::path& path, const InputOptions& options, Setting setting) {
  Workspace workspace(setting.bytes, std::filesystem::temp_directory_path(), setting.threads);
  Reading reading;
  Recorder recorder(reading);
  try {
    EdgeReader reader(workspace, recorder);
    reading.report = reader.read(path, options);
    std::ranges::move(reader.finish(), std::back_inserter(reading.report.warnings));
  } catch (const Error& error) {
    reading.error = error.what();
  }
  CHECK(workspace.budget.available() == setting.bytes);
  return reading;
}

Reading read(std::string_view content, const InputOptions& options, const std::string& name,
             Setting setting) {
  return read_file(Sandbox().write(name, content), options, setting);
}

void check_refused(const Reading& reading, const std::vector<std::string>& parts) {
  for (const std::string& part : parts) {
    INFO("wanted '", part, "' in: ", reading.text().substr(0, 500));
    CHECK(contains(reading.error, part));
  }
}

void check_reads(std::string_view content, std::string_view edges, const InputOptions& options,
                 const std::string& name) {
  INFO("file: ", std::string(content.substr(0, 500)));
  const Reading reading = read(content, options, name);
  CHECK(reading.text() == std::string(edges));
  CHECK(reading.warnings() == std::string());
}

void check_warns(std::string_view content, std::string_view edges, const std::string& advice,
                 InputOptions options) {
  INFO("file: ", std::string(content.substr(0, 500)));
  const Reading reading = read(content, options);
  CHECK(reading.text() == std::string(edges));
  INFO("wanted '", advice, "' in: ", reading.warnings());
  CHECK(contains(reading.warnings(), advice));
  options.strict = true;
  check_refused(read(content, options), {"--strict"});
}

InputOptions as_format(const std::string& format) {
  InputOptions options;
  options.format = format;
  return options;
}

std::string seed(const std::string& name) {
  std::ifstream file("fuzz/seeds/" + name);
  REQUIRE(file.is_open());
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

std::string filtered(std::string_view content, const std::string& command) {
  Sandbox box;
  box.write("in", content);
  const Sandbox::Result result = box.run("cat in | " + command);
  REQUIRE(result.status == 0);
  return result.out;
}

}  // namespace reach::test
