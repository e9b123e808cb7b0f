#include "view/layer.hpp"

#include <algorithm>
#include <set>

#include "os/links.hpp"
#include "reach/update.hpp"

namespace reach {
namespace {

namespace layer_layout = format::layer;

/// The names of the base, and then the names of the layer. Index counts its lookups for the layer's
/// mapping, so each wrapper counts them for the base's mapping.
class LayeredNames final : public TextNames {
 public:
  explicit LayeredNames(const Layer& layer) : layer_(layer), old_(layer.base()->names) {}

  [[nodiscard]] std::uint32_t find(std::string_view name) const override {
    layer_.base()->file.count_lookups(1);
    if (const auto old = old_.find(name)) return raw(*old);
    return raw(layer_.find(name).value_or(Vertex{absent}));
  }

  void find(std::span<const std::string_view> names,
            std::span<std::optional<Vertex>> vertices) const override {
    layer_.base()->file.count_lookups(names.size());
    old_.find(names, vertices);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!vertices[i]) vertices[i] = layer_.find(names[i]);
    }
  }

  [[nodiscard]] std::string name(std::uint32_t vertex) const override {
    layer_.base()->file.count_lookups(1);
    if (layer_.is_old(Vertex{vertex})) return old_.name(Vertex{vertex});
    return std::string(layer_.new_name(vertex - layer_.old_vertices()));
  }

  void check() const override {}

 private:
  const Layer& layer_;
  const NameTable& old_;
};

}  // namespace

bool Layer::is_format_of(const IndexFile& file) {
  return text_of(file.header().method) == layer_layout::method;
}

std::string_view Layer::base_name(IndexFile file) {
  const auto bytes = file.array<char>(layer_layout::base_name);
  const std::string_view name(bytes.data(), bytes.size());
  if (name.find_first_of({"/\0", 2}) != std::string_view::npos || name == "." || name == "..") {
    file.damaged("its base, ", in_quotes(name), ", is no file in its folder");
  }
  return name;
}

void Layer::refuse_without_folder(const IndexFile& file) {
  fail(Error::Kind::unsupported, file.name(),
       ": is a layer, which needs the base in its folder; open it by its path, uncompressed");
}

std::shared_ptr<const Layer> Layer::open(const IndexFile& file, const OpenOptions& how) {
  if (file.path().empty()) refuse_without_folder(file);
  file.verify_checksums({});
  const auto path = followed(file.name()).replace_filename(base_name(file));
  const std::uint64_t wanted = file.header().parameters[layer_layout::base_checksum];
  std::shared_ptr<const Index::State> base;
  try {
    IndexFile found(open_unless_link(path), how);
    if (found.header().checksum != wanted) {
      fail(Error::Kind::io, found.name(), ": has the checksum ",
           checksum_text(found.header().checksum));
    }
    base = std::make_shared<Index::State>(std::move(found));
  } catch (const Error& error) {
    throw Error(
        error.kind(),
        concat(error.what(), "; the layer ", printable(file.name()),
               " needs its base there, the index with the checksum ", checksum_text(wanted)),
        error.code());
  }
  return std::make_shared<Layer>(file, std::move(base), file);
}

Layer::Layer(IndexFile file, std::shared_ptr<const Index::State> base, IndexFile watched)
    : file_(std::move(file)),
      watched_(std::move(watched)),
      base_(std::move(base)),
      old_vertices_(static_cast<std::uint32_t>(base_->file.header().vertices)),
      name_order_(file_.array<std::uint32_t>(layer_layout::name_order,
                                             file_.header().vertices - old_vertices_)),
      names_(file_, layer_layout::names, name_order_.size()),
      changes_{file_.array<Change>(layer_layout::successors),
               file_.array<Change>(layer_layout::predecessors)},
      touched_{VisitedSet(file_.header().vertices), VisitedSet(file_.header().vertices)} {
  file_.array<char>(layer_layout::base_name);
  check_bounds(RelationTable(file_));
  file_.refuse_unknown_sections();
  for (const Direction side : directions) {
    for (const Change& change : changes_[side]) touched_[side].insert(change.here);
  }
}

void Layer::check_bounds(const RelationTable& relations) const {
  const auto is_past_names = [&](std::uint32_t row) { return row >= new_vertices(); };
  if (relations.size() < base_->relations.size() || std::ranges::any_of(name_order_, is_past_names))
    file_.damaged("its names do not fit its base");
  const auto is_impossible = [&](const Change& change) {
    const Vertex last = std::max(change.here, change.there);
    return raw(last) >= file_.header().vertices ||
           change.relation >= std::max(relations.size(), 1U) ||
           (change.before | change.after) != 1 ||
           (change.before != 0 && (!is_old(last) || base_->graph == nullptr));
  };
  for (const auto changes : {changes_.forward, changes_.backward}) {
    if (std::ranges::any_of(changes, is_impossible) ||
        std::ranges::adjacent_find(changes, std::greater_equal(), &Change::key) != changes.end()) {
      file_.damaged("its changes are impossible, or out of order");
    }
  }
}

std::string_view Layer::new_name(std::uint32_t row) const {
  const auto bytes = names_[row];
  return {bytes.data(), bytes.size()};
}

