#include "graph/alias_table.hpp"

#include "format/aliases.hpp"

namespace reach {
namespace {

std::optional<PackedLists> lists_if_any(IndexFile& file, const char* name, std::uint64_t count) {
  if (!file.has(concat(name, format::list_blocks))) return std::nullopt;
  return PackedLists(file, name, count);
}

template <class Item>
void for_each_item(const std::optional<PackedLists>& lists, AliasId alias, std::uint64_t bound,
                   VisitorRef<Item> visit) {
  if (!lists) return;
  lists->for_each(lists->find(static_cast<std::uint32_t>(alias), bound), bound,
                  [&](std::uint64_t number) { visit(static_cast<Item>(number)); });
}

}  // namespace

std::unique_ptr<const AliasTable> AliasTable::open(const IndexFile& file) {
  if (!file.has(concat(format::aliases::prefix, format::nested_header))) return nullptr;
  return std::make_unique<AliasTable>(file);
}

AliasTable::AliasTable(const IndexFile& file)
    : file_(file.nested(format::aliases::prefix)),
      size_(file_.header().vertices),
      vertex_count_(file.header().vertices),
      texts_(file_, current_name_readers),
      vertices_(lists_if_any(file_, format::aliases::vertices, size_)),
      labels_(lists_if_any(file_, format::aliases::labels, vertex_count_)),
      replacements_(lists_if_any(file_, format::aliases::replacements, size_)) {
  if (texts_.kind() != format::NameKind::text) file_.damaged("the names are not texts");
}

std::optional<AliasId> AliasTable::find(std::string_view text) const {
  const auto number = texts_.find(text);
  return number ? std::optional(AliasId{raw(*number)}) : std::nullopt;
}

std::string AliasTable::text(AliasId alias) const {
  return texts_.name(static_cast<Vertex>(alias));
}

std::optional<Vertex> AliasTable::only_vertex(std::string_view text) const {
  const auto number = texts_.find(text);
  if (!number || !vertices_) return std::nullopt;
  const PackedLists::List list = vertices_->find(raw(*number), vertex_count_);
  return list.size == 1 ? std::optional(static_cast<Vertex>(list.head)) : std::nullopt;
}

void AliasTable::for_each_vertex(AliasId alias, VisitorRef<Vertex> visit) const {
  for_each_item(vertices_, alias, vertex_count_, visit);
}

std::optional<AliasId> AliasTable::label(Vertex vertex) const {
  if (!labels_ || raw(vertex) >= vertex_count_) return std::nullopt;
  const PackedLists::List list = labels_->find(raw(vertex), size_);
  if (list.size > 1) file_.damaged("vertex ", raw(vertex), " has several labels");
  return list.size == 1 ? std::optional(static_cast<AliasId>(list.head)) : std::nullopt;
}

// An obsolete term is in its own list, so that the list is never empty.
std::optional<std::vector<AliasId>> AliasTable::replacements(AliasId term) const {
  std::vector<AliasId> terms;
  for_each_item<AliasId>(replacements_, term, size_, [&](AliasId one) { terms.push_back(one); });
  if (terms.empty()) return std::nullopt;
  if (std::erase(terms, term) == 0) file_.damaged("a term that is not obsolete has replacements");
  return terms;
}

void AliasTable::check() const {
  texts_.check();
  if (vertices_) vertices_->check(size_);
  if (labels_) labels_->check(vertex_count_);
  if (replacements_) replacements_->check(size_);

  IndexFile::Pass pass(file_);
  for (std::uint32_t number = 0; number < size_; ++number) {
    for_each_vertex(AliasId{number}, [&](Vertex /*vertex*/) { pass.advance(sizeof(Vertex)); });
    static_cast<void>(replacements(AliasId{number}));
    pass.advance(sizeof(AliasId));
  }
  for (std::uint32_t vertex = 0; labels_ && vertex < vertex_count_; ++vertex) {
    static_cast<void>(label(Vertex{vertex}));
    pass.advance(sizeof(AliasId));
  }
}

}  // namespace reach
