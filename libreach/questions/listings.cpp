// Descendants and ancestors, with all of their options.
//
// Most listings are one walk, which the labels prune and which delivers vertices as it finds them.
// Some combinations of options need the whole answer first, and gather it in memory.
#include <algorithm>
#include <unordered_map>

#include "questions/nearest.hpp"
#include "questions/reached.hpp"
#include "questions/walk.hpp"
#include "reach/explore.hpp"

namespace reach {
namespace {

class ListingPlan {
 public:
  /// Receives vertices and their distance. The distance is valid only if steps go by level.
  using Sink = std::function<bool(std::span<const Vertex>, std::uint32_t)>;

  ListingPlan(const Index& index, std::span<const Vertex> given, Direction direction,
              const ExploreOptions& options, Walk::Steps steps)
      : exploration_(index, options, "a listing",
                     {"max_depth", "avoid", "common", "except", "among", "nearest", "inclusive"}),
        options_(options),
        direction_(direction),
        with_distances_(steps == Walk::Steps::by_level),
        lists_starts_(options.common || options.inclusive),
        given_(exploration_.distinct(given)),
        excepted_(exploration_, options.except, direction) {
    if (with_distances_ && options.common) {
      fail(Error::Kind::argument, option("common"),
           " does not go with distances, since a vertex has one from each of the given");
    }
    if (!options.among || with_distances_) static_cast<void>(exploration_.state().edges());
    // An avoided vertex reaches nothing, and so has nothing in common with the others.
    const auto is_avoided = [&](Vertex vertex) { return exploration_.avoided().contains(vertex); };
    if (options.common && std::ranges::any_of(given, is_avoided)) given_.clear();
  }

  void list(const Sink& sink) {
    if (given_.empty()) return;
    if (!options_.among && !(options_.common && options_.max_depth) &&
        (!options_.nearest || options_.avoid.empty())) {
      return stream(options_.nearest, sink);
    }
    std::vector<Vertex> found = gather();
    if (options_.nearest) keep_nearest(exploration_, found, direction_);
    const std::size_t piece = with_distances_ ? 1 : piece_rows;
    for (std::size_t done = 0; done < found.size(); done += piece) {
      const auto some = std::span(found).subspan(done, std::min(piece, found.size() - done));
      if (!sink(some, with_distances_ ? distances_.at(some.front()) : 0)) return;
    }
  }

  std::uint64_t count() {
    if (exploration_.state().method->spans(direction_) != nullptr && !options_.max_depth &&
        options_.avoid.empty() && !options_.among && !options_.nearest &&
        !(options_.common && given_.size() > 1)) {
      const SpanSet answer = Reached(exploration_, given_, direction_).beyond(excepted_);
      return answer.size() - (lists_starts_ ? 0 : std::ranges::count_if(given_, [&](Vertex vertex) {
               return answer.contains(vertex);
             }));
    }
    std::uint64_t total = 0;
    list([&](std::span<const Vertex> some, std::uint32_t /*distance*/) {
      total += some.size();
      return true;
    });
    return total;
  }

 private:
  /// The neighbours of the given vertices, through which all the rest of the answer is reached.
  std::vector<Vertex> first_reached() {
    Walk walk(exploration_, direction_, Walk::Steps::by_level, 1);
    walk.start(given_);
    walk.finish();
    const auto first = walk.all().subspan(given_.size());
    return {first.begin(), first.end()};
  }

  /// Walks, ignoring `among`. A path from the given vertices never leaves the excepted vertices,
  /// and never returns to a nearest component, so pruning in both cases changes no distance.
  void stream(bool only_nearest, const Sink& sink) {
    std::vector<Vertex> common;
    if (options_.common) common = first_in_common(exploration_, given_, direction_);
    const std::vector<Vertex>& starts = options_.common ? common : given_;
    std::optional<ComponentSet> nearest;
    if (only_nearest) {
      std::vector<Vertex> first = lists_starts_ ? starts : first_reached();
      excepted_.remove_reached(first);
      keep_nearest(exploration_, first, direction_);
      nearest.emplace(exploration_.state(), first);
    }
    const bool prunes = only_nearest || !options_.except.empty();
    Walk walk(exploration_, direction_,
              prunes || with_distances_ ? Walk::Steps::by_level : Walk::Steps::across_levels,
              options_.max_depth);
    walk.start(starts);
    for (bool more = lists_starts_ || walk.step(); more; more = walk.step()) {
      if (prunes) {
        walk.narrow([&](std::vector<Vertex>& found) {
          if (nearest) {
            nearest->keep_members(found);
          } else {
            excepted_.remove_reached(found);
          }
        });
      }
      if (!walk.found().empty() && !sink(walk.found(), walk.distance())) return;
    }
  }

  /// The answer, ignoring `nearest`.
  std::vector<Vertex> gather() {
    std::vector<Vertex> found;
    if (options_.among) {
      found = exploration_.distinct(*options_.among,
                                    lists_starts_ ? std::span<const Vertex>() : given_);
    }
    if (options_.common && options_.max_depth) {
      keep_within_depth_of_all(found);
    } else if (options_.among && !options_.max_depth && !with_distances_) {
      const std::size_t group = options_.common ? 1 : given_.size();
      for (std::size_t done = 0; done < given_.size() && !found.empty(); done += group) {
        Reached(exploration_, std::span(given_).subspan(done, group), direction_)
            .keep_reached(found);
      }
    } else {
      keep_streamed(found);
      return found;
    }
    excepted_.remove_reached(found);
    return found;
  }

