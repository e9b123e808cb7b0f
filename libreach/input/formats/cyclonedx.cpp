// CycloneDX, in JSON or XML: an edge leads from a component or a service to each of its
// dependencies. A nested component is a vertex like any other; the specification says that nesting
// "is not a dependency tree".
#include "input/document/reader.hpp"
#include "input/nodes/document_links.hpp"
#include "input/nodes/node_graph.hpp"
#include "input/nodes/node_ids.hpp"
#include "input/nodes/waiting_names.hpp"

namespace reach::input {
namespace {

/// A reference to another bill of materials, or to a component in one.
bool is_bom_link(std::string_view reference) { return reference.starts_with("urn:cdx:"); }

class CycloneDxReader final : public DocumentReader {
 public:
  explicit CycloneDxReader(const ReadContext& context)
      : context_(context),
        graph_(context, {InputOptions::Names::ids}),
        ids_(context.workspace),
        link_ids_(context.workspace),
        item_(context.workspace.budget),
        needed_(context.workspace) {}

  [[nodiscard]] std::vector<PartRule> rules() override {
    using enum PartShape;
    return {field(root, "bomFormat", format_),
            {root, "metadata", object, metadata},
            {metadata, "component", object, component},
            {root, "components", array, components},
            {root, "services", array, components},
            {components, "component", object, component},
            {components, "service", object, component},
            field(component, "bom-ref", item_.ref),
            field(component, "group", item_.group, true),
            field(component, "name", item_.name),
            field(component, "version", item_.version),
            field(component, "purl", item_.purl),
            {component, "components", array, components},
            {component, "services", array, components},
            {component, "externalReferences", array, references, true},
            {root, "externalReferences", array, references, true},
            {references, "reference", object, reference, true},
            field(reference, "type", reference_type_, true),
            field(reference, "url", reference_url_, true),
            {root, "dependencies", array, dependencies},
            {dependencies, "dependency", object, dependency},
            field(dependency, "ref", item_.ref),
            // JSON lists the dependencies, and XML nests them.
            {dependency, "dependsOn", array, depends_on},
            {depends_on, "", text, needed},
            {dependency, "dependency", object, dependency},
            // Before version 1.2, dependencies were an extension.
            {root, ":dependencies", array, dependencies},
            {dependencies, ":dependency", object, dependency},
            {dependency, ":dependency", object, dependency}};
  }

  void open(Role role) override {
    if (role == metadata) is_in_metadata_ = true;
    if (role == component && item_.depth() > 0) ++nested_;
    if (role == component || role == dependency) item_.open();
  }

  void take(Role /*role*/, std::string_view text, bool /*is_number*/) override {
    needed_.add(checked_name(text, "a reference is empty"));
  }

  void close(Role role) override {
    if (role == metadata) is_in_metadata_ = false;
    if (role == component) add_component();
    if (role == dependency) add_dependency();
    if (role == reference && reference_type_ == "bom" && is_bom_link(reference_url_)) {
      bom_link_ = reference_url_;
    }
  }

  [[nodiscard]] bool is_recognised() const override { return format_ == "CycloneDX"; }

  void finish() override {
    warn_of_missing_edges();
    graph_.take().for_each([&](std::string_view from, std::string_view to, auto...) {
      if (DocumentLinks::is_component_key(from) || DocumentLinks::is_component_key(to)) {
        return context_.links.add_edge(context_.options, from, to, "");
      }
      context_.edges.add(from, to);
    });
    context_.reporter.describe("from a component to what it depends on");
    if (nested_ > 0) context_.reporter.describe("no edge for the nesting of ", nested_);
    graph_.report_names();
    if (components_ > 1 && graph_.edges() == 0) {
      context_.reporter.warn("it has ", components_,
                             " components and no dependency, so none reaches another; have its "
                             "tool write the dependencies");
    }
  }

 private:
  enum : Role {
    root,
    metadata,
    components,
    component,
    references,
    reference,
    dependencies,
    dependency,
    depends_on,
    needed
  };

  /// A component, a service or a dependency.
  struct Item {
    std::string ref;
    std::string group;
    std::string name;
    std::string version;
    std::string purl;
  };

