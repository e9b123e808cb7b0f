// The transitive closure as a matrix of bits, for graphs where that is small. It answers every pair
// without a branch. The reading half of matrix_writer.cpp.
#include <algorithm>

#include "format/hybrid.hpp"
#include "methods/hybrid/matrix_chunk.hpp"
#include "methods/hybrid/shortcut.hpp"

namespace reach::hybrid {
namespace {

namespace layout = format::hybrid;
using layout::MatrixRow;

class Matrix final : public Shortcut {
 public:
  Matrix(IndexFile& file, std::unique_ptr<Answerer> behind)
      : Shortcut(std::move(behind)),
        matrix_{file.array<MatrixRow>(layout::matrix_rows, file.header().vertices),
                file.array<std::uint32_t>(layout::matrix_columns, file.header().vertices),
                file.array<std::uint32_t>(layout::matrix_words)},
        file_(file) {}

  [[nodiscard]] bool reaches(Vertex from, Vertex to) const override {
    if (from == to) return true;
    const MatrixRow& row = matrix_.rows[raw(from)];
    const std::uint32_t column = matrix_.columns[raw(to)];
    // A column outside the stored part of the row finds word 0, which is zero and in the cache.
    const std::uint32_t within = column / 32 - row.skipped;
    const std::uint32_t place = (row.start + within) & -std::uint32_t{within < row.words};
    if (place >= matrix_.words.size()) refuse();
    return (matrix_.words[place] >> (column % 32) & 1U) != 0;
  }

  void reaches_all(std::span<const Pair> pairs, std::span<std::uint8_t> answers) const override {
    MatrixChunk work;
    const std::size_t whole = pairs.size() / MatrixChunk::step * MatrixChunk::step;
    for (std::size_t done = 0; done < whole; done += MatrixChunk::size) {
      const std::size_t count = std::min(MatrixChunk::size, whole - done);
      if (!work.run(matrix_, pairs.subspan(done, count), &answers[done])) refuse();
    }
    Shortcut::reaches_all(pairs.subspan(whole), answers.subspan(whole));  // One by one.
  }

  [[nodiscard]] Explanation explain(Vertex from, Vertex to) const override {
    return {reaches(from, to), "closure matrix"};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override {
    auto all = behind().parts();
    all.push_back({"closure matrix", matrix_.rows.size_bytes() + matrix_.columns.size_bytes() +
                                         matrix_.words.size_bytes()});
    return all;
  }

  void describe(Vertex vertex, Description& out) const override {
    behind().describe(vertex, out);
    const MatrixRow row = matrix_.rows[raw(vertex)];
    out.add("matrix row", row.words, " words from column ", 32 * row.skipped);
    out.add("matrix column", matrix_.columns[raw(vertex)]);
  }

  void check() const override {
    behind().check();
    if (matrix_.words.empty() || matrix_.words[0] != 0)
      file_.damaged(layout::matrix_words, " starts wrongly");
    file_.scan(matrix_.rows, [&](const MatrixRow& row) {
      if (std::uint64_t{row.start} + row.words > matrix_.words.size()) refuse();
    });
    file_.scan(matrix_.columns, [&](const std::uint32_t& column) {
      if (column > file_.header().components) {
        file_.damaged("column ", column, " of the matrix does not exist");
      }
    });
  }

 private:
  [[noreturn, gnu::cold, gnu::noinline]] void refuse() const {
    file_.damaged("a row of the matrix is out of bounds");
  }

  MatrixView matrix_;
  const IndexFile& file_;
};

}  // namespace

std::unique_ptr<Answerer> with_matrix(IndexFile& file, std::unique_ptr<Answerer> behind) {
  if (!file.has(layout::matrix_rows)) return behind;
  return std::make_unique<Matrix>(file, std::move(behind));
}

}  // namespace reach::hybrid
