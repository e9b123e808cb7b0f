// The functions of reach/reach.h that open an index, find its vertices, ask it and describe it.
#include <algorithm>
#include <array>

#include "api/c/facts.hpp"
#include "api/c/handle.hpp"
#include "format/names.hpp"
#include "view/index_state.hpp"

using namespace reach;
using namespace reach::c;

namespace {

static_assert(REACH_NONE >= format::max_vertices &&
              REACH_MAX_NAME_LENGTH == format::max_name_bytes);

reach_vertex handle_of(std::optional<Vertex> vertex) { return vertex ? raw(*vertex) : REACH_NONE; }

/// An unknown vertex is common, and so costs no exception.
template <class NameOf>
reach_status find(const reach_index* index, const NameOf& name_of, reach_vertex* vertex) {
  reach_status outcome = REACH_OK;
  const reach_status status = guarded([&] {
    required(vertex, "vertex");
    const auto name = name_of();
    if (const std::optional<Vertex> found = index_of(index).find(name)) {
      *vertex = raw(*found);
    } else {
      outcome = report(
          REACH_UNKNOWN_VERTEX,
          concat(printable(index->path()), ": has no vertex ", in_quotes(concat(name))).c_str());
    }
  });
  return status == REACH_OK ? outcome : status;
}

Facts facts_of(const Index& index) { return {index.info(), has_edges(index)}; }

template <class Open>
reach_status open_with(unsigned flags, reach_index** index, const Open& open) {
  return guarded([&] {
    *required(index, "index") = nullptr;
    set_option_wording(as_text);
    constexpr unsigned known = REACH_OPEN_VERIFY | REACH_OPEN_PREFAULT | REACH_OPEN_PRIVATE_COPY;
    if (const unsigned unknown = flags & ~known) {
      fail(Error::Kind::argument, "this release has no flags ", unknown);
    }
    *index = new reach_index(open({.verify = (flags & REACH_OPEN_VERIFY) != 0,
                                   .prefault = (flags & REACH_OPEN_PREFAULT) != 0,
                                   .private_copy = (flags & REACH_OPEN_PRIVATE_COPY) != 0}));
  });
}

}  // namespace

reach_status reach_open(const char* path, unsigned flags, reach_index** index) {
  return open_with(flags, index, [&](const OpenOptions& options) {
    return Index::open(required(path, "path"), options);
  });
}

reach_status reach_open_bytes(const void* bytes, size_t length, unsigned flags,
                              reach_index** index) {
  return open_with(flags, index, [&](const OpenOptions& options) {
    return Index::open_bytes(required(static_cast<const std::byte*>(bytes), length, "bytes"),
                             options);
  });
}

void reach_close(reach_index* index) { delete index; }

reach_status reach_via(const reach_index* index, const reach_text* relations, size_t count,
                       reach_index** chosen) {
  return guarded([&] {
    *required(chosen, "chosen") = nullptr;
    std::vector<std::string> names;
    for (const reach_text name : required(relations, count, "relations")) {
      names.emplace_back(required(name, "relations[i].data"));
    }
    *chosen = new reach_index(index_of(index).via(names));
  });
}

reach_status reach_find(const reach_index* index, const char* name, size_t length,
                        reach_vertex* vertex) {
  const auto name_of = [&] { return required(reach_text{name, length}, "name"); };
  return find(index, name_of, vertex);
}

reach_status reach_find_id(const reach_index* index, uint64_t id, reach_vertex* vertex) {
  const auto name_of = [&] { return id; };
  return find(index, name_of, vertex);
}

reach_status reach_find_batch(const reach_index* index, const reach_text* names, size_t count,
                              reach_vertex* vertices) {
  return guarded([&] {
    const Index& opened = index_of(index);
    required(names, count, "names");
    required(vertices, count, "vertices");
    constexpr std::size_t piece = 128;
    std::array<std::string_view, piece> views;
    std::array<std::optional<Vertex>, piece> found;
    for (std::size_t done = 0; done < count; done += piece) {
      const std::size_t size = std::min(piece, count - done);
      for (std::size_t i = 0; i < size; ++i) views[i] = required(names[done + i], "names[i].data");
      opened.find(std::span(views).first(size), std::span(found).first(size));
      std::transform(found.begin(), found.begin() + size, vertices + done, handle_of);
    }
  });
}

