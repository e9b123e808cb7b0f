// Sets, questions for each row, aliases and updates, through the C API.
#include "reach/sets.h"

#include "c/handles.hpp"
#include "reach/build.h"
#include "reach/update.h"

namespace reach::test {
namespace {

using SetHandle = std::unique_ptr<reach_set, decltype(&reach_set_close)>;
using RowsOfNumbers = std::vector<std::pair<std::uint64_t, reach_vertex>>;

/// 0 and 1 each lead to 2 and 3, and those to 4. A vertex's handle is its id.
Handle criss_cross(const Sandbox& box) {
  const std::vector<std::uint64_t> from{0, 0, 1, 1, 2, 3};
  const std::vector<std::uint64_t> to{2, 3, 2, 3, 4, 4};
  const std::vector<std::string> names{"0", "1", "2", "10", "both", "both", "4", "root"};
  const auto texts = texts_of(names);
  const std::vector<reach_text> vertices{texts[0], texts[1], texts[2]};
  reach_builder* builder = nullptr;
  REQUIRE(reach_builder_open((box / "g").c_str(), nullptr, nullptr, nullptr, &builder) == REACH_OK);
  CHECK(reach_builder_add_id_edges(builder, from.data(), to.data(), nullptr, 6) == REACH_OK);
  CHECK(reach_builder_add_aliases(builder, vertices.data(), &texts[3], 3) == REACH_OK);
  CHECK(reach_builder_add_labels(builder, &texts[6], &texts[7], 1) == REACH_OK);
  CHECK(reach_builder_finish(builder) == REACH_OK);
  reach_builder_close(builder);
  return opened(box / "g");
}

SetHandle selected(const Handle& index, std::string_view expression,
                   const reach_select_options* options = nullptr) {
  reach_set* set = nullptr;
  const reach_status status =
      reach_select(index.get(), expression.data(), expression.size(), options, &set);
  REQUIRE_MESSAGE(status == REACH_OK, std::string(reach_error_message()));
  return {set, reach_set_close};
}

/// In pages of two.
Numbers members_of(const SetHandle& set) {
  Numbers all;
  std::array<reach_vertex, 2> page{};
  for (std::size_t count = page.size(); count == page.size();) {
    REQUIRE(reach_set_list(set.get(), all.empty() ? REACH_NONE : all.back(), page.data(),
                           page.size(), &count) == REACH_OK);
    all.insert(all.end(), page.begin(), page.begin() + static_cast<std::ptrdiff_t>(count));
  }
  CHECK(reach_set_size(set.get()) == all.size());
  return all;
}

TEST_CASE("sets are selected, combined, paged and probed, and outlast their index") {
  const Sandbox box;
  Handle index = criss_cross(box);
  const Numbers some{3, REACH_NONE, 1, 3};
  reach_set* made = nullptr;
  REQUIRE(reach_set_of(index.get(), some.data(), some.size(), &made) == REACH_OK);
  const SetHandle given(made, reach_set_close);
  const reach_named_set named{"given", made};
  reach_select_options options{sizeof options, &named, 1, nullptr, 0, false, nullptr, nullptr};
  CHECK(members_of(selected(index, "to($given)", &options)) == Numbers{0, 1, 3});
  options.after = &some[2];
  options.limit = 2;
  options.skip_unknown = true;
  CHECK(members_of(selected(index, "from($given) | typo", &options)) == Numbers{2, 3});

  const SetHandle below = selected(index, "from(0)");
  index.reset();
  for (const auto& [combine, expected] : {std::pair(&reach_set_union, Numbers{0, 1, 2, 3, 4}),
                                          std::pair(&reach_set_intersection, Numbers{3}),
                                          std::pair(&reach_set_difference, Numbers{0, 2, 4})}) {
    REQUIRE(combine(below.get(), given.get(), &made) == REACH_OK);
    CHECK(members_of({made, reach_set_close}) == expected);
  }
  std::vector<std::uint8_t> mask(4);
  CHECK(reach_set_contains(below.get(), some.data(), 4, mask.data()) == REACH_OK);
  CHECK(mask == std::vector<std::uint8_t>{1, 0, 0, 1});
}

TEST_CASE("a bad expression, bad options and a set of another file are refused") {
  const Sandbox box;
  const Handle index = criss_cross(box);
  const SetHandle all = selected(index, "all()");
  reach_set* made = all.get();
  CHECK(reach_select(index.get(), "from(0", 6, nullptr, &made) == REACH_ERROR_ARGUMENT);
  CHECK(made == nullptr);
  const reach_select_options unsized{};
  CHECK(reach_select(index.get(), "0", 1, &unsized, &made) == REACH_ERROR_ARGUMENT);
  CHECK(message_has("sizeof(reach_select_options)"));
  CHECK(reach_set_union(all.get(), nullptr, &made) == REACH_ERROR_ARGUMENT);
  const SetHandle foreign = selected(opened("trust/packed.reach"), "all()");
  CHECK(reach_set_union(all.get(), foreign.get(), &made) == REACH_ERROR_ARGUMENT);

  std::array<char, 16> quoted{};
  std::size_t length = 0;
  REQUIRE(reach_quote("0 | 1", 5, quoted.data(), quoted.size(), &length) == REACH_OK);
  CHECK(reach_select(index.get(), quoted.data(), length, nullptr, &made) == REACH_UNKNOWN_VERTEX);
  CHECK(message_has("'0 | 1'"));
}

TEST_CASE("the questions for each row take columns with unknown vertices") {
  const Sandbox box;
  const Handle handle = criss_cross(box);
  const reach_index* const index = handle.get();
  const SetHandle among = selected(handle, "1 | 3 | 4");
  const Numbers column{0, REACH_NONE, 2};
  const Numbers other{1, 1, 3};
  const std::vector<std::uint64_t> groups{7, 5, 7};
  const reach_row_options reverse{sizeof reverse, true, 1, nullptr, nullptr};
  RowsOfNumbers got;
  const auto keep = [](void* all, const std::uint64_t* rows, const reach_vertex* vertices,
                       std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      static_cast<RowsOfNumbers*>(all)->emplace_back(rows[i], vertices[i]);
    }
  };
  const auto rows = [&](reach_status status) {
    CHECK(status == REACH_OK);
    return std::exchange(got, {});
  };
  CHECK(rows(reach_nearest(index, column.data(), 3, among.get(), nullptr, keep, &got)) ==
        RowsOfNumbers{{0, 3}, {2, 4}});
  CHECK(rows(reach_expand(index, column.data(), 3, among.get(), nullptr, keep, &got)) ==
        RowsOfNumbers{{0, 3}, {0, 4}, {2, 4}});
  CHECK(rows(reach_expand(index, column.data(), 3, nullptr, &reverse, keep, &got)) ==
        RowsOfNumbers{{0, 0}, {2, 0}, {2, 1}, {2, 2}});
  CHECK(rows(reach_common(index, column.data(), groups.data(), 3, nullptr, keep, &got)) ==
        RowsOfNumbers{{7, 2}});
  CHECK(rows(reach_common_pairs(index, column.data(), other.data(), 3, nullptr, keep, &got)) ==
        RowsOfNumbers{{0, 2}, {0, 3}, {1, 1}, {2, 4}});
  std::vector<std::int64_t> counts(3);
  CHECK(reach_count_each(index, column.data(), nullptr, 3, nullptr, counts.data()) == REACH_OK);
  CHECK(counts == std::vector<std::int64_t>{4, -1, 2});
  CHECK(reach_count_each(index, column.data(), other.data(), 3, nullptr, counts.data()) ==
        REACH_OK);
  CHECK(counts == std::vector<std::int64_t>{1, -1, 1});
  CHECK(listed(handle, REACH_CLOSURE_DISTANCE_RANGES).size() == 8);
}

TEST_CASE("resolving takes aliases, and finding does not") {
  const Sandbox box;
  const Handle index = criss_cross(box);
  reach_vertex vertex = 9;
  CHECK(reach_find(index.get(), "root", 4, &vertex) == REACH_UNKNOWN_VERTEX);
  CHECK(reach_resolve(index.get(), "both", 4, &vertex) == REACH_UNKNOWN_VERTEX);
  CHECK(message_has("alias of 2 vertices"));
  CHECK((reach_resolve(index.get(), "root", 4, &vertex) == REACH_OK && vertex == 4));

  const std::vector<std::string> names{"10", "both", "3"};
  const std::vector<std::uint64_t> ids{10, 11, 3};
  Numbers found(3);
  CHECK(reach_resolve_batch(index.get(), texts_of(names).data(), 3, found.data()) == REACH_OK);
  CHECK(found == Numbers{0, REACH_NONE, 3});
  CHECK(reach_find_id_batch(index.get(), ids.data(), 3, found.data()) == REACH_OK);
  CHECK(found == Numbers{REACH_NONE, REACH_NONE, 3});
  CHECK(reach_resolve_id_batch(index.get(), ids.data(), 3, found.data()) == REACH_OK);
  CHECK(found == Numbers{0, REACH_NONE, 3});

  std::array<char, 8> label{};
  std::size_t length = 0;
  CHECK(reach_label(index.get(), 4, label.data(), label.size(), &length) == REACH_OK);
  CHECK(std::string(label.data(), length) == "root");
  CHECK((reach_label(index.get(), 0, nullptr, 0, &length) == REACH_OK && length == 0));
}

TEST_CASE("an update gives the same answers in memory and in a file, and leaves its index alone") {
  Sandbox box;
  const Handle index = criss_cross(box);
  const std::vector<std::string> names{"2", "4", "5", "6"};
  const auto texts = texts_of(names);
  reach_changes* changes = nullptr;
  REQUIRE(reach_changes_open(&changes) == REACH_OK);
  const std::unique_ptr<reach_changes, void (*)(reach_changes*)> owner(changes,
                                                                       reach_changes_close);
  CHECK(reach_changes_remove_edges(changes, texts.data(), &texts[1], nullptr, 1) == REACH_OK);
  CHECK(reach_changes_add_edges(changes, texts.data(), &texts[2], nullptr, 1) == REACH_OK);
  CHECK(reach_changes_add_vertices(changes, &texts[3], 1) == REACH_OK);
  CHECK(reach_changes_add_file(changes, box.write("in", "5 1\n").c_str(), nullptr) == REACH_OK);
  CHECK(reach_changes_remove_file(changes, box.write("out", "1 3\n4 0\n").c_str(), nullptr) ==
        REACH_OK);

  const std::filesystem::path path = box / "g";
  CHECK(reach_update(path.c_str(), changes, path.c_str(), REACH_UPDATE_STRICT, nullptr, nullptr) !=
        REACH_OK);
  FactLines facts;
  REQUIRE(reach_update(path.c_str(), changes, path.c_str(), 0, FactLines::add, &facts) == REACH_OK);
  CHECK((facts.has("added_edges|||2") && facts.has("removed_edges|||2")));
  CHECK(facts.lines.rbegin()->starts_with("warning"));
  reach_index* changed = nullptr;
  REQUIRE(reach_update_in_memory(index.get(), changes, 0, nullptr, nullptr, &changed) == REACH_OK);
  for (const Handle& layer : {Handle(changed, reach_close), opened(path)}) {
    CHECK(members_of(selected(layer, "from(2)")) == Numbers{1, 2, 5});
    CHECK(reach_vertex_count(layer.get()) == 7);
    std::uint64_t added = 0;
    CHECK((reach_info_number(layer.get(), "added_vertices", &added) == REACH_OK && added == 2));
    reach_vertex vertex = 0;
    CHECK(reach_resolve(layer.get(), "root", 4, &vertex) == REACH_OK);
    bool answer = false;
    CHECK(reach_query(layer.get(), 0, 7, &answer) == REACH_ERROR_ARGUMENT);
  }
  CHECK(members_of(selected(index, "from(2)")) == Numbers{2, 4});

  CHECK(reach_changes_add_file(changes, "absent", nullptr) == REACH_ERROR_IO);
  CHECK(reach_update(path.c_str(), changes, path.c_str(), 0, nullptr, nullptr) ==
        REACH_ERROR_ARGUMENT);
}

}  // namespace
}  // namespace reach::test
