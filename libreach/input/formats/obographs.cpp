// OBO Graphs JSON: an edge leads from a term to each of its parents. The file has IRIs; terms and
// relations get the ids that the ontology's OBO file gives them.
#include "base/obo_names.hpp"
#include "input/document/reader.hpp"
#include "input/nodes/ontology_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

constexpr std::string_view obo_base = "http://purl.obolibrary.org/obo/";
constexpr std::string_view term_replaced_by = "/IAO_0100001";

/// "GO:0008150" for ".../obo/GO_0008150", stored in `buffer` if need be. This undoes the
/// translation of ids in OBO 1.4. Any other IRI stays as it is, even ".../obo/go#x": another
/// ontology may have an "x".
std::string_view obo_id(std::string_view iri, std::string& buffer) {
  if (!iri.starts_with(obo_base)) return iri;
  const std::string_view id = iri.substr(obo_base.size());
  std::size_t cut = id.find('#');
  std::size_t local = cut + 1;
  if (cut != std::string_view::npos) {
    if (local == id.size() || cut < 2 || id[cut - 1] != '_') return iri;
    --cut;
  } else {
    // Either side may have underscores of its own: APOLLO_SV:00000001, NCBITaxon:species_group.
    cut = id.rfind('_');
    if (cut == std::string_view::npos || id.find('/') != std::string_view::npos) return iri;
    if (!all_digits(id.substr(cut + 1))) cut = id.find('_');
    local = cut + 1;
  }
  return buffer.assign(id.substr(0, cut)).append(1, ':').append(id.substr(local));
}

/// As `obo_id`, but "x" for ".../obo/go#x".
std::string_view obo_relation_id(std::string_view iri, std::string& buffer) {
  const std::string_view id = obo_id(iri, buffer);
  return id.starts_with(obo_base) && !id.ends_with('#') ? id.substr(id.find('#') + 1) : id;
}

/// Whether a node with no type is a subset, or a word of OBO, OWL or RDF itself.
bool is_obo_vocabulary(std::string_view iri) {
  return contains(iri, "#") &&
         (iri.starts_with(obo_base) || iri.starts_with("http://www.w3.org/") ||
          iri.starts_with("http://www.geneontology.org/formats/"));
}

class OboGraphsReader final : public DocumentReader {
 public:
  explicit OboGraphsReader(const ReadContext& context) : graph_(context) {}

  [[nodiscard]] std::vector<PartRule> rules() override {
    using enum PartShape;
    return {{root, "graphs", array, graphs},
            {graphs, "", object, graph},
            {graph, "nodes", array, nodes},
            {nodes, "", object, node},
            field(node, "id", id_),
            field(node, "lbl", label_),
            field(node, "type", type_),
            field(node, "propertyType", property_type_, true),
            {node, "meta", object, meta},
            {meta, "deprecated", text, deprecated},
            {meta, "basicPropertyValues", array, annotations},
            {annotations, "", object, annotation},
            field(annotation, "pred", predicate_),
            field(annotation, "val", target_, true),
            {graph, "edges", array, edges},
            {edges, "", object, edge},
            field(edge, "sub", id_),
            field(edge, "subj", id_),
            field(edge, "pred", predicate_),
            field(edge, "obj", target_)};
  }

  void open(Role role) override {
    is_recognised_ = true;
    if (role != node) return;
    shorthand_.clear();
    graph_.alt_ids.clear();
    graph_.replacements.clear();
    is_obsolete_ = is_metadata_ = false;
  }

  void take(Role /*role*/, std::string_view text, bool /*is_number*/) override {
    is_obsolete_ = text == "true";
  }

  void close(Role role) override {
    if (role == node) add_node();
    if (role == edge) add_edge();
    if (role != annotation) return;
    if (predicate_.ends_with("oboInOwl#shorthand")) shorthand_ = target_;
    if (predicate_.ends_with("oboInOwl#is_metadata_tag")) is_metadata_ = target_ == "true";
    if (predicate_.ends_with("oboInOwl#hasAlternativeId")) graph_.alt_ids.add(target_);
    if (predicate_.ends_with(term_replaced_by))
      graph_.replacements.add(obo_id(target_, buffers_[0]));
  }

  [[nodiscard]] bool is_recognised() const override { return is_recognised_; }

  void finish() override {
    for (const auto& [id, name] : obo_names) {
      if (std::string& known = graph_.define_relation(id).name; known.empty()) known = name;
    }
    graph_.finish();
  }

 private:
  enum : Role {
    root,
    graphs,
    graph,
    nodes,
    node,
    meta,
    deprecated,
    annotations,
    annotation,
    edges,
    edge
  };

  void add_node() {
    checked_name(id_, "a node has no id");
    if (!shorthand_.empty() || type_ == "PROPERTY") return define_relation();
    const std::string_view name = obo_id(id_, buffers_[0]);
    if (type_.empty() && is_obo_vocabulary(name)) return;
    graph_.add_term(name, label_, is_obsolete_);
  }

  /// In OWL, a metadata tag is an annotation property.
  void define_relation() {
    const std::string_view id = obo_relation_id(id_, buffers_[0]);
    auto& relation = graph_.define_relation(id, std::max(shorthand_.size(), id.size()));
    relation.is_metadata |= is_metadata_ || property_type_ == "ANNOTATION";
    if (!shorthand_.empty()) relation.name = checked_name(shorthand_, "");
    if (relation.name.empty() && label_.empty()) relation.name = id;
  }

  void add_edge() {
    const std::string_view from = obo_id(checked_name(id_, "an edge has no 'sub'"), buffers_[0]);
    const std::string_view to = obo_id(checked_name(target_, "an edge has no 'obj'"), buffers_[1]);
    std::string_view relation =
        obo_relation_id(checked_name(predicate_, "an edge has no 'pred'"), buffers_[2]);
    if (relation == "subPropertyOf" || relation == "inverseOf") return;  // Between relations.
    if (relation == "type") relation = "instance_of";
    if (relation.ends_with("subClassOf")) relation = "is_a";
    graph_.add_link(from, to, relation);
  }

  OntologyGraph graph_;
  bool is_recognised_ = false;

  // The open node, annotation or edge.
  std::string id_;
  std::string label_;
  std::string type_;
  std::string property_type_;
  std::string shorthand_;
  bool is_obsolete_ = false;
  bool is_metadata_ = false;
  std::string predicate_;
  std::string target_;
  std::array<std::string, 3> buffers_;
};

constexpr Document obographs_document{"", true, make_reader<OboGraphsReader>};

}  // namespace

extern const Format obographs_format{.name = "obographs",
                                     .title = "OBO Graphs",
                                     .extensions = "",
                                     .options = "names",
                                     .document = &obographs_document};

}  // namespace reach::input