  // The next two functions filter `found` if `among` is set, and otherwise fill it.

  void keep_within_depth_of_all(std::vector<Vertex>& found) {
    for (const Vertex start : given_) {
      Walk walk(exploration_, direction_, Walk::Steps::by_level, options_.max_depth);
      walk.start({&start, 1});
      walk.finish();
      if (start == given_.front() && !options_.among) {
        found.assign(walk.all().begin(), walk.all().end());
      }
      std::erase_if(found, [&](Vertex vertex) { return !walk.has_seen(vertex); });
      if (found.empty()) return;
    }
  }

  void keep_streamed(std::vector<Vertex>& found) {
    const SpanSet candidates = exploration_.set_of(found);
    stream(false, [&](std::span<const Vertex> some, std::uint32_t distance) {
      for (const Vertex vertex : some) {
        if (!options_.among) found.push_back(vertex);
        if (options_.among ? candidates.contains(vertex) : with_distances_) {
          distances_.emplace(vertex, distance);
        }
      }
      return !options_.among || distances_.size() < found.size();
    });
    if (options_.among) {
      std::erase_if(found, [&](Vertex vertex) { return !distances_.contains(vertex); });
    }
  }

  Exploration exploration_;
  const ExploreOptions& options_;
  Direction direction_;
  bool with_distances_;
  bool lists_starts_;  ///< Whether a vertex at distance 0 can be in the answer.
  std::vector<Vertex> given_;
  Reached excepted_;
  std::unordered_map<Vertex, std::uint32_t> distances_;  ///< Of the gathered vertices.
};

void list(const Index& index, std::span<const Vertex> given, Direction direction,
          const ExploreOptions& options, const Receiver<Vertex>& receive) {
  ListingPlan(index, given, direction, options, Walk::Steps::across_levels)
      .list([&](std::span<const Vertex> some, std::uint32_t) { return receive(some); });
}

std::vector<Vertex> list(const Index& index, std::span<const Vertex> given, Direction direction,
                         const ExploreOptions& options) {
  std::vector<Vertex> all;
  list(index, given, direction, options, appending_to(all));
  return all;
}

void list_distances(const Index& index, std::span<const Vertex> given, Direction direction,
                    const ExploreOptions& options, const Receiver<VertexDistance>& receive) {
  Pieces<VertexDistance> rows(receive);
  ListingPlan(index, given, direction, options, Walk::Steps::by_level)
      .list([&](std::span<const Vertex> some, std::uint32_t distance) {
        for (const Vertex vertex : some) rows.add({vertex, distance});
        return rows.wanted();
      });
  rows.flush();
}

ExploreOptions among(std::span<const Vertex> candidates) {
  return {.among = std::vector(candidates.begin(), candidates.end())};
}

}  // namespace

void descendants(const Index& index, std::span<const Vertex> given,
                 const Receiver<Vertex>& receive) {
  list(index, given, Direction::forward, {}, receive);
}

void ancestors(const Index& index, std::span<const Vertex> given, const Receiver<Vertex>& receive) {
  list(index, given, Direction::backward, {}, receive);
}

void descendants(const Index& index, std::span<const Vertex> given, const ExploreOptions& options,
                 const Receiver<Vertex>& receive) {
  list(index, given, Direction::forward, options, receive);
}

void ancestors(const Index& index, std::span<const Vertex> given, const ExploreOptions& options,
               const Receiver<Vertex>& receive) {
  list(index, given, Direction::backward, options, receive);
}

std::vector<Vertex> descendants(const Index& index, std::span<const Vertex> given) {
  return list(index, given, Direction::forward, {});
}

std::vector<Vertex> ancestors(const Index& index, std::span<const Vertex> given) {
  return list(index, given, Direction::backward, {});
}

std::vector<Vertex> descendants(const Index& index, std::span<const Vertex> given,
                                const ExploreOptions& options) {
  return list(index, given, Direction::forward, options);
}

std::vector<Vertex> ancestors(const Index& index, std::span<const Vertex> given,
                              const ExploreOptions& options) {
  return list(index, given, Direction::backward, options);
}

void descendant_distances(const Index& index, std::span<const Vertex> given,
                          const ExploreOptions& options, const Receiver<VertexDistance>& receive) {
  list_distances(index, given, Direction::forward, options, receive);
}

void ancestor_distances(const Index& index, std::span<const Vertex> given,
                        const ExploreOptions& options, const Receiver<VertexDistance>& receive) {
  list_distances(index, given, Direction::backward, options, receive);
}

std::uint64_t count_descendants(const Index& index, std::span<const Vertex> given,
                                const ExploreOptions& options) {
  return ListingPlan(index, given, Direction::forward, options, Walk::Steps::across_levels).count();
}

std::uint64_t count_ancestors(const Index& index, std::span<const Vertex> given,
                              const ExploreOptions& options) {
  return ListingPlan(index, given, Direction::backward, options, Walk::Steps::across_levels)
      .count();
}

std::vector<Vertex> descendants_among(const Index& index, std::span<const Vertex> given,
                                      std::span<const Vertex> candidates) {
  return list(index, given, Direction::forward, among(candidates));
}

std::vector<Vertex> ancestors_among(const Index& index, std::span<const Vertex> given,
                                    std::span<const Vertex> candidates) {
  return list(index, given, Direction::backward, among(candidates));
}

}  // namespace reach
