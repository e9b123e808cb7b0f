#include "compat/format2_hybrid.hpp"

#include "compat/residual_graph.hpp"
#include "methods/hybrid/open_pair_search.hpp"

namespace reach::format2 {
namespace {

class ResidualRowSearch final : public hybrid::OpenPairSearch {
 public:
  ResidualRowSearch(IndexFile& file, const hybrid::WordFilter& words, std::uint64_t nodes)
      : residual_(file, nodes, words.first().test) {}

  [[nodiscard]] Explanation explain(Pair /*pair*/, Component from, Component to) const override {
    return residual_.explain(from, to);
  }

  [[nodiscard]] std::vector<Info::Part> parts() const override {
    return {{"residual graph", residual_.edge_bytes()},
            {"residual signatures", residual_.signature_bytes()}};
  }

  void describe(Component node, Description& out) const override {
    out.add("forward residual edges", residual_.degree(node, Direction::forward));
    out.add("backward residual edges", residual_.degree(node, Direction::backward));
  }

  void check() const override { residual_.check(); }

 private:
  labels::Residual residual_;
};

}  // namespace

std::unique_ptr<Answerer> open_method(IndexFile& file) {
  if (text_of(file.header().method) != "hybrid" ||
      !StoredRows<std::uint32_t>::exist(file, format::residual::rows_forward)) {
    return reach::open_method(file);
  }
  return hybrid::open_with_search(
      file,
      [](IndexFile& group, const hybrid::WordFilter& words,
         std::uint64_t nodes) -> std::unique_ptr<hybrid::OpenPairSearch> {
        return std::make_unique<ResidualRowSearch>(group, words, nodes);
      });
}

}  // namespace reach::format2
