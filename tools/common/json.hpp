// JSON on standard output, in ways that nlohmann's library does not offer in one call.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace reach::tool {

using Json = nlohmann::ordered_json;

/// A name as the value of a JSON string. One that is not UTF-8 cannot be, and is made `printable`.
std::string json_name(std::string name);

/// `json` on one line, with a space after each comma and colon, and safe for a terminal.
std::string json_line(const Json& json);

/// An object whose one member is an array, printed an element a line as the elements come.
class JsonList {
 public:
  explicit JsonList(const std::string& key);

  void add(const Json& element);
  void finish() const;

 private:
  std::string opening_;
  std::string closing_;
  bool empty_ = true;
};

}  // namespace reach::tool
