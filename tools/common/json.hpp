// JSON output styles that nlohmann's library does not offer in one call.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <string_view>

#include "reach/index.hpp"

namespace reach::tool {

using Json = nlohmann::ordered_json;

/// A name as the value of a JSON string. A name that is not UTF-8 is made `printable`.
std::string json_name(std::string_view name);

/// The vertex's label, or null.
Json json_label(const Index& index, Vertex vertex);

/// An array with the `json_name` of each vertex, or with an object of its name and its label.
Json json_names(const Index& index, std::span<const Vertex> vertices, bool with_labels = false);

/// `json` on one line, with a space after each comma and colon, and safe for a terminal.
std::string json_line(const Json& json);

/// Prints an object whose only member is an array. Each element gets a line as soon as it is added.
class JsonList {
 public:
  explicit JsonList(const std::string& key);

  void add(const Json& element);
  void finish() const;

 private:
  std::string opening_;
  bool empty_ = true;
};

}  // namespace reach::tool
