// XML, as a stream, through expat. The root element tells the format.
//
// expat opens nothing by itself, and nothing here opens anything for it: a reference to an external
// entity is refused, and an external DTD is ignored.
#include <expat.h>
#include <malloc.h>

#include <cstdlib>
#include <exception>
#include <optional>

#include "base/checksum.hpp"
#include "format/names.hpp"
#include "input/document/document.hpp"
#include "input/document/reader.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

// Newer releases of expat deprecate these two for systems where `long` has 32 bits.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
std::uint64_t expat_line(XML_Parser parser) { return XML_GetCurrentLineNumber(parser); }
std::uint64_t expat_column(XML_Parser parser) { return XML_GetCurrentColumnNumber(parser); }
#pragma GCC diagnostic pop

/// expat keeps each tag whole, and every distinct name of an element or an attribute. This class
/// charges that memory to the budget. expat's hooks take no context, so each thread has a current
/// instance.
class ExpatMemory {
 public:
  explicit ExpatMemory(Budget& budget) : charge_(budget, 0), outer_(std::exchange(current, this)) {}
  ExpatMemory(const ExpatMemory&) = delete;
  ExpatMemory& operator=(const ExpatMemory&) = delete;
  ~ExpatMemory() { current = outer_; }

  static const XML_Memory_Handling_Suite* hooks() {
    static const XML_Memory_Handling_Suite suite{
        [](std::size_t bytes) { return current->resize(nullptr, bytes); },
        [](void* block, std::size_t bytes) { return current->resize(block, bytes); },
        [](void* block) {
          current->used_ -= bytes_of(block);
          std::free(block);
        }};
    return &suite;
  }

 private:
  static std::size_t bytes_of(void* block) {
    return block == nullptr ? 0 : malloc_usable_size(block) + sizeof(std::size_t);
  }

  void* resize(void* block, std::size_t bytes) noexcept try {
    constexpr std::size_t step = std::size_t{64} << 10U;
    if (used_ + bytes > charge_.bytes()) charge_.resize(used_ + bytes + step);
    const std::size_t before = bytes_of(block);
    void* const moved = std::realloc(block, bytes);
    if (moved != nullptr) used_ += bytes_of(moved) - before;
    return moved;
  } catch (...) {
    return nullptr;
  }

  static inline thread_local ExpatMemory* current = nullptr;

  Reservation charge_;
  ExpatMemory* outer_;
  std::size_t used_ = 0;
};

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

void refuse_ontology(std::string_view root) {
  if (local_name(root) == "Ontology") malformed("this is OWL/XML; turn it into OBO or OBO Graphs");
  if (local_name(root) == "RDF") {
    malformed("this is RDF/XML; turn an OWL ontology into OBO or OBO Graphs, or any RDF into ",
              "N-Triples, as in: rapper -i rdfxml -o ntriples FILE");
  }
}

class XmlParser {
 public:
  XmlParser(Text& text, std::span<const Format* const> candidates, const ReadContext& context)
      : text_(text),
        candidates_(candidates),
        context_(context),
        memory_(context.workspace.budget),
        // The text has been decoded, whatever encoding it declares.
        parser_(XML_ParserCreate_MM("UTF-8", ExpatMemory::hooks(), nullptr), XML_ParserFree) {
    if (!parser_) refuse_for_memory();
    XML_Parser parser = parser_.get();
    XML_SetUserData(parser, this);
    XML_SetElementHandler(parser, handler<&XmlParser::start>, handler<&XmlParser::end>);
    XML_SetCharacterDataHandler(parser, handler<&XmlParser::characters>);
    XML_SetXmlDeclHandler(parser, handler<&XmlParser::declaration>);
    XML_SetStartDoctypeDeclHandler(parser, handler<&XmlParser::doctype>);
    XML_SetEntityDeclHandler(parser, handler<&XmlParser::entity>);
    XML_SetExternalEntityRefHandler(parser, [](auto...) -> int { return XML_STATUS_ERROR; });
  }

  const Format& read() {
    // Nothing may precede an XML declaration, but a blank line often does.
    while (text_.view().starts_with('\n') || text_.view().starts_with(' ') ||
           text_.view().starts_with('\t')) {
      text_.consume(1, text_.view()[0] == '\n' ? 1 : 0);
    }
    declare_standalone();
    std::uint64_t last_tag = text_.offset();
    while (!text_.view().empty() || text_.more()) {
      const std::string_view piece = text_.view().substr(0, std::size_t{256} << 10U);
      parse(piece);
      text_.consume(piece.size());
      if (std::exchange(has_seen_tag_, false)) last_tag = text_.offset();
      if (text_.offset() - last_tag > Text::longest_token) {
        refuse("a text, a tag or a comment is longer than ", format_size(Text::longest_token));
      }
    }
    parse({});
    check_encoding();
    reader_->finish();
    return *format_;
  }