reach_status reach_find_id_batch(const reach_index* index, const uint64_t* ids, size_t count,
                                 reach_vertex* vertices) {
  return guarded([&] {
    const Index& opened = index_of(index);
    std::ranges::transform(required(ids, count, "ids"),
                           required(vertices, count, "vertices").begin(),
                           [&](std::uint64_t id) { return handle_of(opened.find(id)); });
  });
}

reach_status reach_name(const reach_index* index, reach_vertex vertex, char* buffer,
                        size_t capacity, size_t* length) {
  return guarded([&] {
    required(buffer, capacity, "buffer");
    const std::string name = index_of(index).name(Vertex{vertex});
    *required(length, "length") = name.size();
    std::copy_n(name.c_str(), std::min(name.size() + 1, capacity), buffer);
  });
}

reach_status reach_query(const reach_index* index, reach_vertex from, reach_vertex to,
                         bool* answer) {
  return guarded(
      [&] { *required(answer, "answer") = index_of(index).reaches(Vertex{from}, Vertex{to}); });
}

reach_status reach_query_batch(const reach_index* index, const reach_pair* pairs, size_t count,
                               uint8_t* answers) {
  return guarded([&] {
    index_of(index).reaches(pairs_at(pairs, count), required(answers, count, "answers"));
  });
}

reach_status reach_component(const reach_index* index, reach_vertex vertex, uint32_t* component) {
  return guarded(
      [&] { *required(component, "component") = component_of(index_of(index), Vertex{vertex}); });
}

reach_status reach_relation(const reach_index* index, uint32_t relation, reach_text* name) {
  return guarded([&] {
    const auto names = required(index, "index")->relations();
    if (relation >= names.size() && relation != REACH_NONE) {
      fail(Error::Kind::argument, index->path(), ": has no relation of number ", relation);
    }
    const std::string_view found = relation == REACH_NONE ? "" : names[relation];
    *required(name, "name") = {found.data(), found.size()};
  });
}

reach_status reach_info(const reach_index* index, reach_fact_receiver receive, void* context) {
  return guarded([&] { facts_of(index_of(index)).give(required(receive, "receive"), context); });
}

reach_status reach_info_number(const reach_index* index, const char* key, uint64_t* number) {
  return guarded([&] {
    *required(number, "number") = facts_of(index_of(index)).number(required(key, "key"));
  });
}

reach_status reach_describe(const reach_index* index, reach_vertex vertex,
                            reach_fact_receiver receive, void* context) {
  return guarded([&] {
    Facts facts;
    for (const auto& [name, value] : describe(index_of(index), Vertex{vertex})) {
      facts.add("stored", name, value);
    }
    facts.give(required(receive, "receive"), context);
  });
}

reach_status reach_sample_pairs(const reach_index* index, uint64_t* pairs, uint64_t* reachable) {
  return guarded([&] {
    required(pairs, "pairs");
    required(reachable, "reachable");
    const PairSample sample = sample_pairs(index_of(index));
    *pairs = sample.pairs;
    *reachable = sample.reachable;
  });
}

reach_status reach_verify(const reach_index* index) {
  return guarded([&] { index_of(index).verify(); });
}

reach_status reach_replaced(const reach_index* index, bool* replaced) {
  return guarded([&] { *required(replaced, "replaced") = index_of(index).replaced(); });
}

uint64_t reach_vertex_count(const reach_index* index) {
  return index == nullptr ? 0 : index->index.vertex_count();
}

uint64_t reach_checksum(const reach_index* index) {
  return index == nullptr ? 0 : index->index.state().file.header().checksum;
}
