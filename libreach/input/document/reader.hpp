// What a format that is written in XML or JSON provides: a table of the parts of a document that it
// wants, and what to do with each. The parser skips the rest.
#pragma once

#include <array>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "format/names.hpp"
#include "input/formats/format.hpp"

namespace reach::input {

/// The limit on nesting, in XML and JSON and also in DOT and GML.
inline constexpr std::size_t deepest_nesting = 100;

/// What a part of a document is to its reader. Readers number their roles from 0, the root, and
/// stay below `field_role`.
using Role = unsigned;
inline constexpr Role field_role = 31;

enum class PartShape {
  object,  ///< In XML, an element.
  array,   ///< In XML, an element too. In JSON, its items follow its first rule, whatever the name.
  text,    ///< A string, a number or a truth value; in XML, an attribute or an element's text.
  tuple,   ///< In JSON, a text, or an array that is given as one text: `[0,"a"]`.
};

/// A child of `parent` with this name has this role. In XML, ":x" is an element x of another
/// namespace than the root's, and "*" is any element.
struct PartRule {
  Role parent;
  std::string_view name;
  PartShape shape;
  Role role;
  bool is_lenient = false;  ///< JSON of another shape is skipped, and not refused.
  std::string* field = nullptr;
};

/// A rule for a text that the parser stores in `value`. The parser clears `value` after each `open`
/// of the parent.
inline PartRule field(Role parent, std::string_view name, std::string& value,
                      bool is_lenient = false) {
  return {parent, name, PartShape::text, field_role, is_lenient, &value};
}

/// A reader's rules, by their parent. The first rule that matches counts.
class PartRules {
 public:
  explicit PartRules(const std::vector<PartRule>& rules) {
    for (const PartRule& rule : rules) children_.at(rule.parent).push_back(rule);
  }

  [[nodiscard]] const PartRule* find(Role parent, std::string_view name) const {
    for (const PartRule& rule : children_[parent]) {
      if (rule.name == name) return &rule;
    }
    return nullptr;
  }

  [[nodiscard]] const PartRule* first(Role parent) const { return children_[parent].data(); }

  void clear_fields(Role parent) const {
    for (const PartRule& rule : children_[parent]) {
      if (rule.field != nullptr) rule.field->clear();
    }
  }

 private:
  std::array<std::vector<PartRule>, field_role + 1> children_;
};

class DocumentReader {
 public:
  virtual ~DocumentReader() = default;

  [[nodiscard]] virtual std::vector<PartRule> rules() = 0;

  /// Called around each object, array and element below the root.
  virtual void open(Role /*role*/) {}
  virtual void close(Role role) = 0;

  /// An element's attributes come after its `open`, and its text before its `close`. A text that
  /// is too long for a name may have been truncated, but is still too long.
  void accept(const PartRule& rule, std::string_view text, bool is_number = false) {
    rule.field != nullptr ? void(*rule.field = text) : take(rule.role, text, is_number);
  }

  /// For JSON: whether the members of the root so far show that the document has this format.
  [[nodiscard]] virtual bool is_recognised() const { return true; }

  /// Delivers the remaining edges. A reader of JSON must deliver none before this call, which comes
  /// only if the document has the reader's format.
  virtual void finish() = 0;

 private:
  /// Receives each text that is not a field.
  virtual void take(Role role, std::string_view text, bool is_number) = 0;
};

/// A fault that a reader finds. The parser adds the file and the line.
struct DocumentError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <class... Parts>
[[noreturn, gnu::cold]] void malformed(const Parts&... parts) {
  throw DocumentError(concat(parts...));
}

/// Returns `name` if a vertex may have it. The fault of an empty name is `if_empty`.
inline std::string_view checked_name(std::string_view name, std::string_view if_empty) {
  if (name.empty()) malformed(if_empty);
  if (name.size() > format::max_name_bytes) malformed(name_too_long());
  return name;
}

/// The innermost open item of a kind that can be nested. An item holds at most `texts` names.
template <class Item, std::size_t texts>
class OpenItem : public Item {
 public:
  explicit OpenItem(Budget& budget) : charge_(budget, 0) {}

  /// Saves the item, if one is open, for `close` to restore.
  void open() {
    const std::size_t bytes = ++depth_ * texts * format::max_name_bytes;
    if (bytes > charge_.bytes()) charge_.resize(bytes);
    if (depth_ > 1) outer_.push_back(*this);
  }
  void close() {
    if (--depth_ == 0) return;
    Item::operator=(std::move(outer_.back()));
    outer_.pop_back();
  }
  [[nodiscard]] std::size_t depth() const { return depth_; }

 private:
  Reservation charge_;
  std::vector<Item> outer_;
  std::size_t depth_ = 0;
};

struct Document {
  std::string_view xml_root;  ///< Empty if the format is never XML.
  bool may_be_json;
  std::unique_ptr<DocumentReader> (*reader)(const ReadContext&);
};

template <class Reader>
std::unique_ptr<DocumentReader> make_reader(const ReadContext& context) {
  return std::make_unique<Reader>(context);
}

}  // namespace reach::input
