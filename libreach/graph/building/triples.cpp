#include "graph/building/triples.hpp"

#include "base/fail.hpp"
#include "format/relations.hpp"

namespace reach {

std::string RelationNames::describe_excess() {
  return concat("the relations, of which there are over ", format::relations::max_records - 1,
                " or ", format_size(most_bytes), " of names");
}

std::uint32_t RelationNames::number_of(Budget& budget, std::string_view name) {
  if (const auto found = numbers_.find(name); found != numbers_.end()) return found->second;
  if (name.empty() || overflowed_) return format::relations::none;
  bytes_ += name.size();
  if (bytes_ > most_bytes || numbers_.size() + 1 == format::relations::max_records) {
    overflow();
    return format::relations::none;
  }
  constexpr std::size_t bytes_beside_text = 96;  // A node of the map, and a second allocation.
  if (numbers_.empty()) charge_ = Reservation(budget, 0);
  charge_.resize(bytes_ + (numbers_.size() + 1) * bytes_beside_text);
  return numbers_.emplace(name, numbers_.size() + 1).first->second;
}

std::vector<std::uint32_t> RelationNames::numbers_of(Budget& budget, const RelationNames& others) {
  if (others.overflowed()) overflow();
  std::vector<std::uint32_t> numbers;
  for (const std::string_view name : others.list()) numbers.push_back(number_of(budget, name));
  return numbers;
}

void RelationNames::overflow() {
  *this = {};
  overflowed_ = true;
}

std::vector<std::string_view> RelationNames::list() const {
  std::vector<std::string_view> names(numbers_.size() + 1);
  for (const auto& [name, number] : numbers_) names[number] = name;
  return names;
}

Stream<Triple> reversed_triples(Workspace& workspace, const Stream<Triple>& triples) {
  return mapped(workspace, triples, [](const Triple& each) {
    return Triple{each.relation, each.from, each.to};
  });
}

Stream<Vertex> ends_of(Workspace& workspace, const Stream<Triple>& triples, Vertex Triple::*end) {
  return mapped(workspace, triples, [end](const Triple& triple) { return triple.*end; });
}

Stream<Triple> renumbered(Workspace& workspace, const Stream<Triple>& triples,
                          const std::vector<std::uint32_t>& numbers) {
  return mapped(workspace, triples, [&](const Triple& each) {
    return Triple{numbers[each.relation], each.to, each.from};
  });
}

}  // namespace reach
