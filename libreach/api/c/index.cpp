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

enum class Aliases : bool { ignored, taken };

template <class Name>
std::optional<Vertex> look_up(const Index& index, Name name, Aliases aliases) {
  return aliases == Aliases::taken ? index.resolve(name) : index.find(name);
}

/// An unknown vertex is common, and so costs no exception.
template <class NameOf>
reach_status find(const reach_index* index, const NameOf& name_of, Aliases aliases,
                  reach_vertex* vertex) {
  reach_status outcome = REACH_OK;
  const reach_status status = guarded([&] {
    required(vertex, "vertex");
    const auto name = name_of();
    if (const std::optional<Vertex> found = look_up(index_of(index), name, aliases)) {
      *vertex = raw(*found);
    } else {
      outcome =
          report(REACH_UNKNOWN_VERTEX, unknown_vertex_message(index->index, concat(name)).c_str());
    }
  });
  return status == REACH_OK ? outcome : status;
}

reach_status find_names(const reach_index* index, const reach_text* names, std::size_t count,
                        Aliases aliases, reach_vertex* vertices) {
  return guarded([&] {
    const Index& opened = index_of(index);
    required(names, count, "names");
    required(vertices, count, "vertices");
    constexpr std::size_t piece = 128;
    std::array<std::string_view, piece> views;
    std::array<std::optional<Vertex>, piece> found;
    for (std::size_t done = 0; done < count; done += piece) {
      const auto some = std::span(views).first(std::min(piece, count - done));
      const auto results = std::span(found).first(some.size());
      for (std::size_t i = 0; i < some.size(); ++i)
        some[i] = required(names[done + i], "names[i].data");
      aliases == Aliases::taken ? opened.resolve(some, results) : opened.find(some, results);
      std::ranges::transform(results, vertices + done, handle_of);
    }
  });
}

reach_status find_ids(const reach_index* index, const std::uint64_t* ids, std::size_t count,
                      Aliases aliases, reach_vertex* vertices) {
  return guarded([&] {
    const Index& opened = index_of(index);
    std::ranges::transform(
        required(ids, count, "ids"), required(vertices, count, "vertices").begin(),
        [&](std::uint64_t id) { return handle_of(look_up(opened, id, aliases)); });
  });
}

Facts facts_of(const Index& index) {
  Facts facts(index.info(), has_edges(index));
  if (const std::optional<LayerInfo> layer = layer_of(index)) facts.add(*layer);
  return facts;
}

template <class Open>
reach_status open_with(unsigned flags, reach_index** index, const Open& open) {
  return guarded([&] {
    *required(index, "index") = nullptr;
    set_option_wording(as_text);
    require_known_flags(flags, REACH_OPEN_VERIFY | REACH_OPEN_PREFAULT | REACH_OPEN_PRIVATE_COPY);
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
  return find(index, name_of, Aliases::ignored, vertex);
}

reach_status reach_find_id(const reach_index* index, uint64_t id, reach_vertex* vertex) {
  const auto name_of = [&] { return id; };
  return find(index, name_of, Aliases::ignored, vertex);
}

reach_status reach_find_batch(const reach_index* index, const reach_text* names, size_t count,
                              reach_vertex* vertices) {
  return find_names(index, names, count, Aliases::ignored, vertices);
}

reach_status reach_find_id_batch(const reach_index* index, const uint64_t* ids, size_t count,
                                 reach_vertex* vertices) {
  return find_ids(index, ids, count, Aliases::ignored, vertices);
}

reach_status reach_resolve(const reach_index* index, const char* name, size_t length,
                           reach_vertex* vertex) {
  const auto name_of = [&] { return required(reach_text{name, length}, "name"); };
  return find(index, name_of, Aliases::taken, vertex);
}

reach_status reach_resolve_batch(const reach_index* index, const reach_text* names, size_t count,
                                 reach_vertex* vertices) {
  return find_names(index, names, count, Aliases::taken, vertices);
}

reach_status reach_resolve_id_batch(const reach_index* index, const uint64_t* ids, size_t count,
                                    reach_vertex* vertices) {
  return find_ids(index, ids, count, Aliases::taken, vertices);
}

reach_status reach_name(const reach_index* index, reach_vertex vertex, char* buffer,
                        size_t capacity, size_t* length) {
  return guarded([&] { copy_out(index_of(index).name(Vertex{vertex}), buffer, capacity, length); });
}

reach_status reach_label(const reach_index* index, reach_vertex vertex, char* buffer,
                         size_t capacity, size_t* length) {
  return guarded([&] {
    copy_out(index_of(index).label(Vertex{vertex}).value_or(""), buffer, capacity, length);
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
      fail(Error::Kind::argument, index->index.state().file.name(), ": has no relation of number ",
           relation);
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
