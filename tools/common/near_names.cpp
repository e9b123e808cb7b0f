#include "tools/common/near_names.hpp"

#include <algorithm>
#include <set>

#include "input/strings.hpp"
#include "tools/common/name_text.hpp"
#include "view/index_state.hpp"

namespace reach::tool {
namespace {

constexpr std::size_t most_names = 3;

/// A leading `@` does not start a version: it marks an npm scope.
std::string_view without_version(std::string_view name) {
  const std::size_t at = name.rfind('@');
  return at == 0 ? name : name.substr(0, at);
}

/// The name unchanged, in lower case, in upper case, and capitalised.
std::vector<std::string> usual_cases(std::string_view name) {
  const std::string lower = input::lowered(name);
  std::string upper(name);
  std::ranges::transform(name, upper.begin(), ascii_upper);
  return {std::string(name), lower, upper, upper.front() + lower.substr(1)};
}

/// Keeps the candidate names that are most similar to the typed name.
class NearNames {
 public:
  explicit NearNames(std::string_view typed) : typed_(typed), stem_(without_version(typed)) {}

  void consider(const std::string& name) {
    if (!starts_in_any_case(name, stem_)) return;
    const bool extends = starts_in_any_case(name, typed_);
    if (extends && name.size() == typed_.size()) {
      keep(Likeness::letter_case, name);
    } else if (const std::size_t stem = without_version(name).size(); stem == stem_.size()) {
      keep(extends ? Likeness::longer_version : Likeness::other_version, name);
    } else if (extends && completions_++ == 0) {
      completion_ = name;
    }
  }

  [[nodiscard]] std::vector<std::string> nearest() const {
    std::vector<std::string> names;
    names.reserve(most_names);
    for (const auto& [likeness, name] : kept_) names.push_back(name);
    if (completions_ == 1 && names.size() < most_names) names.push_back(completion_);
    return names;
  }

 private:
  enum class Likeness : std::uint8_t { letter_case, longer_version, other_version };

  void keep(Likeness likeness, const std::string& name) {
    kept_.emplace(likeness, name);
    if (kept_.size() > most_names) kept_.erase(std::prev(kept_.end()));
  }

  std::string_view typed_;
  std::string_view stem_;
  std::set<std::pair<Likeness, std::string>> kept_;
  std::uint64_t completions_ = 0;
  std::string completion_;  ///< The first name that extends the typed name.
};

/// The nearest of `count` names, which `name_at` gives by their numbers. `exists` tests one name.
template <class Exists, class NameAt>
std::vector<std::string> nearest_among(std::string_view typed, const Exists& exists,
                                       std::uint64_t count, const NameAt& name_at,
                                       std::chrono::steady_clock::time_point deadline) {
  NearNames near(typed);
  for (const std::string_view form : {typed, without_version(typed)}) {
    for (const std::string& variant : usual_cases(form)) {
      if (exists(variant)) near.consider(variant);
    }
  }

  // Reading the clock costs about as much as reading a name.
  constexpr std::uint64_t names_per_check = 64;
  for (std::uint32_t number = 0; number < count;) {
    near.consider(name_at(number));
    if (++number % names_per_check == 0 && std::chrono::steady_clock::now() > deadline) break;
  }
  return near.nearest();
}

/// Up to three names of the index that `typed` may have meant. True names come before aliases,
/// and within each kind the likeliest comes first:
///
///  1. the same name in another case of its ASCII letters;
///  2. the same name except for an `@version` at the end of either;
///  3. the only name that starts with `typed`, as a hash starts with its short form.
///
/// The obvious variants are looked up, which works in an index of any size. To find the other
/// matches, the names are scanned for as long as `time` allows.
std::vector<std::string> near_names(const Index& index, std::string_view typed,
                                    std::chrono::milliseconds time) {
  if (typed.empty()) return {};
  const auto deadline = std::chrono::steady_clock::now() + time;
  std::vector<std::string> names = nearest_among(
      typed, [&](std::string_view name) { return index.find(name); }, index.vertex_count(),
      [&](std::uint32_t vertex) { return index.name(Vertex{vertex}); }, deadline);
  const AliasTable* const aliases = index.state().aliases.get();
  if (aliases == nullptr) return names;
  for (const std::string& alias : nearest_among(
           typed, [&](std::string_view text) { return aliases->find(text); }, aliases->size(),
           [&](std::uint32_t number) { return aliases->text(AliasId{number}); }, deadline)) {
    // The table also holds obsolete terms, and texts that are true names too.
    const bool is_alias = !index.find(alias) && !index.resolve_all(alias).empty();
    if (is_alias && names.size() < most_names) names.push_back(alias);
  }
  return names;
}

}  // namespace

std::string unknown_vertex(const Index& index, std::string_view name,
                           std::chrono::milliseconds time) {
  if (const auto reason = index.why_unresolved(name)) return *reason;
  std::string text = "unknown vertex " + in_quotes(name);
  const std::vector<std::string> near = near_names(index, name, time);
  for (std::size_t i = 0; i < near.size(); ++i) {
    const char* const separator = i + 1 < near.size() ? ", " : " or ";
    text.append(i == 0 ? " (did you mean " : separator).append(in_quotes(near[i]));
  }
  return near.empty() ? text : text + "?)";
}

}  // namespace reach::tool