  /// Nothing can refer to a component without a bom-ref, but a query can still name it.
  void add_component() {
    ++components_;
    std::string& label = item_.name;
    if (!label.empty() && !item_.version.empty()) label.append(1, '@').append(item_.version);
    const std::string& own_id = item_.ref.empty() ? item_.purl : item_.ref;
    const bool needs_key = !label.empty() && (graph_.wants_labels() || own_id.empty());
    const std::string key = needs_key ? context_.links.component_key(item_.group, label) : "";
    if (const std::string& id = own_id.empty() ? key : own_id; !id.empty()) {
      graph_.add_node(checked_name(id, ""));
      graph_.rename(id, key);
      graph_.add_alias({id, label, Alias::Kind::label});
      graph_.add_alias({id, item_.ref});
      graph_.add_alias({id, item_.purl});
      if (!item_.group.empty() && !label.empty()) {
        graph_.add_alias({id, concat(item_.group, '/', label)});
      }
      (is_bom_link(id) ? link_ids_ : ids_).add_node(id);
      if (is_in_metadata_ && item_.depth() == 1) {
        product_id_ = id;
        product_name_ = needs_key ? label : id;
      }
    }
    item_.close();
  }

  void add_dependency() {
    constexpr std::string_view no_ref = "a dependency has no ref";
    const std::string own(checked_name(item_.ref, no_ref));
    item_.close();
    needed_.for_each([&](std::string_view other) { graph_.add_edge(own, other); });
    needed_.clear();
    item_.depth() == 0 ? graph_.add_node(own)
                       : graph_.add_edge(checked_name(item_.ref, no_ref), own);
  }

  /// Each of these faults makes a query answer "no" for a component that the product does have.
  void warn_of_missing_edges() {
    EdgeSpool& by_ids = graph_.by_ids();
    const auto [count, undeclared] =
        ids_.undeclared_in(by_ids, [](auto end) { return !is_bom_link(end); });
    const auto links = link_ids_.undeclared_in(by_ids, is_bom_link);
    if (links.count > 0) bom_link_ = links.example;
    bool product_has_edge = false;
    by_ids.for_each([&](std::string_view from, std::string_view to, auto...) {
      product_has_edge |= from == product_id_ && !to.empty() && to != from;
    });
    Reporter& reporter = context_.reporter;
    if (!bom_link_.empty()) {
      reporter.warn("the BOM-Link ", in_quotes(bom_link_), " is not followed, so the dependencies ",
                    "that the other bill lists are missing; merge the bills into one");
    }
    // In a file that declares no component, the dependencies alone give the vertices.
    if (components_ > 0 && count > 0) {
      reporter.warn("no component declares ", count, " of the references in its ",
                    "dependencies, such as ", in_quotes(undeclared), ", so each is read as a ",
                    "vertex of its own; make each match a bom-ref");
    }
    if (!product_id_.empty() && !product_has_edge && components_ > 1 && graph_.edges() > 0) {
      reporter.warn("its root ", in_quotes(product_name_), " depends on nothing, so it reaches ",
                    "none of the other components; ask whether a component is in the index, and ",
                    "not whether the root reaches it");
    }
  }

  const ReadContext& context_;
  NodeGraph graph_;
  NodeIds ids_;
  NodeIds link_ids_;  ///< The ids that have the form of a BOM-Link.
  OpenItem<Item, 5> item_;
  WaitingNames needed_;  ///< The "dependsOn" of the open dependency.
  std::string format_;
  std::string reference_type_;
  std::string reference_url_;
  std::string bom_link_;

  // The product is the component of the metadata.
  bool is_in_metadata_ = false;
  std::string product_id_;
  std::string product_name_;

  std::uint64_t components_ = 0;
  std::uint64_t nested_ = 0;
};

constexpr Document cyclonedx_document{"bom", true, make_reader<CycloneDxReader>};

}  // namespace

extern const Format cyclonedx_format{.name = "cyclonedx",
                                     .title = "CycloneDX",
                                     .extensions = "cdx",
                                     .options = "names",
                                     .document = &cyclonedx_document};

}  // namespace reach::input
