// SPDX 2, in JSON. An edge leads from an element to what it depends on, holds or was made from, so
// a relationship that is stated the other way is turned round.
#include <algorithm>
#include <array>

#include "input/document/document_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

/// A kind that is turned round, and the opposite kind that it then is, if there is one.
struct TurnedKind {
  std::string_view stated;
  std::string_view stored = stated;
};

constexpr auto turned_kinds = std::to_array<TurnedKind>({
    {"DEPENDENCY_OF", "DEPENDS_ON"},
    {"CONTAINED_BY", "CONTAINS"},
    {"DESCRIBED_BY", "DESCRIBES"},
    {"GENERATES", "GENERATED_FROM"},
    {"PREREQUISITE_FOR", "HAS_PREREQUISITE"},
    {"ANCESTOR_OF", "DESCENDANT_OF"},
    {"BUILD_DEPENDENCY_OF"},
    {"DEV_DEPENDENCY_OF"},
    {"OPTIONAL_DEPENDENCY_OF"},
    {"PROVIDED_DEPENDENCY_OF"},
    {"RUNTIME_DEPENDENCY_OF"},
    {"TEST_DEPENDENCY_OF"},
    {"BUILD_TOOL_OF"},
    {"DEV_TOOL_OF"},
    {"TEST_TOOL_OF"},
    {"DATA_FILE_OF"},
    {"DEPENDENCY_MANIFEST_OF"},
    {"DOCUMENTATION_OF"},
    {"EXAMPLE_OF"},
    {"EXPANDED_FROM_ARCHIVE"},
    {"FILE_ADDED"},
    {"FILE_DELETED"},
    {"METAFILE_OF"},
    {"OPTIONAL_COMPONENT_OF"},
    {"PACKAGE_OF"},
    {"PATCH_APPLIED"},
    {"PATCH_FOR"},
    {"REQUIREMENT_DESCRIPTION_FOR"},
    {"SPECIFICATION_FOR"},
    {"TEST_CASE_OF"},
    {"TEST_OF"},
});

bool is_element(std::string_view id) { return id != "NONE" && id != "NOASSERTION"; }

class SpdxReader final : public DocumentReader {
 public:
  explicit SpdxReader(const ReadContext& context)
      : context_(context),
        graph_(context, InputOptions::Names::ids),
        described_(context.workspace),
        files_(context.workspace) {}

  [[nodiscard]] std::vector<Rule> rules() const override {
    using enum Shape;
    return {{root, "spdxVersion", text, spdx_version},
            {root, "SPDXID", text, document_id},
            {root, "documentDescribes", array, described_list},
            {described_list, "", text, described},
            {root, "packages", array, elements},
            {root, "files", array, elements},
            {root, "snippets", array, elements},
            {elements, "", object, element},
            {element, "SPDXID", text, id},
            {element, "name", text, name},
            {element, "fileName", text, name},
            {element, "versionInfo", text, version},
            {element, "hasFiles", array, file_list},
            {file_list, "", text, file},
            {root, "relationships", array, relationships},
            {relationships, "", object, relationship},
            {relationship, "spdxElementId", text, id},
            {relationship, "relatedSpdxElement", text, related},
            {relationship, "relationshipType", text, kind}};
  }

  void open(Role role) override {
    if (role != element && role != relationship) return;
    for (std::string* text : {&id_, &name_, &version_, &related_, &kind_}) text->clear();
  }

  void take(Role role, std::string_view text, bool /*is_number*/) override {
    if (role == id) id_ = text;
    if (role == related) related_ = text;
    if (role == kind) kind_ = text;
    if (role == name) name_ = text;
    if (role == version && is_element(text)) version_ = text;
    if ((role == file || role == described) && is_element(text)) {
      (role == file ? files_ : described_).add(checked_name(text, "a reference is empty"));
    }
    if (role == document_id) document_id_ = checked_name(text, "the document's SPDXID is empty");
    if (role == spdx_version) {
      is_recognised_ = true;
      if (text.starts_with("SPDX-2")) return;
      malformed("this is ", in_quotes(text), "; have its tool write SPDX 2");
    }
  }

  void close(Role role) override {
    if (role == relationship) add_relationship();
    if (role != element) return;
    ++elements_;
    if (!name_.empty() && !version_.empty()) name_.append(1, '@').append(version_);
    graph_.add_node(checked_name(id_, "an element has no SPDXID"), name_);
    files_.connect(graph_, id_, "CONTAINS");
  }

  [[nodiscard]] bool is_recognised() const override { return is_recognised_; }

  void finish() override {
    if (elements_ > 1 && graph_.edges() == descriptions_) {
      context_.reporter.warn("it has ", elements_,
                             " elements and no relationship between them, so none reaches another; "
                             "have its tool write the dependencies");
    }
    // It gets no label, since its name is often that of the package it describes.
    graph_.add_node(document_id_, "");
    described_.connect(graph_, document_id_, "DESCRIBES");
    graph_.deliver();
    context_.reporter.describe("from an element to what it depends on or holds");
    graph_.report();
  }

 private:
  enum : Role {
    root,
    spdx_version,
    document_id,
    described_list,
    described,
    elements,
    element,
    id,
    name,
    version,
    file_list,
    file,
    relationships,
    relationship,
    related,
    kind
  };

  void add_relationship() {
    const std::string_view from = checked_name(id_, "a relationship has no spdxElementId");
    const std::string_view to = checked_name(related_, "a relationship has no relatedSpdxElement");
    checked_name(kind_, "a relationship has no relationshipType");
    if (!is_element(from) || !is_element(to)) {
      if (is_element(from) || is_element(to)) graph_.add_node(is_element(from) ? from : to, "");
      return;
    }
    for (char& c : kind_) c = c == '-' ? '_' : c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c;
    if (kind_ == "DESCRIBES" || kind_ == "DESCRIBED_BY") ++descriptions_;
    const auto turned = std::find_if(turned_kinds.begin(), turned_kinds.end(),
                                     [&](const TurnedKind& each) { return each.stated == kind_; });
    turned == turned_kinds.end() ? graph_.add_edge(from, to, Ways::one, kind_)
                                 : graph_.add_edge(to, from, Ways::one, turned->stored);
  }

  const ReadContext& context_;
  DocumentGraph graph_;
  std::string document_id_ = "SPDXRef-DOCUMENT";
  WaitingEnds described_;
  std::uint64_t elements_ = 0;
  std::uint64_t descriptions_ = 0;  ///< Relationships that only say what the document is about.
  bool is_recognised_ = false;

  // The open element or relationship.
  std::string id_;
  std::string name_;
  std::string version_;
  WaitingEnds files_;
  std::string related_;
  std::string kind_;
};

constexpr Document document{"", true, make_reader<SpdxReader>};

}  // namespace

extern const Format spdx_format{
    .name = "spdx", .title = "SPDX 2", .extensions = "", .options = "names", .document = &document};

}  // namespace reach::input
