// Times the reader of a graph file, and for XML or JSON the parser alone. Each parser is set up as
// its manual shows, with handlers that do nothing. The reader's edges are only counted.
#include <expat.h>
#include <rapidjson/filereadstream.h>
#include <rapidjson/reader.h>

#include <cstdio>
#include <iostream>

#include "base/fail.hpp"
#include "commands.hpp"
#include "input/edge_reader.hpp"
#include "machine.hpp"

namespace reach::bench {
namespace {

constexpr int chunk_bytes = 1 << 16;

class EdgeCounter final : public EdgeSink {
 public:
  void add_edges(std::span<const IdEdge> edges) override { count += edges.size(); }
  void add_edges(std::span<const NameEdge> edges) override { count += edges.size(); }
  void add_vertices(std::uint64_t /*first*/, std::uint64_t /*count*/) override {}
  void add_vertex(std::string_view /*name*/) override {}
  [[nodiscard]] bool keeps_relations() const override { return true; }
  std::vector<bool> has_vertices(std::span<const std::string_view> names) override {
    return std::vector<bool>(names.size());
  }

  std::uint64_t count = 0;
};

bool parse_xml(std::FILE* file) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  XML_SetElementHandler(
      parser.get(), [](auto...) {}, [](auto...) {});
  XML_SetCharacterDataHandler(parser.get(), [](auto...) {});
  while (true) {
    const std::size_t got =
        std::fread(XML_GetBuffer(parser.get(), chunk_bytes), 1, chunk_bytes, file);
    const bool is_last = got < chunk_bytes;
    const auto status = XML_ParseBuffer(parser.get(), static_cast<int>(got), is_last ? 1 : 0);
    if (is_last || status != XML_STATUS_OK) return status == XML_STATUS_OK;
  }
}

bool parse_json(std::FILE* file) {
  std::vector<char> buffer(chunk_bytes);
  rapidjson::FileReadStream stream(file, buffer.data(), buffer.size());
  rapidjson::BaseReaderHandler<> handler;
  return !rapidjson::Reader().Parse(stream, handler).IsError();
}

void parse(const std::filesystem::path& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  if (!file || !(path.extension() == ".json" ? parse_json : parse_xml)(file.get())) {
    fail(Error::Kind::input, "cannot parse ", path.native());
  }
}

}  // namespace

void time_reader(Words words) {
  const std::filesystem::path path = words[0];
  if (path.extension() == ".xml" || path.extension() == ".json") {
    std::cout << "parser_ns=" << time_call([&] { parse(path); }).processor << ' ';
  }
  Workspace workspace(std::size_t{1} << 30U, std::filesystem::temp_directory_path(), 1);
  EdgeCounter edges;
  const Nanoseconds reader = time_call([&] { EdgeReader(workspace, edges).read(path, {}); });
  std::cout << "reader_ns=" << reader.processor << " edges=" << edges.count << '\n';
}

}  // namespace reach::bench
