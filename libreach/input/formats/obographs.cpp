// OBO Graphs JSON: an edge leads from a term to each of its parents. The file has IRIs; terms and
// relations get the ids that the ontology's OBO file gives them. Edges may precede the nodes that
// name their relations or make their starts obsolete, so those two are held in memory.
#include <map>
#include <unordered_set>

#include "input/document/document_graph.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

constexpr std::string_view base = "http://purl.obolibrary.org/obo/";

/// "GO:0008150" for ".../obo/GO_0008150", in `room` if need be. This undoes the translation of ids
/// in OBO 1.4. Any other IRI stays as it is, even ".../obo/go#x": another ontology may have an "x".
std::string_view obo_id(std::string_view iri, std::string& room) {
  if (!iri.starts_with(base)) return iri;
  const std::string_view id = iri.substr(base.size());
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
  return room.assign(id.substr(0, cut)).append(1, ':').append(id.substr(local));
}

/// As `obo_id`, but "x" for ".../obo/go#x".
std::string_view relation_id(std::string_view iri, std::string& room) {
  const std::string_view id = obo_id(iri, room);
  return id.starts_with(base) && !id.ends_with('#') ? id.substr(id.find('#') + 1) : id;
}

/// Whether a node with no type is a subset, or a word of OBO, OWL or RDF itself.
bool is_vocabulary(std::string_view iri) {
  return contains(iri, "#") && (iri.starts_with(base) || iri.starts_with("http://www.w3.org/") ||
                                iri.starts_with("http://www.geneontology.org/formats/"));
}

struct NameHash : std::hash<std::string_view> {
  using is_transparent = void;
};

class OboGraphsReader final : public DocumentReader {
 public:
  explicit OboGraphsReader(const ReadContext& context)
      : context_(context),
        graph_(context, InputOptions::Names::ids),
        charge_(context.workspace.budget, 0) {}

  [[nodiscard]] std::vector<Rule> rules() const override {
    using enum Shape;
    return {{root, "graphs", array, graphs},
            {graphs, "", object, graph},
            {graph, "nodes", array, nodes},
            {nodes, "", object, node},
            {node, "id", text, id},
            {node, "lbl", text, label},
            {node, "type", text, type},
            {node, "meta", object, meta},
            {meta, "deprecated", text, deprecated},
            {meta, "basicPropertyValues", array, annotations},
            {annotations, "", object, annotation},
            {annotation, "pred", text, predicate},
            {annotation, "val", text, target, true},
            {graph, "edges", array, edges},
            {edges, "", object, edge},
            {edge, "sub", text, id},
            {edge, "subj", text, id},
            {edge, "pred", text, predicate},
            {edge, "obj", text, target}};
  }

  void open(Role role) override {
    is_recognised_ = true;
    if (role == node || role == edge) id_.clear();
    if (role == annotation || role == edge) {
      predicate_.clear();
      target_.clear();
    }
    if (role == node) {
      for (std::string* text : {&label_, &type_, &shorthand_}) text->clear();
      is_obsolete_ = false;
    }
  }

  void take(Role role, std::string_view text, bool /*is_number*/) override {
    if (role == id) id_ = text;
    if (role == label) label_ = text;
    if (role == type) type_ = text;
    if (role == predicate) predicate_ = text;
    if (role == target) target_ = text;
    if (role == deprecated) is_obsolete_ = text == "true";
  }

  void close(Role role) override {
    if (role == node) add_node();
    if (role == edge) add_edge();
    if (role == annotation && predicate_.ends_with("oboInOwl#shorthand")) shorthand_ = target_;
  }

  [[nodiscard]] bool is_recognised() const override { return is_recognised_; }

  void finish() override {
    // A file need not declare these two.
    relations_.insert({{"BFO:0000050", "part_of"}, {"BFO:0000051", "has_part"}});
    graph_.take().for_each_related(
        [&](std::string_view from, std::string_view to, Ways ways, std::string_view relation) {
          if (to.empty()) return context_.edges.add_vertex(from);
          if (obsolete_.contains(from) || obsolete_.contains(to)) return;
          const auto found = relations_.find(relation);
          context_.edges.add(from, to, ways, found == relations_.end() ? relation : found->second);
        });
    graph_.report();
    if (const std::size_t count = obsolete_.size(); count > 0) {
      context_.reporter.describe(count, count > 1 ? " obsolete terms" : " obsolete term",
                                 " left out");
    }
  }

 private:
  enum : Role {
    root,
    graphs,
    graph,
    nodes,
    node,
    id,
    label,
    type,
    meta,
    deprecated,
    annotations,
    annotation,
    edges,
    edge,
    predicate,
    target
  };

  void add_node() {
    checked_name(id_, "a node has no id");
    if (!shorthand_.empty() || type_ == "PROPERTY") {
      const std::string_view its_id = relation_id(id_, rooms_[0]);
      if (!shorthand_.empty()) return name_relation(its_id, checked_name(shorthand_, ""));
      if (label_.empty()) name_relation(its_id, its_id);
      return;
    }
    const std::string_view name = obo_id(id_, rooms_[0]);
    if (type_.empty() && is_vocabulary(name)) return;
    if (!is_obsolete_) return graph_.add_node(name, label_);
    charge(name.size());
    obsolete_.emplace(name);
  }

  void name_relation(std::string_view its_id, std::string_view name) {
    charge(its_id.size() + name.size());
    const auto place = relations_.emplace(its_id, its_id).first;
    if (name != its_id) place->second = name;
  }

  void charge(std::size_t text_bytes) {
    constexpr std::size_t bytes_beside_text = 128;
    charge_.resize(charge_.bytes() + text_bytes + bytes_beside_text);
  }

  void add_edge() {
    const std::string_view from = obo_id(checked_name(id_, "an edge has no 'sub'"), rooms_[0]);
    const std::string_view to = obo_id(checked_name(target_, "an edge has no 'obj'"), rooms_[1]);
    std::string_view relation =
        relation_id(checked_name(predicate_, "an edge has no 'pred'"), rooms_[2]);
    if (relation == "subPropertyOf" || relation == "inverseOf") return;  // Between relations.
    if (relation == "type") relation = "instance_of";
    if (relation.ends_with("subClassOf")) relation = "is_a";
    graph_.add_edge(from, to, Ways::one, relation);
  }

  const ReadContext& context_;
  DocumentGraph graph_;
  std::map<std::string, std::string, std::less<>> relations_;  ///< From their ids to their names.
  std::unordered_set<std::string, NameHash, std::equal_to<>> obsolete_;
  Reservation charge_;
  bool is_recognised_ = false;

  // The open node, annotation or edge.
  std::string id_;
  std::string label_;
  std::string type_;
  std::string shorthand_;
  bool is_obsolete_ = false;
  std::string predicate_;
  std::string target_;
  std::array<std::string, 3> rooms_;
};

constexpr Document document{"", true, make_reader<OboGraphsReader>};

}  // namespace

extern const Format obographs_format{.name = "obographs",
                                     .title = "OBO Graphs",
                                     .extensions = "",
                                     .options = "names",
                                     .document = &document};

}  // namespace reach::input
