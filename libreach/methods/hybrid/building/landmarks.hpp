// Choosing landmarks: many candidates are swept through the graph, and those stay that decide most
// of a sample of pairs.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "labels/building/hub_labeller.hpp"
#include "methods/hybrid/building/reservoir.hpp"
#include "methods/hybrid/building/survey.hpp"

namespace reach::hybrid {

struct Candidate {
  Component component;
  bool seed;  ///< Chosen for its degree. The others, supportive vertices, are chosen for reach.
};

inline constexpr std::size_t max_candidates = 128;

/// The most promising first.
std::vector<Candidate> nominate(const Dag& dag, const Survey& outlooks);

/// Some of the candidates, by their places in the list.
using CandidateSet = std::array<std::uint64_t, max_candidates / 64>;

/// The candidates that a component reaches, and that reach it.
using Sightings = BothWays<CandidateSet>;

using Marks = labels::LandmarkBits;
using labels::HubLabeller;

/// Watches the components go by, in order, and then picks the landmarks.
class Election {
 public:
  explicit Election(std::vector<Candidate> candidates) : candidates_(std::move(candidates)) {}

  void observe(Component component, const Sightings& sightings);

  /// Picks at most `count`: the near ones first, then the far ones.
  void decide(unsigned count);

  /// After `decide`.
  [[nodiscard]] Marks marks_of(const CandidateSet& reached) const;
  [[nodiscard]] unsigned count(bool far, bool seed) const;

 private:
  struct Witness {
    Component component;
    Sightings sightings;
  };

  [[nodiscard]] std::vector<CandidateSet> sample_pairs() const;

  std::vector<Candidate> candidates_;
  Reservoir<Witness> all_;
  BothWays<Reservoir<Witness>> sighted_;  ///< Components that reach some candidate that way.
  std::vector<std::size_t> chosen_;
  /// For each byte of a CandidateSet and each of its values, the marks that it stands for.
  std::vector<std::array<Marks, 256>> marks_by_byte_;
};

}  // namespace reach::hybrid
