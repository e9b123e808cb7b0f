#include "names/coded_names.hpp"

namespace reach {

CodedNames::CodedNames(IndexFile& file, std::uint64_t count)
    : file_(file),
      phrases_(file.array<format::Phrase>(format::name_phrases)),
      words_(file.array<std::uint64_t>(format::name_codes)),
      width_(format::code_width(phrases_.size())),
      capacity_(format::code_capacity(words_.size(), width_)) {
  if (words_.empty()) out_of_bounds();
  starts_ = PackedArray(file, format::name_starts, count + 1, format::width_below(capacity_ + 1));
}

std::string CodedNames::name(std::uint64_t index) const {
  const Codes codes = codes_of(index);
  if (phrases_.empty()) return std::string(plain(codes));
  // The caller keeps the string, so decoding, which needs spare capacity, happens on the stack.
  std::string name;
  std::array<char, few_codes * sizeof(format::Phrase)> text;
  for (std::uint64_t done = 0; done < codes.count; done += few_codes) {
    const Codes some{codes.first + done, std::min(few_codes, codes.count - done)};
    name.append(text.data(), decode(some, text.data()));
  }
  if (name.empty() || name.size() > format::max_name_bytes) out_of_bounds();
  return name;
}

void CodedNames::check() const {
  if (starts_[0] != 0 || format::words_for_bits(starts_[size()] * width_) != words_.size()) {
    file_.damaged(format::name_starts, " leaves out some of ", format::name_codes);
  }
  file_.scan(phrases_, [&](const format::Phrase& phrase) {
    if (phrase.length == 0 || phrase.length > format::Phrase::max_length) {
      file_.damaged("a record of ", format::name_phrases, " has an impossible length");
    }
  });
}

void CodedNames::out_of_bounds() const {
  file_.damaged("a name in ", format::name_codes, " is out of bounds");
}

}  // namespace reach
