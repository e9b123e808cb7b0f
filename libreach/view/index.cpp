#include "reach/index.hpp"

#include <algorithm>
#include <array>

#include "base/meter.hpp"
#include "view/index_state.hpp"
#include "view/pair_scans.hpp"

namespace reach {
namespace {

void require_same_length(std::size_t questions, std::size_t answers) {
  if (questions != answers) {
    fail(Error::Kind::argument, "a batch of ", questions, " was given room for ", answers,
         " results");
  }
}

/// A batch is processed in pieces, so that each pass finds the previous pass's data in the cache.
constexpr std::size_t piece = 2048;

template <class Id>
std::size_t find_pairs(const Index& index, DenseIds dense, std::span<const Id> from,
                       std::span<const Id> to, std::span<Pair> pairs) {
  require_same_length(from.size(), pairs.size());
  require_same_length(to.size(), pairs.size());
  std::size_t done = 0;
  while (dense.count > 0 && done < pairs.size()) {
    const auto some = pairs.subspan(done, std::min(piece, pairs.size() - done));
    if (!dense.find(&from[done], &to[done], some)) break;
    done += some.size();
  }
  for (; done < pairs.size(); ++done) {
    const auto start = index.find(std::uint64_t{from[done]});
    const auto end = index.find(std::uint64_t{to[done]});
    if (!start || !end) break;
    pairs[done] = {*start, *end};
  }
  return done;
}

/// `find` has checked the vertices of each piece, and they never leave the cache.
template <class Id>
std::size_t answer_ids(const Index& index, std::span<const Id> from, std::span<const Id> to,
                       std::span<std::uint8_t> answers) {
  require_same_length(from.size(), answers.size());
  require_same_length(to.size(), answers.size());
  index.state().file.count_lookups(answers.size());
  std::array<Pair, piece / 2> pairs;
  for (std::size_t done = 0; done < answers.size(); done += pairs.size()) {
    const std::size_t count = std::min(pairs.size(), answers.size() - done);
    const std::size_t found =
        index.find(from.subspan(done, count), to.subspan(done, count), {pairs.data(), count});
    index.state().method->reaches_all({pairs.data(), found}, answers.subspan(done, found));
    if (found < count) return done + found;
  }
  return answers.size();
}

}  // namespace

Index::Index(std::shared_ptr<const State> state)
    : state_(std::move(state)),
      method_(state_->method),
      vertices_(static_cast<std::uint32_t>(vertex_count())),
      first_(method_->first_words()) {
  if (const State& plain = state_->plain(); plain.names.kind() == format::NameKind::dense) {
    lowest_id_ = plain.file.header().lowest_id;
    dense_ids_ = plain.file.header().vertices;
  }
}

Index Index::open(const std::filesystem::path& path, const OpenOptions& options) {
  Index index(State::open({path, options}, options));
  if (options.verify) index.verify();
  return index;
}

Index Index::open_bytes(std::span<const std::byte> bytes, const OpenOptions& options) {
  Index index(State::open({bytes, "the given bytes", options}));
  if (options.verify) index.verify();
  return index;
}

std::optional<Vertex> Index::find(std::string_view name) const {
  state_->file.count_lookups(1);
  return state_->names.find(name);
}

std::uint64_t Index::look_up(std::uint64_t id) const {
  const auto vertex = state_->names.find(id);
  return vertex ? raw(*vertex) : absent;
}

void Index::find(std::span<const std::string_view> names,
                 std::span<std::optional<Vertex>> vertices) const {
  require_same_length(names.size(), vertices.size());
  state_->file.count_lookups(names.size());
  state_->names.find(names, vertices);
}

std::size_t Index::find(std::span<const std::uint32_t> from, std::span<const std::uint32_t> to,
                        std::span<Pair> pairs) const {
  return find_pairs(*this, {lowest_id_, dense_ids_}, from, to, pairs);
}

std::size_t Index::find(std::span<const std::uint64_t> from, std::span<const std::uint64_t> to,
                        std::span<Pair> pairs) const {
  return find_pairs(*this, {lowest_id_, dense_ids_}, from, to, pairs);
}

std::string Index::name(Vertex vertex) const {
  state_->require(vertex);
  state_->file.count_lookups(1);
  return state_->names.name(vertex);
}

bool Index::ask_method(Vertex from, Vertex to) const {
  if (raw(from) >= vertices_ || raw(to) >= vertices_) [[unlikely]] {
    state_->refuse(std::max(from, to));
  }
  state_->file.count_lookups(1);
  return method_->reaches_beyond_first_words(from, to);
}

void Index::reaches(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const {
  require_same_length(pairs.size(), answers.size());
  state_->file.count_lookups(pairs.size());
  for (std::size_t done = 0; done < pairs.size(); done += piece) {
    const auto some = pairs.subspan(done, std::min(piece, pairs.size() - done));
    state_->require(highest_vertex(some));
    method_->reaches_all(some, answers.subspan(done, some.size()));
  }
}

std::size_t Index::reaches(std::span<const std::uint32_t> from, std::span<const std::uint32_t> to,
                           std::span<std::uint8_t> answers) const {
  return answer_ids(*this, from, to, answers);
}

std::size_t Index::reaches(std::span<const std::uint64_t> from, std::span<const std::uint64_t> to,
                           std::span<std::uint8_t> answers) const {
  return answer_ids(*this, from, to, answers);
}

Explanation Index::explain(Vertex from, Vertex to) const {
  state_->require(std::max(from, to));
  return state_->method->explain(from, to);
}

Index Index::via(std::span<const std::string> relations) const {
  RelationSet set =
      choose_relations(relations, state_->relation_names(), concat(state_->file.name(), ": "));
  return Index(State::restrict(state_->whole ? state_->whole : state_, std::move(set)));
}

std::uint64_t Index::vertex_count() const { return state_->file.header().vertices; }

void Index::verify(const ProgressHandler& on_progress) const {
  if (state_->layer) state_->file.verify_checksums({});
  state_->plain().file.verify_checksums(on_progress);
  Meter(on_progress).start("checking structure");
  state_->check();
}

bool Index::replaced() const { return state_->watched_file().replaced(); }

}  // namespace reach
