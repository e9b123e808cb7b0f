// CycloneDX, in JSON or XML: an edge leads from a component or a service to each that it depends
// on. A nested component is a vertex like any other; the specification says that nesting "is not a
// dependency tree".
#include "input/document/document_graph.hpp"

namespace reach::input {
namespace {

class CycloneDxReader final : public DocumentReader {
 public:
  explicit CycloneDxReader(const ReadContext& context)
      : context_(context),
        graph_(context, InputOptions::Names::ids),
        items_(context.workspace.budget),
        waiting_(context.workspace) {}

  [[nodiscard]] std::vector<Rule> rules() const override {
    using enum Shape;
    return {{root, "bomFormat", text, bom_format},
            {root, "metadata", object, metadata},
            {metadata, "component", object, component},
            {root, "components", array, components},
            {root, "services", array, components},
            {components, "component", object, component},
            {components, "service", object, component},
            {component, "bom-ref", text, ref},
            {component, "name", text, name},
            {component, "version", text, version},
            {component, "purl", text, purl},
            {component, "components", array, components},
            {component, "services", array, components},
            {root, "dependencies", array, dependencies},
            {dependencies, "dependency", object, dependency},
            {dependency, "ref", text, ref},
            // JSON lists what is depended on, and XML nests it.
            {dependency, "dependsOn", array, depends_on},
            {depends_on, "", text, needed},
            {dependency, "dependency", object, inner_dependency},
            {inner_dependency, "ref", text, ref},
            {inner_dependency, "dependency", object, inner_dependency},
            // Before version 1.2, dependencies were an extension.
            {root, ":dependencies", array, dependencies},
            {dependencies, ":dependency", object, dependency},
            {dependency, ":dependency", object, inner_dependency},
            {inner_dependency, ":dependency", object, inner_dependency}};
  }

  void open(Role role) override {
    if (role == component && items_.size() > 0) ++nested_;
    if (role == component || role == dependency || role == inner_dependency) items_.push();
  }

  void take(Role role, std::string_view text, bool /*is_number*/) override {
    if (role == needed) waiting_.add(checked_name(text, "a reference is empty"));
    if (role == ref) items_.top().ref = text;
    if (role == name) items_.top().name = text;
    if (role == version) items_.top().version = text;
    if (role == purl) items_.top().purl = text;
    if (role == bom_format) is_recognised_ = text == "CycloneDX";
  }

  void close(Role role) override {
    if (role == component) add_component(items_.pop());
    if (role != dependency && role != inner_dependency) return;
    const std::string_view own = checked_name(items_.pop().ref, no_ref);
    waiting_.connect(graph_, own);
    if (role == dependency) return graph_.add_node(own, "");
    graph_.add_edge(checked_name(items_.top().ref, no_ref), own);
  }

  [[nodiscard]] bool is_recognised() const override { return is_recognised_; }

  void finish() override {
    graph_.deliver();
    context_.reporter.describe("from a component to what it depends on");
    if (nested_ > 0) context_.reporter.describe("no edge for the nesting of ", nested_);
    graph_.report();
    if (components_ > 1 && graph_.edges() == 0) {
      context_.reporter.warn("it has ", components_,
                             " components and no dependency, so none reaches another; have its "
                             "tool write the dependencies");
    }
  }

 private:
  enum : Role {
    root,
    bom_format,
    metadata,
    components,
    component,
    ref,
    name,
    version,
    purl,
    dependencies,
    dependency,
    inner_dependency,
    depends_on,
    needed
  };

  static constexpr std::string_view no_ref = "a dependency has no ref";

  struct Item {
    void clear() {
      ref.clear();
      name.clear();
      version.clear();
      purl.clear();
    }

    std::string ref;
    std::string name;
    std::string version;
    std::string purl;
  };

  /// Nothing can refer to one without a bom-ref, but it can still be asked about.
  void add_component(Item& item) {
    ++components_;
    std::string& label = item.name;
    if (!label.empty() && !item.version.empty()) label.append(1, '@').append(item.version);
    const std::string& id = !item.ref.empty() ? item.ref : !item.purl.empty() ? item.purl : label;
    if (!id.empty()) graph_.add_node(checked_name(id, ""), label);
  }

  const ReadContext& context_;
  DocumentGraph graph_;
  OpenItems<Item, 5> items_;
  WaitingEnds waiting_;
  std::uint64_t components_ = 0;
  std::uint64_t nested_ = 0;
  bool is_recognised_ = false;
};

constexpr Document document{"bom", true, make_reader<CycloneDxReader>};

}  // namespace

extern const Format cyclonedx_format{.name = "cyclonedx",
                                     .title = "CycloneDX",
                                     .extensions = "cdx",
                                     .options = "names",
                                     .document = &document};

}  // namespace reach::input