 private:
  /// From the element at `depth` down, whether a prefix stands for the root's namespace.
  struct Binding {
    std::size_t depth;
    std::uint64_t prefix;  ///< The hash of the prefix.
    bool is_of_root;
  };

  /// No exception may pass through expat, so an exception waits in `error_`.
  template <auto member, class... Arguments>
  static void handler(void* data, Arguments... arguments) {
    auto& self = *static_cast<XmlParser*>(data);
    if (self.error_) return;
    try {
      try {
        (self.*member)(arguments...);
      } catch (const DocumentError& error) {
        self.refuse(error.what());
      }
    } catch (...) {
      self.error_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  /// expat silently drops an unknown entity from an attribute if a DTD might declare it.
  /// In a standalone document such an entity is an error, so every document is declared standalone.
  void declare_standalone() {
    const std::string_view start = text_.view();
    const std::size_t end = start.find("?>");
    const bool has_own = start.starts_with("<?xml") && start.find_first_of(" \t\n") == 5 &&
                         end != std::string_view::npos;
    const std::string_view own = start.substr(0, has_own ? end + 2 : 0);
    const std::string_view kept = own.substr(0, std::min(end, own.find("standalone")));
    const std::string ours = concat(has_own ? kept : "<?xml version='1.0'", " standalone='yes'?>");
    parse(ours);
    added_columns_ = std::ssize(ours) - std::ssize(own);
    text_.consume(own.size(), std::count(own.begin() + kept.size(), own.end(), '\n'));
  }

  /// An empty piece is the end.
  void parse(std::string_view piece) {
    const auto status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                                  piece.empty() ? XML_TRUE : XML_FALSE);
    if (error_) std::rethrow_exception(error_);
    if (status == XML_STATUS_OK) return;
    switch (const XML_Error code = XML_GetErrorCode(parser_.get())) {
      case XML_ERROR_NO_MEMORY:
        refuse_for_memory();
      case XML_ERROR_EXTERNAL_ENTITY_HANDLING:
        refuse("an external entity is never loaded; put its text in its place");
      case XML_ERROR_UNDEFINED_ENTITY:
        refuse("an entity at or after column ", column(),
               " is not declared here, and an external DTD is never loaded; put its text in its "
               "place");
      case XML_ERROR_NO_ELEMENTS:
      case XML_ERROR_UNCLOSED_TOKEN:
      case XML_ERROR_UNCLOSED_CDATA_SECTION: {
        // After the last line feed there is no line.
        const bool is_past_end =
            code != XML_ERROR_UNCLOSED_TOKEN && line() > 1 && expat_column(parser_.get()) == 0;
        text_.refuse_at(line() - (is_past_end ? 1 : 0),
                        "the XML ends too early; the file is truncated");
      }
      default:
        refuse("malformed XML at column ", column(), ": ", XML_ErrorString(code));
    }
  }

  void start(const char* name, const char** attributes) {
    has_seen_tag_ = true;
    if (++depth_ > deepest_nesting) {
      malformed("XML is nested deeper than the limit of ", deepest_nesting, " levels");
    }
    if (depth_ == 1) return start_root(name, attributes);
    if (depth_ != open_.size() + 1) return;
    bind_prefixes(attributes);
    const PartRule* rule = rules_->find(open_.back()->role, rule_name(name));
    if (rule == nullptr) rule = rules_->find(open_.back()->role, "*");
    if (rule == nullptr) return;
    open_.push_back(rule);
    text_of_element_.clear();
    reader_->open(rule->role);
    rules_->clear_fields(rule->role);
    for (; *attributes != nullptr; attributes += 2) {
      const PartRule* const wanted = rules_->find(rule->role, attributes[0]);
      if (wanted != nullptr && wanted->shape == PartShape::text) {
        const std::string_view value = attributes[1];
        reader_->accept(*wanted, value.substr(0, format::max_name_bytes + 1));
      }
    }
  }

  void start_root(std::string_view name, const char** attributes) {
    refuse_ontology(name);
    const auto found = std::find_if(
        candidates_.begin(), candidates_.end(),
        [&](const Format* each) { return each->document->xml_root == local_name(name); });
    if (found == candidates_.end()) {
      malformed("this is an XML file with the root ", in_quotes(name), ", and not ",
                joined(candidates_, " or ", &Format::title),
                "; write its edges as a list, two names to a line");
    }
    format_ = *found;
    reader_ = format_->document->reader(context_);
    rules_.emplace(reader_->rules());
    const std::string_view prefix = name == local_name(name) ? "" : name.substr(0, name.find(':'));
    const std::string binder = concat("xmlns", prefix.empty() ? "" : ":", prefix);
    for (const char** each = attributes; *each != nullptr; each += 2) {
      if (each[0] == binder) namespace_ = each[1];
    }
    bindings_.push_back({0, hash_of(prefix), true});
    bind_prefixes(attributes);
    static constexpr PartRule root{0, "", PartShape::object, 0};
    open_.push_back(&root);
  }

  void bind_prefixes(const char** attributes) {
    constexpr std::string_view binder = "xmlns:";
    while (bindings_.back().depth >= depth_) bindings_.pop_back();
    for (; *attributes != nullptr; attributes += 2) {
      if (**attributes != 'x' || !std::string_view(*attributes).starts_with(binder)) continue;
      const std::uint64_t prefix = hash_of(*attributes + binder.size());
      const bool is_roots = attributes[1] == namespace_;
      if (is_roots != is_of_root(prefix)) bindings_.push_back({depth_, prefix, is_roots});
      if (bindings_.size() > deepest_nesting) {
        malformed("the root's namespace has more than the limit of ", deepest_nesting, " prefixes");
      }
    }
  }

  [[nodiscard]] bool is_of_root(std::uint64_t prefix) const {
    const auto found = std::find_if(bindings_.rbegin(), bindings_.rend(),
                                    [&](const Binding& each) { return each.prefix == prefix; });
    return found != bindings_.rend() && found->is_of_root;
  }

  [[nodiscard]] std::string_view rule_name(std::string_view name) const {
    const std::size_t colon = name.find(':');
    if (colon == std::string_view::npos) return name;
    return name.substr(is_of_root(hash_of(name.substr(0, colon))) ? colon + 1 : colon);
  }

  void end(const char* /*name*/) {
    has_seen_tag_ = true;
    const bool was_wanted = depth_-- == open_.size();
    if (!was_wanted || depth_ == 0) return;
    const PartRule& rule = *open_.back();
    open_.pop_back();
    if (rule.shape == PartShape::text) {
      std::string_view text = text_of_element_;
      if (text.size() <= format::max_name_bytes) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
        text = text.substr(0, text.find_last_not_of(" \t\n") + 1);
      }
      reader_->accept(rule, text);
      text_of_element_.clear();
    }
    reader_->close(rule.role);
  }

