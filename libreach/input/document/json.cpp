// JSON, as a stream, through RapidJSON.
//
// The member that tells the format may be the last. But no two formats want the same member of the
// root, so all their readers work side by side in one pass, each on its own members. A reader's
// first fault counts only once the document is known to have that reader's format.
#include <rapidjson/error/en.h>

#include "base/literal.hpp"
#include "input/document/document.hpp"
#include "input/document/json_stream.hpp"
#include "input/document/reader.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

constexpr std::string_view as_list = "write its edges as a list, two names to a line";
constexpr std::string_view json_ld = "this is JSON-LD; turn it into N-Triples";

struct JsonCandidate {
  const Format* format;
  std::unique_ptr<DocumentReader> reader;
  PartRules rules;
  std::string fault;  ///< The reader's first fault, with its file and line.
};

/// RapidJSON's handler. It stops the parser by throwing.
class JsonParser {
 public:
  JsonParser(Text& text, std::span<const Format* const> formats, const ReadContext& context)
      : context_(context), stream_(text) {
    for (const Format* format : formats) {
      auto reader = format->document->reader(context);
      PartRules rules(reader->rules());
      candidates_.push_back({format, std::move(reader), std::move(rules), {}});
    }
    has_early_ids_ = contains(text.view().substr(0, 4096), "\"@id\"");
  }

  const Format& read() {
    // Python writes NaN and Infinity.
    constexpr unsigned flags = rapidjson::kParseInsituFlag | rapidjson::kParseStopWhenDoneFlag |
                               rapidjson::kParseNumbersAsStringsFlag |
                               rapidjson::kParseNanAndInfFlag;
    const rapidjson::ParseResult result = rapidjson::Reader().Parse<flags>(stream_, *this);
    if (result.IsError()) refuse_syntax(result.Code());

    const auto found = std::find_if(candidates_.begin(), candidates_.end(),
                                    [&](const JsonCandidate& each) { return is_chosen(each); });
    if (found == candidates_.end()) refuse_kind();
    if (!found->fault.empty()) fail(Error::Kind::input, found->fault);
    stream_.skip_gap();
    if (stream_.Peek() != '\0') {
      stream_.refuse("more follows the JSON document; give each its own file");
    }
    const JsonCandidate chosen = std::move(*found);
    candidates_.clear();
    chosen.reader->finish();
    return *chosen.format;
  }

  bool Key(const char* /*in_place*/, rapidjson::SizeType /*length*/, bool /*copy*/) {
    if (is_skipping()) return true;
    if (depth_ == 1) {
      root_key(stream_.string());
    } else {
      next_ = current_->rules.find(open_[depth_ - 1]->role, stream_.string());
    }
    return true;
  }

  bool Null() { return is_in_tuple() ? scalar("null") : true; }
  bool Bool(bool value) { return scalar(value ? "true" : "false"); }

  bool RawNumber(const char* /*in_place*/, rapidjson::SizeType length, bool /*copy*/) {
    if (next_ == nullptr) return true;
    return scalar(stream_.number(length), true);
  }

  bool String(const char* /*in_place*/, rapidjson::SizeType /*length*/, bool /*copy*/) {
    const std::string_view text = stream_.string();
    return is_in_tuple() ? scalar(string_literal(text)) : scalar(text);
  }

  // The parser needs these, though numbers come as text.
  static bool Int(int /*number*/) { return false; }
  static bool Uint(unsigned /*number*/) { return false; }
  static bool Int64(std::int64_t /*number*/) { return false; }
  static bool Uint64(std::uint64_t /*number*/) { return false; }
  static bool Double(double /*number*/) { return false; }

  bool StartObject() { return start(PartShape::object); }
  bool StartArray() { return start(PartShape::array); }
  bool EndObject(rapidjson::SizeType /*count*/) { return end(); }
  bool EndArray(rapidjson::SizeType /*count*/) { return end(); }

 private:
  [[nodiscard]] bool is_skipping() const { return depth_ > wanted_depth_; }
  [[nodiscard]] bool is_in_tuple() const { return !tuple_.empty(); }

  [[nodiscard]] bool is_chosen(const JsonCandidate& candidate) const {
    return candidates_.size() == 1 || candidate.reader->is_recognised();
  }

  void root_key(std::string_view key) {
    is_json_ld_ |= key == "@context" || key == "@graph";
    // GitHub's API and in-toto's attestations wrap a bill of materials in these members.
    if (key == "sbom" || key == "predicate") wrapper_ = key;
    for (JsonCandidate& candidate : candidates_) {
      current_ = &candidate;
      next_ = candidate.rules.find(0, key);
      if (next_ != nullptr) return;
    }
  }

  bool scalar(std::string_view text, bool is_number = false) {
    if (next_ == nullptr) return true;
    guarded([=, this] {
      if (is_in_tuple()) return add_to_tuple(text);
      if (next_->shape < PartShape::text) return mismatch();
      current_->reader->accept(*next_, text, is_number);
    });
    return true;
  }

