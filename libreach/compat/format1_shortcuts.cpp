#include "compat/format1_shortcuts.hpp"

#include <algorithm>
#include <functional>

namespace reach::format1 {

namespace layout = format::v1::hybrid;

Shortcuts::Shortcuts(IndexFile& file) : file_(file) {
  const std::uint64_t vertices = file.header().vertices;
  if (file.has(layout::screen_classes)) {
    classes_ = file.array<std::uint8_t>(layout::screen_classes, vertices);
    cells_ = file.array<layout::Cell>(layout::screen_cells, layout::classes * layout::classes);
  }
  if (file.has(layout::matrix_rows)) {
    rows_ = file.array<layout::MatrixRow>(layout::matrix_rows, vertices);
    columns_ = file.array<std::uint32_t>(layout::matrix_columns, vertices);
    words_ = file.array<std::uint32_t>(layout::matrix_words);
  }
  if (file.has(layout::pair_table)) {
    buckets_ = file.array<layout::Bucket>(layout::pair_table);
    hash_ = {vertices, buckets_.size()};
    if (buckets_.size() < layout::PairHash::least_buckets(vertices)) {
      file.damaged(layout::pair_table, " is too short");
    }
  }
}

void Shortcuts::refuse_row() const { file_.damaged("a row of the matrix is out of bounds"); }

void Shortcuts::add_parts(std::vector<Info::Part>& parts) const {
  if (!buckets_.empty()) parts.push_back({"closure table", buckets_.size_bytes()});
  if (file_.has(layout::matrix_rows)) {
    parts.push_back(
        {"closure matrix", rows_.size_bytes() + columns_.size_bytes() + words_.size_bytes()});
  }
  if (!cells_.empty()) parts.push_back({"screen", classes_.size_bytes() + cells_.size_bytes()});
}

void Shortcuts::describe(Vertex vertex, Description& out) const {
  if (!rows_.empty()) {
    const layout::MatrixRow row = rows_[raw(vertex)];
    out.add("matrix row", row.words, " words from column ", 32 * row.skipped);
    out.add("matrix column", columns_[raw(vertex)]);
  }
  if (!cells_.empty()) out.add("screen class", unsigned{classes_[raw(vertex)]});
}

void Shortcuts::check() const {
  file_.scan(buckets_, [&](const layout::Bucket& bucket) {
    const auto* const end = std::ranges::find_if(
        bucket.tags, [](std::uint32_t tag) { return tag < layout::PairHash::used; });
    if (std::any_of(end, bucket.tags.end(), std::identity())) {
      file_.damaged("record ", &bucket - buckets_.data(), " of ", layout::pair_table,
                    " is impossible");
    }
  });
  if (file_.has(layout::matrix_rows) && (words_.empty() || words_[0] != 0)) {
    file_.damaged(layout::matrix_words, " starts wrongly");
  }
  file_.scan(rows_, [&](const layout::MatrixRow& row) {
    if (std::uint64_t{row.start} + row.words > words_.size()) refuse_row();
  });
  file_.scan(columns_, [&](std::uint32_t column) {
    if (column > file_.header().components)
      file_.damaged("column ", column, " of the matrix does not exist");
  });
  file_.scan(cells_, [&](const layout::Cell& cell) {
    if (cell > layout::Cell::open) {
      file_.damaged("record ", &cell - cells_.data(), " of ", layout::screen_cells,
                    " is impossible");
    }
  });
}

}  // namespace reach::format1
