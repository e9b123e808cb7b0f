// The members of Index that know of aliases. Each looks for a true name first, through `find`.
#include "reach/index.hpp"
#include "view/index_state.hpp"

namespace reach {
namespace {

/// "'a', 'b' and 'c'", or the first few names and a count of the rest.
template <class Item, class NameOf>
std::string some_names(const std::vector<Item>& items, const NameOf& name_of) {
  constexpr std::size_t most = 10;
  std::vector<std::string> parts;
  for (const Item item : std::span(items).first(std::min(items.size(), most))) {
    parts.push_back(in_quotes(name_of(item)));
  }
  std::ranges::sort(parts);
  if (items.size() > most) parts.push_back(concat(items.size() - most, " more"));
  if (parts.size() == 1) return parts[0];
  return concat(joined(std::span(parts).first(parts.size() - 1), ", "), " and ", parts.back());
}

}  // namespace

std::optional<Vertex> Index::resolve(std::string_view name) const {
  const auto vertex = find(name);
  return vertex || !state_->aliases ? vertex : state_->aliases->only_vertex(name);
}

std::uint64_t Index::look_up_alias(std::uint64_t id) const {
  if (!state_->aliases) return absent;
  const auto vertex = state_->aliases->only_vertex(std::to_string(id));
  return vertex ? raw(*vertex) : absent;
}

void Index::resolve(std::span<const std::string_view> names,
                    std::span<std::optional<Vertex>> vertices) const {
  find(names, vertices);
  if (!state_->aliases) return;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!vertices[i]) vertices[i] = state_->aliases->only_vertex(names[i]);
  }
}

std::vector<Vertex> Index::resolve_all(std::string_view name) const {
  if (const auto vertex = find(name)) return {*vertex};
  const auto alias = state_->aliases ? state_->aliases->find(name) : std::nullopt;
  std::vector<Vertex> vertices;
  if (alias) state_->aliases->for_each_vertex(*alias, [&](Vertex one) { vertices.push_back(one); });
  return vertices;
}

std::optional<std::string> Index::why_unresolved(std::string_view name) const {
  const AliasTable* const aliases = state_->aliases.get();
  const auto alias = aliases != nullptr && !resolve(name) ? aliases->find(name) : std::nullopt;
  if (!alias) return std::nullopt;
  if (const auto vertices = resolve_all(name); !vertices.empty()) {
    return concat(in_quotes(name), " is an alias of ", vertices.size(), " vertices: ",
                  some_names(vertices, [&](Vertex vertex) { return this->name(vertex); }));
  }
  const auto terms = aliases->replacements(*alias);
  if (!terms) return std::nullopt;
  if (terms->empty()) return concat(in_quotes(name), " is obsolete, and has no replacement");
  return concat(in_quotes(name), " is obsolete, and was replaced by ",
                some_names(*terms, [&](AliasId term) { return aliases->text(term); }));
}

std::optional<std::string> Index::label(Vertex vertex) const {
  state_->require(vertex);
  const auto alias = state_->aliases ? state_->aliases->label(vertex) : std::nullopt;
  return alias ? std::optional(state_->aliases->text(*alias)) : std::nullopt;
}

}  // namespace reach
