// If the start's label does not contain the end's label, the answer is no. Otherwise the lists of
// exceptions answer, if the file has them. If it has none, a search expands only the slots whose
// labels contain the end's label.
#include <optional>

#include "format/grail.hpp"
#include "labels/search.hpp"
#include "methods/grail/containment.hpp"
#include "methods/slot_answerer.hpp"

namespace reach {
namespace grail {
namespace {

using namespace reach::labels;
namespace layout = format::grail;

class Grail {
 public:
  explicit Grail(IndexFile& file)
      : labels_(file, parameter(file, layout::dimensions, layout::max_dimensions) *
                          layout::interval_words) {
    if (SlotLists::exist(file, layout::direct_exceptions)) {
      direct_.emplace(file, layout::direct_exceptions);
      indirect_.emplace(file, layout::indirect_exceptions);
    } else {
      successors_.emplace(file, format::common::successors);
    }
  }

  void prefetch(Slot slot) const { labels_.prefetch(slot); }

  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Verdict apply_tests(Slot from, Slot to) const {
    Verdict verdict;
    verdict.no_if(!contains(labels_[from], labels_[to], labels_.words()), "label not contained");
    return verdict;
  }

  template <class Verdict>
  [[nodiscard, gnu::always_inline]] Explanation answer(Slot from, Slot to) const {
    if (const auto verdict = apply_tests<Verdict>(from, to); verdict.decided()) {
      return verdict.explanation();
    }
    if (successors_) return search_depth_first(*this, *successors_, from, to);
    if (has_slot((*direct_)[raw(from)], to)) return {false, "direct exception"};
    if (has_slot((*indirect_)[raw(from)], to)) return {false, "indirect exception"};
    return {true, "no exception"};
  }

  [[nodiscard]] std::vector<Info::Part> parts() const {
    const Info::Part labels{"interval arrays", labels_.bytes(labels_.words())};
    if (successors_) return {labels, {"condensed graph", successors_->bytes()}};
    return {labels,
            {"direct exceptions", direct_->bytes()},
            {"indirect exceptions", indirect_->bytes()}};
  }

  void describe(Slot slot, Description& out) const {
    for (std::uint32_t word = 0; word < labels_.words(); word += layout::interval_words) {
      out.add_numbers(concat("label ", word / layout::interval_words + 1),
                      {labels_[slot] + word, layout::interval_words});
    }
    if (successors_) return;
    out.add("direct exceptions", (*direct_)[raw(slot)].size());
    out.add("indirect exceptions", (*indirect_)[raw(slot)].size());
  }

  void check() const {
    labels_.check_numbers(0, labels_.words());
    for (const auto* const rows : {&successors_, &direct_, &indirect_}) {
      if (*rows) (*rows)->check();
    }
  }

 private:
  Records labels_;
  std::optional<SlotLists> successors_;
  std::optional<SlotLists> direct_;
  std::optional<SlotLists> indirect_;
};

}  // namespace
}  // namespace grail

std::unique_ptr<Answerer> open_grail(IndexFile& file) {
  return std::make_unique<labels::SlotAnswerer<grail::Grail>>(file);
}

}  // namespace reach
