// The default method of format 1. A query tries the optional shortcuts, the two vertices' records,
// the two components' records, the hub labels and finally a search, until one of these decides.
#include "compat/format1.hpp"

#include <bitset>

#include "compat/format1_shortcuts.hpp"
#include "compat/residual_graph.hpp"
#include "labels/intersect.hpp"
#include "labels/verdicts.hpp"

namespace reach::format1 {
namespace {

namespace layout = format::v1::hybrid;
using labels::NamedVerdict;
using labels::PlainVerdict;
using layout::ComponentRecord;
using layout::Side;
using layout::VertexRecord;

template <class Verdict>
[[gnu::always_inline]] inline Verdict apply_tests(VertexRecord from, VertexRecord to) {
  const unsigned both = from.forward & to.backward;
  Verdict verdict;
  verdict.yes_if(from.component == to.component, "same component");
  verdict.yes_if((both & layout::near_mask) != 0, "shared near landmark");
  verdict.no_if(from.component > to.component, "topological order");
  verdict.no_if((both & layout::has_neighbour) == 0, "source or sink");
  verdict.no_if(((to.forward & ~from.forward) | (from.backward & ~to.backward)) != 0,
                "missing near landmark");
  return verdict;
}

template <class Verdict>
[[gnu::always_inline]] inline Verdict apply_tests(const ComponentRecord& from,
                                                  const ComponentRecord& to) {
  // In each direction, `s` is the side of the path's start and `e` is the side of its end.
  const auto either_side = [&](auto test) {
    return static_cast<bool>(test(from.forward, to.forward) | test(to.backward, from.backward));
  };
  using S = const Side&;
  Verdict verdict;
  verdict.yes_if(either_side([](S s, S e) -> int { return e.position - s.position < s.subtree; }),
                 "tree interval");
  verdict.yes_if((from.forward.landmarks & to.backward.landmarks) != 0, "shared far landmark");
  verdict.no_if(either_side([](S s, S e) -> int { return s.level <= e.level; }),
                "topological level");
  verdict.no_if(either_side([](S s, S e) { return int{e.low < s.low} | int{e.high > s.high}; }),
                "reach bounds");
  verdict.no_if(either_side([](S s, S e) { return e.landmarks & ~s.landmarks; }),
                "missing far landmark");
  verdict.no_if(either_side([](S s, S e) { return e.bloom & ~s.bloom; }), "Bloom signature");
  return verdict;
}

/// `Hub` is the type of a label's entries.
template <class Hub>
class Format1Hybrid final : public Answerer {
 public:
  explicit Format1Hybrid(IndexFile& file)
      : file_(file),
        component_count_(file.header().components),
        vertices_(file.array<VertexRecord>(layout::vertices, file.header().vertices)),
        shortcuts_(file),
        residual_(file, file.header().components) {
    if (file.has(layout::components)) {
      components_ = file.array<ComponentRecord>(layout::components, component_count_);
    }
    if (StoredRows<Hub>::exist(file, layout::labels_forward)) {
      labels_ = {{file, layout::labels_forward, component_count_},
                 {file, layout::labels_backward, component_count_}};
    }
  }

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    return answer<PlainVerdict>(from, to).reachable;
  }

  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override {
    return answer<NamedVerdict>(from, to);
  }