  bool start(PartShape shape) {
    if (++depth_ > deepest_nesting) {
      stream_.refuse("JSON is nested deeper than the limit of ", deepest_nesting, " levels");
    }
    if (depth_ == 1 && shape == PartShape::array) refuse_array();
    if (next_ == nullptr) return true;
    guarded([&] {
      if (shape == PartShape::array && next_->shape == PartShape::tuple) return add_to_tuple("[");
      const PartRule* const rule = next_;
      if (shape != rule->shape) mismatch();
      next_ = nullptr;
      if (shape != rule->shape) return;
      current_->reader->open(rule->role);
      // A reader with a fault still sees the members of the root, to recognise its format.
      if (!current_->fault.empty()) return;
      current_->rules.clear_fields(rule->role);
      open_[wanted_depth_++] = rule;
      if (shape == PartShape::array) next_ = current_->rules.first(rule->role);
    });
    return true;
  }

  bool end() {
    if (is_in_tuple()) {
      tuple_ += ']';
      if (--depth_ > wanted_depth_) return true;
      return scalar(std::exchange(tuple_, {}));
    }
    const bool was_wanted = depth_-- == wanted_depth_;
    if (was_wanted && depth_ > 0) {
      guarded([&] { current_->reader->close(open_[--wanted_depth_]->role); });
    }
    const bool is_in_array =
        !is_skipping() && depth_ > 1 && open_[depth_ - 1]->shape == PartShape::array;
    next_ = is_in_array ? current_->rules.first(open_[depth_ - 1]->role) : nullptr;
    return true;
  }

  void add_to_tuple(std::string_view text) {
    if (is_in_tuple() && tuple_.back() != '[') tuple_ += ',';
    tuple_ += text;
    if (tuple_.size() > format::max_name_bytes) malformed(name_too_long());
  }

  void mismatch() const {
    if (next_->is_lenient) return;
    const PartRule* const parent = open_[wanted_depth_ - 1];
    const bool is_item = parent != nullptr && parent->shape == PartShape::array;
    malformed(is_item ? "each item of " : "", in_quotes((is_item ? parent : next_)->name),
              " must be ",
              next_->shape == PartShape::object  ? "an object"
              : next_->shape == PartShape::array ? "an array"
                                                 : "a string or a number");
  }

  /// After a fault, the rest of the root's member is skipped.
  template <class Step>
  [[gnu::always_inline]] void guarded(const Step& step) {
    try {
      step();
    } catch (const DocumentError& error) {
      note_fault(error.what());
    }
  }

  [[gnu::cold]] void note_fault(std::string_view cause) {
    if (current_->fault.empty()) current_->fault = concat(stream_.place(), cause);
    if (is_chosen(*current_)) fail(Error::Kind::input, current_->fault);
    wanted_depth_ = 1;
    next_ = nullptr;
    tuple_.clear();
  }

  [[noreturn]] void refuse_syntax(rapidjson::ParseErrorCode code) const {
    if (stream_.is_at_end()) {
      stream_.refuse("the JSON ends too early; the file is truncated");
    }
    std::string cause = rapidjson::GetParseError_En(code);
    cause[0] = to_lower(cause[0]);
    cause.pop_back();
    stream_.refuse("malformed JSON at byte ", stream_.Tell() + 1, ": ", cause);
  }

  [[noreturn]] void refuse_array() const {
    if (has_early_ids_) context_.file.refuse(json_ld);
    context_.file.refuse("this is a JSON array; ", as_list);
  }

  [[noreturn]] void refuse_kind() const {
    if (is_json_ld_) context_.file.refuse(json_ld);
    context_.file.refuse(
        "this is a JSON file, but not ",
        joined(candidates_, " or ", [](const JsonCandidate& each) { return each.format->title; }),
        "; ",
        wrapper_.empty() ? std::string(as_list)
                         : concat("take out the document within, as in: jq .", wrapper_, " FILE"));
  }

  const ReadContext& context_;
  JsonStream stream_;
  std::vector<JsonCandidate> candidates_;
  JsonCandidate* current_ = nullptr;  ///< The candidate that wants the open member of the root.

  std::size_t depth_ = 0;
  std::size_t wanted_depth_ = 1;  ///< How many of the open objects and arrays are not skipped.
  std::array<const PartRule*, deepest_nesting>
      open_{};                      ///< The rule at each depth, or null for the root.
  const PartRule* next_ = nullptr;  ///< For the next value. Null to skip it.
  std::string tuple_;

  // For refusing what has no reader.
  bool is_json_ld_ = false;
  bool has_early_ids_ = false;  ///< "@id" occurs early, as in JSON-LD that is an array.
  std::string wrapper_;
};

}  // namespace

const Format& read_json(Text& text, std::span<const Format* const> candidates,
                        const ReadContext& context) {
  return JsonParser(text, candidates, context).read();
}

}  // namespace reach::input
