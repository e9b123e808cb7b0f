// Descriptions as the C API gives them: flat lists, which can gain keys without breaking a caller.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "reach/info.hpp"
#include "reach/reach.h"
#include "reach/update.hpp"

namespace reach::c {

class Facts {
 public:
  Facts() = default;

  /// The facts of reach_info.
  Facts(const Info& info, bool has_edges);

  /// `key` must be a literal.
  void add(const char* key, std::uint64_t number) { add(key, {}, number); }
  void add(const char* key, std::string text) { add(key, {}, std::move(text)); }
  void add(const char* key, std::string name, std::uint64_t number);
  void add(const char* key, std::string name, std::string text);

  void add(const LayerInfo& layer);
  void add(const std::vector<InputReport>& inputs, const std::vector<std::string>& warnings);

  void give(reach_fact_receiver receive, void* context) const;

  /// Fails unless `key` is the key of a number that has no name.
  [[nodiscard]] std::uint64_t number(std::string_view key) const;

 private:
  struct Fact {
    const char* key;
    std::string name;
    std::string text;
    std::uint64_t number;
    bool is_number;
  };

  std::vector<Fact> facts_;
};

}  // namespace reach::c
