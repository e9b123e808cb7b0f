#include "text_files.hpp"

#include <algorithm>
#include <charconv>
#include <iostream>
#include <limits>

#include "fail.hpp"

namespace reach::bench {

NumberLines::NumberLines(const std::string& path) : path_(path), file_(path) {
  if (!file_) fail_with_errno("cannot open ", path);
}

bool NumberLines::skip(std::string_view word) {
  if (file_.peek() != word.front()) return false;
  std::getline(file_, line_);
  ++line_number_;
  if (!line_.starts_with(word)) refuse("expected integers or " + std::string(word));
  return true;
}

const std::vector<Id>* NumberLines::next() {
  numbers_.clear();
  while (numbers_.empty() && std::getline(file_, line_)) {
    ++line_number_;
    const char* const end = line_.data() + line_.size();
    for (const char* at = line_.data(); at != end && *at != '#';) {
      if (*at == ' ' || *at == '\t' || *at == ':' || *at == '\r') {
        ++at;
        continue;
      }
      const auto [rest, error] = std::from_chars(at, end, numbers_.emplace_back());
      if (error != std::errc() || numbers_.back() == std::numeric_limits<Id>::max()) {
        refuse("expected integers below 2^32 - 1");
      }
      at = rest;
    }
  }
  if (file_.bad()) fail_with_errno("cannot read ", path_);
  return numbers_.empty() ? nullptr : &numbers_;
}

void NumberLines::refuse(std::string_view cause) const {
  fail(path_, ":", line_number_, ": ", cause);
}

TextWriter::TextWriter(const std::string& path) : path_(path) {
  if (path == "-") return;
  file_.open(path);
  if (!file_) fail_with_errno("cannot create ", path);
}

TextWriter& TextWriter::operator<<(std::string_view text) {
  for (const char letter : text) {
    if (used_ == block_.size()) flush();
    block_[used_++] = letter;
  }
  return *this;
}

TextWriter& TextWriter::operator<<(Id number) {
  constexpr std::size_t longest = std::numeric_limits<Id>::digits10 + 1;
  if (used_ + longest > block_.size()) flush();
  char* const start = block_.data() + used_;
  used_ += std::to_chars(start, start + longest, number).ptr - start;
  return *this;
}

void TextWriter::flush() {
  std::ostream& out = file_.is_open() ? file_ : std::cout;
  if (!out.write(block_.data(), static_cast<std::streamsize>(used_)).flush()) {
    fail_with_errno("cannot write to ", file_.is_open() ? path_ : "standard output");
  }
  used_ = 0;
}

std::vector<Question> read_questions(const std::string& path) {
  std::vector<Question> questions;
  NumberLines lines(path);
  while (const auto* numbers = lines.next()) {
    if (numbers->size() != 3 || numbers->back() > 1) lines.refuse("expected FROM TO and 0 or 1");
    questions.push_back({(*numbers)[0], (*numbers)[1], numbers->back() == 1});
  }
  if (questions.empty()) fail(path, " has no pairs");
  return questions;
}

void write_questions(const std::string& path, std::span<const Question> questions) {
  TextWriter out(path);
  for (const Question& question : questions) {
    out << question.from << " " << question.to << (question.answer ? " 1\n" : " 0\n");
  }
  out.flush();
}

std::vector<std::string> read_names(const std::string& path) {
  std::vector<std::string> names;
  std::ifstream file(path);
  for (std::string name; std::getline(file, name);) names.push_back(name);
  if (names.empty()) fail("cannot read a name from '", path, "'");
  return names;
}

}  // namespace reach::bench