  [[nodiscard]] Component component(Vertex vertex) const override {
    return Component{checked(vertices_[raw(vertex)].component)};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override;
  void describe(Vertex vertex, Description& out) const override;
  void check() const override;

 private:
  [[nodiscard]] bool has_labels() const { return labels_.forward.size() > 0; }

  [[nodiscard]] std::uint32_t checked(std::uint32_t component) const {
    if (component >= component_count_) [[unlikely]] {
      file_.damaged("a vertex is in component ", component, ", which does not exist");
    }
    return component;
  }

  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Explanation answer(Vertex from, Vertex to) const {
    if (const auto known = shortcuts_.look_up(from, to)) return *known;
    const VertexRecord start = vertices_[raw(from)];
    const VertexRecord end = vertices_[raw(to)];
    const auto verdict = apply_tests<Verdict>(start, end);
    if (verdict.decided()) return verdict.explanation();
    return answer_by_components<Verdict>(start.component, checked(end.component));
  }

  /// `from` is below `to`.
  template <class Verdict>
  [[nodiscard, gnu::noinline]] Explanation answer_by_components(std::uint32_t from,
                                                                std::uint32_t to) const {
    if (!components_.empty()) {
      const auto verdict = apply_tests<Verdict>(components_[from], components_[to]);
      if (verdict.decided()) return verdict.explanation();
    }
    if (has_labels() && intersect(labels_.forward[from], labels_.backward[to])) {
      return {true, "shared hub"};
    }
    return residual_.exists() ? residual_.explain(Component{from}, Component{to})
                              : Explanation{false, "no shared hub"};
  }

  const IndexFile& file_;
  std::uint64_t component_count_;
  std::span<const VertexRecord> vertices_;
  std::span<const ComponentRecord> components_;  ///< A lean index may have none.
  BothWays<StoredRows<Hub>> labels_;
  Shortcuts shortcuts_;
  labels::Residual residual_;
};

template <class Hub>
std::vector<Info::Part> Format1Hybrid<Hub>::parts() const {
  const auto& counts = file_.header().parameters;
  const std::uint64_t near = vertices_.size();
  const std::uint64_t far = components_.size();
  const auto bitsets = [&](layout::Format1Parameter near_kind, layout::Format1Parameter far_kind) {
    return (near * counts[near_kind] + far * counts[far_kind] + 3) / 4;  // A bit in each direction.
  };
  std::vector<Info::Part> all{
      {"component numbers", near * sizeof(VertexRecord::component)},
      {"interval arrays", far * 2 * offsetof(Side, level)},
      {"topological levels", far * 2 * sizeof(Side::level)},
      {"supportive-vertex bitsets", bitsets(layout::near_supportive, layout::far_supportive)},
      {"seed labels", bitsets(layout::near_seeds, layout::far_seeds)},
      {"Bloom signatures", far * 2 * sizeof(Side::bloom)},
      {"hub labels", labels_.forward.bytes() + labels_.backward.bytes()},
      {"residual graph", residual_.edge_bytes()},
      {"residual signatures", residual_.signature_bytes()},
  };
  shortcuts_.add_parts(all);
  return all;
}

template <class Hub>
void Format1Hybrid<Hub>::describe(Vertex vertex, Description& out) const {
  const VertexRecord near = vertices_[raw(vertex)];
  const std::uint32_t own = raw(component(vertex));
  for (const Direction direction : directions) {
    const bool forward = direction == Direction::forward;
    const std::string prefix = forward ? "forward " : "backward ";
    const auto add = [&](const char* name, const auto&... value) {
      out.add(prefix + name, value...);
    };
    add("near landmarks",
        std::bitset<layout::near_landmarks>(forward ? near.forward : near.backward).to_string());
    if (!components_.empty()) {
      const Side& side = forward ? components_[own].forward : components_[own].backward;
      add("far landmarks", std::bitset<64>(side.landmarks).to_string());
      add("Bloom signature", std::bitset<64>(side.bloom).to_string());
      add("tree interval", side.position, " to ", side.position + side.subtree - 1);
      add("reach bounds", side.low, " to ", side.high);
      add("level", side.level);
    }
    if (has_labels()) out.add_list(prefix + "hubs", labels_[direction][own], std::identity());
    if (residual_.exists()) add("residual edges", residual_.degree(Component{own}, direction));
  }
  shortcuts_.describe(vertex, out);
}

template <class Hub>
void Format1Hybrid<Hub>::check() const {
  file_.scan(vertices_,
             [&](const VertexRecord& vertex) { static_cast<void>(checked(vertex.component)); });
  file_.scan(components_, [&](const ComponentRecord& record) {
    for (const Side& side : {record.forward, record.backward}) {
      if (side.subtree == 0 || std::uint64_t{side.position} + side.subtree > component_count_ ||
          side.low > side.high || side.level >= file_.header().levels || side.bloom == 0) {
        file_.damaged("record ", &record - components_.data(), " of ", layout::components,
                      " is impossible");
      }
    }
  });
  for (const Direction direction : directions) {
    if (!has_labels()) break;
    labels_[direction].check([&](std::uint64_t /*row*/, Hub hub) {
      return hub < file_.header().parameters[layout::hubs];
    });
  }
  residual_.check();
  shortcuts_.check();
}

}  // namespace

std::unique_ptr<Answerer> open_method(IndexFile& file) {
  if (text_of(file.header().method) != "hybrid") return reach::open_method(file);
  const auto* const entries = file.find(concat(layout::labels_forward, format::row_items));
  if (entries != nullptr && entries->record_bytes == sizeof(std::uint32_t)) {
    return std::make_unique<Format1Hybrid<std::uint32_t>>(file);
  }
  return std::make_unique<Format1Hybrid<std::uint16_t>>(file);
}

void drop_recorded_defaults(const Info& file, std::map<std::string, std::string>& method_options) {
  if (file.format_version != 1 || file.method != "hybrid") return;
  const auto found = method_options.find("landmarks");
  if (found != method_options.end() && found->second == "79") method_options.erase(found);
}

}  // namespace reach::format1
