// The syntaxes of SPDX: version 2 in JSON or as tag-value text, and version 3 in JSON-LD.
#include "input/document/reader.hpp"
#include "input/formats/spdx_graph.hpp"
#include "input/nodes/document_links.hpp"
#include "input/nodes/waiting_names.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

void check_spdx_version(std::string_view version) {
  if (version.starts_with("SPDX-2")) return;
  malformed("this is ", in_quotes(version), "; have its tool write SPDX 2, or SPDX 3 in JSON-LD");
}

class SpdxJsonReader final : public DocumentReader {
 public:
  explicit SpdxJsonReader(const ReadContext& context)
      : context_(context),
        graph_(context),
        described_(context.workspace),
        targets_(context.workspace) {}

  [[nodiscard]] std::vector<PartRule> rules() override {
    using enum PartShape;
    return {{root, "sbom", object, root, true},  // GitHub's API wraps the document.
            {root, "spdxVersion", text, spdx_version},
            {root, "SPDXID", text, document_id},
            field(root, "documentNamespace", namespace_, true),
            {root, "externalDocumentRefs", array, externals, true},
            {externals, "", object, external, true},
            field(external, "externalDocumentId", id_, true),
            field(external, "spdxDocument", related_, true),
            {root, "documentDescribes", array, described_list},
            {described_list, "", text, described},
            {root, "packages", array, artifacts},
            {root, "files", array, artifacts},
            {root, "snippets", array, artifacts},
            {artifacts, "", object, artifact},
            field(artifact, "SPDXID", id_),
            field(artifact, "name", name_),
            field(artifact, "fileName", name_),
            field(artifact, "versionInfo", version_),
            {artifact, "externalRefs", array, identifiers, true},
            {identifiers, "", object, identifier, true},
            field(identifier, "referenceLocator", identifier_, true),
            {artifact, "hasFiles", array, target_list},
            {target_list, "", text, target},
            {root, "relationships", array, relationships},
            {relationships, "", object, relationship},
            field(relationship, "spdxElementId", id_),
            field(relationship, "relatedSpdxElement", related_),
            field(relationship, "relationshipType", kind_),
            // SPDX 3 has one list for elements of all types.
            {root, "@graph", array, elements, true},
            {elements, "", object, element},
            field(element, "spdxId", id_),
            field(element, "type", type_),
            field(element, "name", name_),
            field(element, "software_packageVersion", version_),
            {element, "software_packageUrl", text, purl, true},
            {element, "externalIdentifier", array, identifiers, true},
            field(identifier, "identifier", identifier_, true),
            field(element, "from", related_),
            field(element, "relationshipType", kind_),
            field(element, "scope", scope_),
            {element, "to", array, target_list},
            {element, "rootElement", array, target_list},
            {element, "import", array, imports},
            {element, "imports", array, imports},  // Before version 3.0.1.
            {imports, "", object, import_entry},
            {import_entry, "externalSpdxId", text, imported},
            // An element that is written within a collection would be missed, so it is refused.
            {element, "element", array, members},
            {members, "", text, member}};
  }

  void take(Role role, std::string_view text, bool /*is_number*/) override {
    if (role == target || role == described) {
      (role == target ? targets_ : described_).add(checked_name(text, "a reference is empty"));
    }
    if (role == purl) graph_.purls.add(text);
    if (role == imported) context_.links.add_reference(context_, text, text);
    if (role == document_id) document_id_ = checked_name(text, "the document's SPDXID is empty");
    if (role == spdx_version) {
      is_version_2_ = true;
      check_spdx_version(text);
    }
  }

  void close(Role role) override {
    if (role == element) add_element();
    if (role == external) graph_.add_external_document(id_, related_);
    if (role == identifier && identifier_.starts_with("pkg:")) graph_.purls.add(identifier_);
    if (role == artifact) {
      graph_.add_artifact(id_, name_, version_);
      relate(id_, "CONTAINS", targets_);
    }
    if (role == relationship) {
      checked_name(id_, "a relationship has no spdxElementId");
      checked_name(related_, "a relationship has no relatedSpdxElement");
      graph_.add_relationship(id_, kind_in_capitals(kind_, false), related_);
    }
  }

  [[nodiscard]] bool is_recognised() const override { return is_version_2_ || is_version_3_; }

  void finish() override {
    if (is_version_3_) return graph_.finish_version_3();
    relate(document_id_, "DESCRIBES", described_);
    graph_.finish_version_2(document_id_, namespace_);
  }

 private:
  enum : Role {
    root,
    spdx_version,
    document_id,
    externals,
    external,
    described_list,
    described,
    artifacts,
    artifact,
    identifiers,
    identifier,
    purl,
    target_list,
    target,
    relationships,
    relationship,
    elements,
    element,
    imports,
    import_entry,
    imported,
    members,
    member
  };

  /// Only SPDX 3 has "spdxId", so that member tells it from other JSON-LD.
  void add_element() {
    is_version_3_ |= !id_.empty();
    if (!kind_.empty() || type_.ends_with("Relationship")) {
      relate(checked_name(related_, "a relationship has no 'from'"), kind_in_capitals(kind_, true),
             targets_, scope_);
    } else if (is_one_of(type_,
                         "software_Package software_File software_Snippet ai_AIPackage "
                         "dataset_DatasetPackage")) {
      graph_.add_artifact(id_, name_, version_);
    } else if (!id_.empty()) {
      context_.links.add_element(checked_name(id_, ""), "");
      relate(id_, "DESCRIBES", targets_);
    }
    targets_.clear();
    graph_.purls.clear();
  }