  void characters(const char* text, int length) {
    if (depth_ != open_.size() || open_.back()->shape != PartShape::text) return;
    const std::size_t space_left = format::max_name_bytes + 1 - text_of_element_.size();
    text_of_element_.append(text, std::min<std::size_t>(length, space_left));
  }

  void declaration(const char* /*version*/, const char* encoding, int /*standalone*/) {
    if (encoding != nullptr) declared_encoding_ = encoding;
  }

  /// Refuses a file that was read as Windows-1252 but declares another encoding.
  void check_encoding() const {
    const std::string declared = lowered(declared_encoding_);
    if (!context_.file.is_encoding_assumed || declared.empty() || declared.starts_with("utf") ||
        is_one_of(declared, "iso-8859-1 latin1 latin-1 windows-1252 cp1252 us-ascii ascii")) {
      return;
    }
    context_.file.refuse("its encoding is ", in_quotes(declared_encoding_), "; pass ",
                         option("encoding", declared_encoding_));
  }

  void doctype(const char* name, const char* /*system*/, const char* /*id*/, int /*has_subset*/) {
    refuse_ontology(name);
  }

  /// expat limits how much entities may grow, but not how deep they are nested.
  void entity(const char* /*name*/, int /*is_parameter*/, const char* /*value*/, int /*length*/,
              const char* /*base*/, const char* /*system*/, const char* /*id*/,
              const char* /*notation*/) {
    if (++entities_ > deepest_nesting) {
      malformed("it declares more than the limit of ", deepest_nesting, " entities");
    }
  }

  [[nodiscard]] std::int64_t column() const {
    const auto seen = static_cast<std::int64_t>(expat_column(parser_.get())) + 1;
    return seen - (expat_line(parser_.get()) == 1 ? added_columns_ : 0);
  }

  [[nodiscard]] std::uint64_t line() const {
    return text_.line() + (parser_ ? expat_line(parser_.get()) - 1 : 0);
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    text_.refuse_at(line(), parts...);
  }

  [[noreturn]] void refuse_for_memory() const {
    fail(Error::Kind::memory, text_.place(line()),
         "a tag or a comment is longer than fits in memory, or there are too many kinds of tag; "
         "pass a larger ",
         option("memory"));
  }

  Text& text_;
  std::span<const Format* const> candidates_;
  const ReadContext& context_;
  ExpatMemory memory_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr error_;

  const Format* format_ = nullptr;
  std::unique_ptr<DocumentReader> reader_;
  std::optional<PartRules> rules_;
  std::string namespace_;  ///< Of the root.
  std::vector<Binding> bindings_;
  std::int64_t added_columns_ = 0;  ///< What `declare_standalone` added to the first line.
  std::string declared_encoding_;
  std::size_t entities_ = 0;

  std::size_t depth_ = 0;
  std::vector<const PartRule*> open_;  ///< Fewer than `depth_` within an element that is skipped.
  std::string text_of_element_;
  bool has_seen_tag_ = false;
};

}  // namespace

const Format& read_xml(Text& text, std::span<const Format* const> candidates,
                       const ReadContext& context) {
  return XmlParser(text, candidates, context).read();
}

}  // namespace reach::input
