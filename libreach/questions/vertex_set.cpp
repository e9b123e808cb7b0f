// The public face of a SpanSet.
#include "questions/exploration.hpp"
#include "questions/set_state.hpp"

namespace reach {
namespace {

VertexSet set_in(const Index& index, SpanSet members) {
  return VertexSet(std::make_shared<const VertexSet::State>(index, std::move(members)));
}

SpanSet known_members(const Index& index, std::span<const Vertex> column) {
  std::vector<Vertex> known(column.begin(), column.end());
  std::erase(known, no_vertex);
  return Exploration(index.state(), {}).set_of(known);
}

/// Whether both are one file with one content, even if it was opened twice.
bool is_same_file(const IndexFile& one, const IndexFile& other) {
  std::error_code missing;
  return one.header().checksum == other.header().checksum &&
         one.header().vertices == other.header().vertices &&
         (one.path() == other.path() || equivalent(one.path(), other.path(), missing));
}

}  // namespace

VertexSet::State::State(Index owner, SpanSet set)
    : index(std::move(owner)), members(std::move(set)) {
  const Answerer& method = *index.state().method;
  const SpanSet::Order order = members.order();
  if (order != nullptr && order != method.spans(Direction::forward) &&
      order != method.spans(Direction::backward)) {
    members = members.in_order(nullptr);
  }
}

const SpanSet& VertexSet::State::members_for(const Index& other) const {
  if (!is_same_file(index.state().file, other.state().file)) {
    fail(Error::Kind::argument, other.state().file.name(), ": a set was made from another index (",
         index.state().file.name(), "), or before this file changed; make all sets from one file");
  }
  return members;
}

std::uint32_t first_of(const Page& page, const Index& index) {
  if (!page.after) return 0;
  index.state().require(*page.after);
  return raw(*page.after) + 1;
}

VertexSet::VertexSet(const Index& index, std::span<const Vertex> vertices)
    : VertexSet(set_in(index, known_members(index, vertices))) {}

const Index& VertexSet::index() const { return state_->index; }

std::uint64_t VertexSet::size() const { return state_->members.size(); }

bool VertexSet::contains(Vertex vertex) const {
  if (vertex == no_vertex) return false;
  index().state().require(vertex);
  return state_->members.contains(vertex);
}

void VertexSet::contains(std::span<const Vertex> column, std::span<std::uint8_t> mask) const {
  require_same_rows(column.size(), mask.size());
  index().state().file.count_lookups(column.size());
  for (std::size_t i = 0; i < column.size(); ++i) mask[i] = contains(column[i]) ? 1 : 0;
}

std::vector<Vertex> VertexSet::list(const Page& page) const {
  const SpanSet& members = state_->members;
  const std::uint32_t first = first_of(page, index());
  if (members.order() == nullptr) return members.vertices(first, page.limit);
  index().state().file.count_lookups(size());

  // For a few pages of a large set, testing the vertices in turn is cheaper than reordering the
  // set.
  const std::uint64_t most_probes = page.limit < size() ? size() / 4 : 0;
  const std::uint64_t end = std::min<std::uint64_t>(
      members.bound(), first + most_probes - std::min(most_probes, state_->probes.load()));
  std::vector<Vertex> found;
  std::uint32_t next = first;
  for (; next < end && found.size() < page.limit; ++next) {
    if (members.contains(Vertex{next})) found.push_back(Vertex{next});
  }
  state_->probes += next - first;
  if (found.size() == page.limit) return found;
  return state_->ascending.get([&] { return std::make_unique<SpanSet>(members.in_order(nullptr)); })
      .vertices(first, page.limit);
}

VertexSet operator|(const VertexSet& one, const VertexSet& other) {
  return set_in(one.index(), one.state().members | other.state().members_for(one.index()));
}

VertexSet operator&(const VertexSet& one, const VertexSet& other) {
  return set_in(one.index(), one.state().members & other.state().members_for(one.index()));
}

VertexSet operator-(const VertexSet& one, const VertexSet& other) {
  return set_in(one.index(), one.state().members - other.state().members_for(one.index()));
}

bool operator==(const VertexSet& one, const VertexSet& other) {
  return (one & other).size() == std::max(one.size(), other.size());
}

}  // namespace reach
