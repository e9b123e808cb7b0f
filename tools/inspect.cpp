#include <iomanip>
#include <iostream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "command_line.hpp"
#include "figures.hpp"
#include "reach/index.hpp"
#include "reach/text.hpp"

namespace reach::tool {
namespace {

using Json = nlohmann::ordered_json;

std::string hexadecimal(std::uint64_t number) {
  std::ostringstream text;
  text << std::hex << std::setfill('0') << std::setw(16) << number;
  return text.str();
}

void print_json(const Info& info) {
  Json json{{"format_version", info.format_version},
            {"method", info.method},
            {"names", info.names},
            {"vertices", info.vertices},
            {"edges", info.edges},
            {"components", info.components},
            {"dag_edges", info.dag_edges},
            {"levels", info.levels},
            {"file_bytes", info.file_bytes},
            {"checksum", hexadecimal(info.checksum)},
            {"options", Json::object()},
            {"notes", info.notes},
            {"sections", Json::array()},
            {"parts", Json::array()}};
  for (const auto& [name, value] : info.options) json["options"][name] = value;
  for (const Info::Section& section : info.sections) {
    json["sections"].push_back(
        {{"name", section.name},
         {"offset", section.offset},
         {"bytes", section.bytes},
         {"share", static_cast<double>(section.bytes) / static_cast<double>(info.file_bytes)},
         {"required", section.required}});
  }
  for (const Info::Part& part : info.parts) {
    json["parts"].push_back({{"name", part.name}, {"bytes", part.bytes}});
  }
  std::cout << json.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

void print_field(const std::string& name, const std::string& value) {
  std::cout << std::left << std::setw(16) << name << printable(value) << '\n';
}

template <class Pieces>
void print_sizes(const std::string& title, const Pieces& pieces, std::uint64_t file_bytes) {
  const auto row = [](const std::string& name, const std::string& size, const std::string& share) {
    std::cout << std::left << std::setw(32) << name << std::right << std::setw(12) << size
              << std::setw(8) << share << '\n';
  };
  std::cout << '\n';
  row(title, "size", "share");
  for (const auto& piece : pieces) {
    row("  " + printable(piece.name), format_size(piece.bytes), percent(piece.bytes, file_bytes));
  }
}

void print_text(const Info& info) {
  print_field("format version", std::to_string(info.format_version));
  print_field("method", info.method);
  print_field("vertices", grouped(info.vertices) + " (names: " + info.names + ")");
  print_field("edges", grouped(info.edges));
  print_field("components", grouped(info.components));
  print_field("edges between", grouped(info.dag_edges));
  print_field("levels", grouped(info.levels));
  std::string size = format_size(info.file_bytes);
  if (info.vertices > 0) {
    size += ", " + grouped(info.file_bytes / info.vertices) + " bytes a vertex";
  }
  print_field("file size", size);
  print_field("checksum", hexadecimal(info.checksum));
  std::string options;
  for (const auto& [name, value] : info.options) {
    options.append(options.empty() ? "" : " ").append(name).append("=").append(value);
  }
  print_field("options", options);
  for (const std::string& note : info.notes) print_field("note", note);
  print_sizes("sections", info.sections, info.file_bytes);
  print_sizes("parts of the method", info.parts, info.file_bytes);
}

}  // namespace

Exit inspect(Words words) {
  CommandLine line({"inspect", "reach inspect INDEX [--json]",
                    "Shows the counts, the options used, and what takes the room in an index.",
                    "reach inspect graph.reach"});
  line.flag("json", "print JSON");
  line.parse(words);
  const Info info = Index::open(line.operands(1)[0]).info();
  line.has("json") ? print_json(info) : print_text(info);
  return Exit::done;
}

}  // namespace reach::tool