  void relate(std::string_view from, std::string_view kind, WaitingNames& ends,
              std::string_view scope = {}) {
    ends.for_each([&](std::string_view to) { graph_.add_relationship(from, kind, to, scope); });
    ends.clear();
  }

  const ReadContext& context_;
  SpdxGraph graph_;
  std::string document_id_ = "SPDXRef-DOCUMENT";
  std::string namespace_;
  WaitingNames described_;
  bool is_version_2_ = false;
  bool is_version_3_ = false;

  // The open element, relationship or external document.
  std::string id_;
  std::string type_;
  std::string name_;
  std::string version_;
  std::string related_;
  std::string kind_;
  std::string scope_;
  std::string identifier_;
  WaitingNames targets_;
};

/// Lines of "Tag: value". PackageName, FileName and SnippetSPDXID each start an artifact, and the
/// files that follow a package belong to that package (SPDX 2.3, clause 5.2).
class SpdxTagParser {
 public:
  SpdxTagParser(Text& text, const ReadContext& context)
      : text_(text), context_(context), graph_(context) {}

  void parse() try {
    while (const auto line = text_.peek_line()) {
      parse_line(trimmed(*line));
      text_.consume(line->size() + 1, 1);
    }
    if (is_in_text_) malformed("the file ends before '</text>'; it may be truncated");
    end_section();
    context_.check_last_line(text_);
    graph_.finish_version_2(document_id_, namespace_);
  } catch (const DocumentError& error) {
    text_.refuse(error.what());
  }

 private:
  enum class Section { document, package, file, snippet };

  void parse_line(std::string_view line) {
    if (is_in_text_) {
      is_in_text_ = !contains(line, "</text>");
      return;
    }
    if (line.empty() || line.starts_with('#')) return;
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos) {
      return context_.reporter.bad_line(text_.line(), in_quotes(line) + " is not 'Tag: value'");
    }
    constexpr std::string_view text_start = "<text>";
    std::string_view value = trimmed(line.substr(colon + 1));
    if (value.starts_with(text_start)) {
      is_in_text_ = !contains(value, "</text>");
      value = value.substr(0, value.find("</text>")).substr(text_start.size());
    }
    take(trimmed(line.substr(0, colon)), value.substr(0, 4 * format::max_name_bytes));
  }

  void take(std::string_view tag, std::string_view value) {
    if (tag == "PackageName") start_section(Section::package);
    if (tag == "FileName") start_section(Section::file);
    if (tag == "SnippetSPDXID") start_section(Section::snippet);
    if (tag == "PackageName" || tag == "FileName" || tag == "SnippetName") name_ = value;
    if (tag == "PackageVersion") version_ = value;
    if (tag == "DocumentNamespace") namespace_ = value;
    if (tag == "SPDXID" || tag == "SnippetSPDXID") {
      if (!id_.empty()) malformed("this is a second SPDXID of one element; a name may be missing");
      id_ = checked_name(value, "an SPDXID is empty");
    } else if (tag == "SPDXVersion") {
      check_spdx_version(value);
      if (!std::exchange(has_version_, true)) return;
      malformed("a second document starts here; give each a file of its own");
    } else if (tag == "ExternalDocumentRef") {
      const std::string_view reference = take_word(value);
      graph_.add_external_document(reference, take_word(value));
    } else if (tag == "ExternalRef") {
      take_word(value);  // The category.
      if (take_word(value) == "purl") graph_.purls.add(take_word(value));
    } else if (tag == "Relationship") {
      constexpr std::string_view incomplete = "a relationship has an id, a kind and another id";
      const std::string_view from = checked_name(take_word(value), incomplete);
      const std::string kind = kind_in_capitals(take_word(value), false);
      graph_.add_relationship(from, kind, checked_name(take_word(value), incomplete));
    }
  }

  void start_section(Section section) {
    end_section();
    section_ = section;
    for (std::string* value : {&id_, &name_, &version_}) value->clear();
  }

  void end_section() {
    if (section_ == Section::document) {
      if (!id_.empty()) document_id_ = id_;
      graph_.purls.clear();
      return;
    }
    if (id_.empty()) malformed("the element ", in_quotes(name_), " above has no SPDXID");
    graph_.add_artifact(id_, name_, version_);
    if (section_ == Section::package) package_ = id_;
    if (section_ == Section::file && !package_.empty()) {
      graph_.add_relationship(package_, "CONTAINS", id_);
    }
  }

  Text& text_;
  const ReadContext& context_;
  SpdxGraph graph_;
  std::string document_id_ = "SPDXRef-DOCUMENT";
  std::string namespace_;
  std::string package_;  ///< The id of the last package.
  bool has_version_ = false;
  bool is_in_text_ = false;  ///< Between "<text>" and "</text>".

  Section section_ = Section::document;
  std::string id_;
  std::string name_;
  std::string version_;
};

/// Some tools write a few other tags above the version.
bool recognises_spdx_tags(const FileHead& head) {
  std::string_view line = first_line(head.text, "#");
  return !head.is_said_to_be_list && contains(take_word(line), ":") &&
         contains(concat('\n', head.text.substr(0, 4096)), "\nSPDXVersion:");
}

void read_spdx_tags(Text& text, const ReadContext& context) {
  SpdxTagParser(text, context).parse();
}

constexpr Document spdx_document{"", true, make_reader<SpdxJsonReader>};

}  // namespace

extern const Format spdx_format{.name = "spdx",
                                .title = "SPDX",
                                .extensions = "",
                                .options = "names",
                                .recognises = recognises_spdx_tags,
                                .read = read_spdx_tags,
                                .document = &spdx_document};

}  // namespace reach::input
