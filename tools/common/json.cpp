#include "tools/common/json.hpp"

#include <algorithm>
#include <iostream>
#include <nlohmann/json.hpp>

#include "base/utf8.hpp"
#include "reach/text.hpp"

namespace reach::tool {
namespace {

bool is_printable(const std::string& text) {
  const auto plain = [](char c) { return c >= ' ' && c <= '~'; };
  return std::ranges::all_of(text, plain) || printable(text) == text;
}

/// nlohmann's library puts a space after a colon only when it also breaks lines. No JSON string
/// holds a raw line break, so all line breaks can be removed afterwards.
std::string dump_on_one_line(const Json& json, bool ensure_ascii) {
  std::string text = json.dump(0, ' ', ensure_ascii);
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == '\n' && text[i - 1] == ',') text[i] = ' ';
  }
  std::erase(text, '\n');
  return text;
}

}  // namespace

std::string json_name(std::string_view name) {
  return is_valid_utf8(name) ? std::string(name) : printable(name);
}

Json json_label(const Index& index, Vertex vertex) {
  const auto label = index.label(vertex);
  return label ? Json(json_name(*label)) : Json();
}

Json json_names(const Index& index, std::span<const Vertex> vertices, bool with_labels) {
  Json names = Json::array();
  for (const Vertex vertex : vertices) {
    const Json name = json_name(index.name(vertex));
    names.push_back(with_labels ? Json{{"vertex", name}, {"label", json_label(index, vertex)}}
                                : name);
  }
  return names;
}

std::string json_line(const Json& json) {
  // JSON allows some control characters unescaped that a terminal would interpret.
  std::string text = dump_on_one_line(json, false);
  return is_printable(text) ? text : dump_on_one_line(json, true);
}

JsonList::JsonList(const std::string& key) : opening_('{' + json_line(key) + ": [") {}

void JsonList::add(const Json& element) {
  std::cout << (empty_ ? opening_ : ",") << "\n  " << json_line(element);
  empty_ = false;
}

void JsonList::finish() const { std::cout << (empty_ ? opening_ : "\n") << "]}\n"; }

}  // namespace reach::tool
