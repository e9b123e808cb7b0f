#include "view/index_state.hpp"

#include <algorithm>
#include <set>

#include "compat/format1.hpp"
#include "compat/format2_hybrid.hpp"
#include "graph/expander.hpp"
#include "graph/packed_cycles.hpp"
#include "graph/packed_graph.hpp"
#include "view/filtered_graph.hpp"
#include "view/layered_labels.hpp"

namespace reach {
namespace {

std::span<const char> text_if_any(IndexFile& file, std::string_view section) {
  return file.has(section) ? file.array<char>(section) : std::span<const char>();
}

std::unique_ptr<Answerer> open_labels(IndexFile& group) {
  return (format1::is_format_of(group) ? format1::open_method : format2::open_method)(group);
}

}  // namespace

std::shared_ptr<const Index::State> Index::State::open(IndexFile file, const OpenOptions& how) {
  while (Layer::is_format_of(file)) {
    try {
      return std::make_shared<State>(Layer::open(file, how));
    } catch (const Error&) {
      if (!file.replaced()) throw;
      file = IndexFile(file.name(), how);  // A fold has replaced the layer, and removed its base.
    }
  }
  return std::make_shared<State>(std::move(file));
}

std::shared_ptr<const Index::State> Index::State::restrict(std::shared_ptr<const State> all,
                                                           RelationSet set) {
  if (all->layer) return std::make_shared<State>(all->layer, all, std::move(set));
  return std::make_shared<State>(std::move(all), std::move(set));
}

Index::State::State(IndexFile main, std::shared_ptr<const State> all)
    : whole(std::move(all)),
      file(std::move(main)),
      names(file, format1::is_format_of(file) ? format1::name_readers : current_name_readers),
      aliases(AliasTable::open(file)),
      relations(file),
      options(text_if_any(file, format::options_section)),
      notes(text_if_any(file, format::notes_section)) {}

Index::State::State(IndexFile main) : State(std::move(main), nullptr) {
  labels_ = open_labels(file);
  if (StoredGraph::exists(file)) {
    graph_ =
        (format1::is_format_of(file) ? format1::open_graph : open_packed_graph)(file, *labels_);
  }
  file.refuse_unknown_sections();
  method = labels_.get();
  graph = graph_.get();
}

Index::State::State(std::shared_ptr<const State> all, RelationSet set)
    : State{all->file, std::move(all)} {
  chosen = std::move(set);
  // Use the set's own labels, or else the labels of the superset with the fewest edges.
  bool are_own = relations.covers_all_edges(chosen);
  for (IndexFile& group : file.named_groups()) {
    const auto other = relations.set_of(group);
    if (are_own || !other || !std::ranges::includes(*other, chosen)) continue;
    are_own = *other == chosen;
    if (are_own || group.header().edges < labels_header().edges) group_ = std::move(group);
  }
  IndexFile& group = group_ ? *group_ : file;
  labels_ = open_labels(group);
  method = labels_.get();

  if (whole->graph == nullptr) {
    if (!are_own) refuse_unlabelled_set();
  } else if (are_own && !group_) {
    graph = whole->graph;
  } else if (are_own) {
    cycles_ = open_packed_cycles(group, *labels_);
    graph_ = filtered_graph(*whole->graph, relations, chosen, *cycles_);
    graph = graph_.get();
  } else {
    searched_ = std::make_unique<SearchedSet>(
        *labels_, group.header().components == group.header().vertices, [&](const Cycles& cycles) {
          return filtered_graph(*whole->graph, relations, chosen, cycles);
        });
    method = searched_.get();
    graph = searched_->graph();
  }
  group.refuse_unknown_sections();
}

Index::State::State(std::shared_ptr<const Layer> changes, std::shared_ptr<const State> all,
                    RelationSet set)
    : whole(std::move(all)),
      chosen(std::move(set)),
      layer(std::move(changes)),
      file(layer->file()),
      names(file, layer->name_kind(), layer->names()),
      aliases(AliasTable::open(plain().file)),
      relations(file, layer.get()),
      options(plain().options),
      notes(plain().notes),
      base_(layer->base()) {
  if (whole) {
    const auto first_new = std::ranges::lower_bound(chosen, base_->relations.size());
    base_ = restrict(base_, {chosen.begin(), first_new});
  }
  auto layered = std::make_unique<LayeredLabels>(*layer, *base_, whole ? &chosen : nullptr);
  searched_ = std::make_unique<LayeredAnswerer>(*layered, [&](const Cycles& cycles) {
    if (base_->graph == nullptr) return std::unique_ptr<StoredGraph>();
    return whole ? filtered_graph(*whole->graph, relations, chosen, cycles) : layer->graph(cycles);
  });
  labels_ = std::move(layered);
  method = searched_.get();
  graph = searched_->graph();
}

Index::State::~State() = default;

const Index::State& Index::State::plain() const { return layer ? *layer->base() : *this; }

const IndexFile& Index::State::watched_file() const { return layer ? layer->watched() : file; }

void Index::State::for_each_edge(Vertex vertex, Direction direction, EdgeVisitor visit) const {
  const auto ends = neighbours_of((whole ? *whole : *this).edges(), vertex, direction);
  if (relations.size() > 0) return relations.for_each(vertex, direction, ends, visit);
  for (const Vertex end : ends) visit(end, format::relations::none);
}

const format::Header& Index::State::labels_header() const {
  return base_ ? base_->labels_header() : (group_ ? *group_ : file).header();
}

const format::Header& Index::State::counts() const {
  return searched_ && graph != nullptr ? searched_->counts() : labels_header();
}

std::uint64_t Index::State::components() const {
  return searched_ && graph != nullptr ? searched_->components() : labels_header().components;
}

std::vector<std::string_view> Index::State::relation_names() const {
  std::vector<std::string_view> found(relations.size());
  for (std::uint32_t i = 0; i < found.size(); ++i) {
    if (!whole || std::ranges::binary_search(chosen, i)) found[i] = relations.name(i);
  }
  return found;
}

std::vector<RelationSet> Index::State::labelled_sets() const {
  std::vector<RelationSet> sets;
  for (IndexFile& group : plain().file.named_groups()) {
    if (auto set = relations.set_of(group)) sets.push_back(std::move(*set));
  }
  return sets;
}

void Index::State::refuse(Vertex vertex) const {
  fail(Error::Kind::argument, file.name(), ": has ", file.header().vertices, " vertices, so ",
       raw(vertex), " is no handle of one");
}

std::string Index::State::advice_to_keep_edges() const {
  const bool lean = std::string_view(options.data(), options.size()).find("\nlean=yes\n") !=
                    std::string_view::npos;
  return lean ? concat("without ", option("lean"))
              : concat("with a larger ", option("max_size"), ", or with none");
}

void Index::State::refuse_without_edges() const {
  fail(Error::Kind::unsupported, file.name(),
       ": this needs the graph's edges, which were left out; rebuild the index ",
       advice_to_keep_edges());
}

void Index::State::refuse_unlabelled_set() const {
  const auto text_of = [&](const RelationSet& set) {
    return joined(set, ",", [&](std::uint32_t relation) { return relations.name(relation); });
  };
  const std::string sets = joined(labelled_sets(), " and ", text_of);
  fail(Error::Kind::unsupported, file.name(),
       ": its edges were left out, so it has only the sets of relations that it was built with (",
       sets.empty() ? "none" : sets, "); rebuild it with ", option("via", text_of(chosen)), ", or ",
       advice_to_keep_edges());
}

void Index::State::check() const {
  if (whole) return whole->check();
  if (layer) {
    base_->check();
    return layer->check();
  }
  names.check();
  if (aliases) aliases->check();
  method->check();
  if (graph != nullptr) graph->check();
  relations.check(graph);
  std::set<std::string_view> group_names;
  for (IndexFile& group : file.named_groups()) {
    if (!group_names.insert(group.group_name()).second)
      group.damaged("its name is another group's too");
    const auto group_method = format2::open_method(group);
    const bool has_cycles = relations.set_of(group) && graph != nullptr;
    group.refuse_unknown_sections();
    group_method->check();
    if (has_cycles) open_packed_cycles(group, *group_method)->check();
  }
}

}  // namespace reach