std::optional<Vertex> Layer::find(std::string_view name) const {
  const auto name_of = [&](std::uint32_t row) { return new_name(row); };
  const auto found = std::ranges::lower_bound(name_order_, name, {}, name_of);
  if (found == name_order_.end() || new_name(*found) != name) return std::nullopt;
  return Vertex{old_vertices_ + *found};
}

std::unique_ptr<TextNames> Layer::names() const { return std::make_unique<LayeredNames>(*this); }

format::NameKind Layer::name_kind() const {
  using enum format::NameKind;
  const auto is_integer = [&](std::uint32_t row) { return integer_id(new_name(row)).has_value(); };
  return base_->names.kind() != text && std::ranges::all_of(name_order_, is_integer) ? sorted
                                                                                     : text;
}

std::span<const Change> Layer::changes(Vertex vertex, Direction side) const {
  if (!touched_[side].contains(vertex)) return {};
  return {std::ranges::lower_bound(changes_[side], vertex, {}, &Change::here),
          std::ranges::upper_bound(changes_[side], vertex, {}, &Change::here)};
}

void Layer::for_each_edge(Vertex vertex, Direction side, EdgeVisitor visit) const {
  auto rest = changes(vertex, side);
  const auto visit_changes_below = [&](Vertex bound) {
    for (; !rest.empty() && rest.front().there < bound; rest = rest.subspan(1)) {
      if (rest.front().after != 0) visit(rest.front().there, rest.front().relation);
    }
  };
  if (is_old(vertex)) {
    base_->for_each_edge(vertex, side, [&](Vertex there, std::uint32_t relation) {
      visit_changes_below(there);
      if (rest.empty() || rest.front().there != there) visit(there, relation);
    });
  }
  visit_changes_below(Vertex{TextNames::absent});
}

std::uint64_t Layer::code_count(Vertex vertex, Direction side) const {
  const std::uint64_t own = changes(vertex, side).size();
  if (!is_old(vertex)) return own;
  return own + (base_->relations.size() > 0 ? base_->relations.code_count(vertex, side)
                                            : base_->graph->list_sizes({&vertex, 1}, side));
}

void Layer::check() const {
  for (std::uint32_t row = 0; row < new_vertices(); ++row) {
    const std::string_view name = new_name(row);
    if (name.empty() || name.size() > format::max_name_bytes || base_->names.find(name) ||
        find(name) != Vertex{old_vertices_ + row}) {
      file_.damaged("vertex ", old_vertices_ + row, " is not found by its name");
    }
  }

  IndexFile own = file_;
  const RelationTable relations(own);
  std::set<std::string_view> distinct;
  for (std::uint32_t i = 0; i < relations.size(); ++i) {
    if (!distinct.insert(relations.name(i)).second ||
        (i < base_->relations.size() && relations.name(i) != base_->relations.name(i))) {
      file_.damaged("its relations do not fit its base");
    }
  }

  std::vector<Change> reversed;
  for (const Change& change : changes_.backward) reversed.push_back(change.reversed());
  std::ranges::sort(reversed, {}, &Change::key);
  if (!std::ranges::equal(reversed, changes_.forward)) {
    file_.damaged(layer_layout::successors, " and ", layer_layout::predecessors, " differ");
  }

  for (auto rest = changes_.forward; !rest.empty();) {
    const Pair edge{rest.front().here, rest.front().there};
    RelationSet before;
    for (const Change& change : take_edge(rest)) {
      if (change.before != 0) before.push_back(change.relation);
    }
    if (before != stored_relations(*base_, edge)) file_.damaged("its changes do not fit its base");
  }
}

std::span<const Change> take_edge(std::span<const Change>& changes) {
  const auto end = std::ranges::find_if(changes, [&](const Change& change) {
    return change.here != changes.front().here || change.there != changes.front().there;
  });
  return {std::exchange(changes, {end, changes.end()}).begin(), end};
}

RelationSet stored_relations(const Index::State& base, Pair edge) {
  const StoredGraph* const graph = base.graph;
  if (graph == nullptr || raw(std::max(edge.from, edge.to)) >= graph->vertices()) return {};
  const Direction side = graph->list_sizes({&edge.from, 1}, Direction::forward) <=
                                 graph->list_sizes({&edge.to, 1}, Direction::backward)
                             ? Direction::forward
                             : Direction::backward;
  const Pair ends = going(side, edge.from, edge.to);
  RelationSet found;
  base.for_each_edge(ends.from, side, [&](Vertex there, std::uint32_t relation) {
    if (there == ends.to) found.push_back(relation);
  });
  return found;
}

std::optional<LayerInfo> layer_of(const Index& index) {
  const Layer* const layer = index.state().layer.get();
  if (layer == nullptr) return std::nullopt;
  LayerInfo info{std::string(Layer::base_name(layer->file())),
                 layer->base()->file.header().checksum};
  info.added_vertices = layer->new_vertices();
  for (const Change& change : layer->changes(Direction::forward)) {
    info.added_edges += change.after > change.before ? 1 : 0;
    info.removed_edges += change.after < change.before ? 1 : 0;
  }
  return info;
}

}  // namespace reach
