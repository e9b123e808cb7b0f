// Parses an expression by recursive descent, and evaluates it.
//
//     expression = term, { blank, sign, blank, term }     with one sign throughout
//     term       = name | "$" NAME | "(" expression ")" | function "(" arguments ")"
#include <algorithm>
#include <charconv>

#include "base/utf8.hpp"
#include "questions/set_state.hpp"
#include "questions/terms.hpp"

namespace reach {
namespace {

constexpr std::string_view expression_blanks = " \t\n\r";
constexpr std::string_view bare_name_ends = " \t\n\r(),=";
constexpr std::string_view operator_signs = "|&-";

class ExpressionParser {
 public:
  /// The arguments must outlive the parser, and the parser must outlive its terms.
  ExpressionParser(const Index& index, std::string_view text, const SelectOptions& options,
                   Exploration& exploration)
      : index_(index), text_(text), options_(options), exploration_(exploration) {}

  TermPointer parse() {
    if (text_.size() > max_expression_bytes) {
      refuse(max_expression_bytes,
             concat("an expression may take ", format_size(max_expression_bytes),
                    "; pass many names as a set"));
    }
    TermPointer whole = expression();
    if (at_ < text_.size()) expected("an operator or the end");
    return whole;
  }

 private:
  TermPointer expression() {
    if (depth_++ > max_expression_depth)
      refuse(at_ - 1, concat("brackets may nest ", max_expression_depth, " deep"));
    std::vector<TermPointer> terms;
    terms.push_back(term());
    skip_blanks();
    const char sign = peek();
    for (; is_one_of(peek(), operator_signs); skip_blanks()) {
      if (!is_one_of(text_[at_ - 1], expression_blanks) ||
          (at_ + 1 < text_.size() && !is_one_of(text_[at_ + 1], expression_blanks))) {
        refuse(at_, "an operator needs a blank on each side");
      }
      if (peek() != sign) refuse(at_, concat("mixing ", sign, " and ", peek(), " needs brackets"));
      ++at_;
      terms.push_back(term());
    }
    --depth_;
    if (sign != '-') return balanced(terms, sign);
    return std::make_unique<OperatorTerm>(std::move(terms[0]), sign,
                                          balanced(std::span(terms).subspan(1), '|'));
  }

  /// A long chain of operators would take quadratic time, and a deep stack.
  static TermPointer balanced(std::span<TermPointer> terms, char sign) {
    if (terms.size() == 1) return std::move(terms[0]);
    const std::size_t half = terms.size() / 2;
    return std::make_unique<OperatorTerm>(balanced(terms.first(half), sign), sign,
                                          balanced(terms.subspan(half), sign));
  }

  TermPointer term() {
    skip_blanks();
    const std::size_t start = at_;
    const bool is_bare = peek() != '"';
    const std::string name = peek() == '(' ? "" : word("a vertex, a set or a function");
    if (!is_bare) return vertex_named(name, start);
    if (name.size() == 1 && is_one_of(name[0], operator_signs)) {
      refuse(start,
             concat("a set is missing before ", name, "; a vertex of that name needs quotes"));
    }
    if (name.starts_with('$')) {
      const auto named = options_.sets.find(name.substr(1));
      if (named == options_.sets.end())
        refuse(start, concat("no set named ", in_quotes(name.substr(1)), " was given"));
      return std::make_unique<SetTerm<const SpanSet&>>(named->second.state().members_for(index_));
    }
    if (!accept('(')) return vertex_named(name, start);
    TermPointer result = call(name, start);
    expect(')');
    return result;
  }

  /// What stands in the brackets after `function`, which is empty for plain brackets.
  TermPointer call(std::string_view function, std::size_t start) {
    const Direction direction =
        function == "from" || function == "first" ? Direction::forward : Direction::backward;
    if (function.empty()) return expression();
    if (function == "all") return std::make_unique<SetTerm<SpanSet>>(exploration_.all());
    if (function == "prefix") return std::make_unique<PrefixTerm>(exploration_, word("a text"));
    if (function == "first" || function == "last")
      return std::make_unique<FirstTerm>(exploration_, expression(), direction);
    if (function != "from" && function != "to") {
      refuse(start, concat("there is no function ", in_quotes(function),
                           "; there are from, to, first, last, all and prefix, and a name with "
                           "brackets needs quotes"));
    }
    TermPointer starts = expression();
    PathRules rules;
    while (accept(',')) path_rule(rules);
    return std::make_unique<ReachTerm>(exploration_, std::move(starts), direction,
                                       std::move(rules));
  }

  void path_rule(PathRules& rules) {
    skip_blanks();
    const std::size_t start = at_;
    const std::string name = word("via, depth or avoid");
    const bool is_new = (name == "via" && rules.via == nullptr) ||
                        (name == "depth" && !rules.depth) || (name == "avoid" && !rules.avoid);
    if (!is_new)
      refuse(start,
             concat("expected via, depth or avoid, each at most once, and not ", in_quotes(name)));
    expect('=');
    skip_blanks();
    const std::size_t value = at_;
    if (name == "avoid") {
      rules.avoid = expression();
    } else if (name == "via") {
      rules.via = &view(word("relations"), value);
    } else if (rules.depth = integer_id(word("a number")); !rules.depth) {
      refuse(value, "depth takes a number of edges");
    }
  }

  const Index& view(const std::string& relations, std::size_t start) {
    try {
      if (!views_.contains(relations)) views_.emplace(relations, index_.via(relations));
    } catch (const Error& error) {
      if (error.kind() == Error::Kind::argument) refuse(start, error.what());
      throw;
    }
    return views_.at(relations);
  }

  /// Every name of a vertex is looked up here.
  TermPointer vertex_named(const std::string& name, std::size_t start) {
    std::vector<Vertex> found;
    if (const std::optional<Vertex> vertex = index_.resolve(name)) {
      found.push_back(*vertex);
    } else if (options_.on_unknown) {
      options_.on_unknown(name);
    } else {
      refuse(start, index_.why_unresolved(name).value_or("unknown vertex " + in_quotes(name)),
             name);
    }
    return std::make_unique<SetTerm<SpanSet>>(exploration_.set_of(found));
  }

  /// A bare or a quoted word.
  std::string word(std::string_view what) {
    skip_blanks();
    const std::size_t start = at_;
    if (!accept('"')) {
      at_ = std::min(text_.find_first_of(bare_name_ends, start), text_.size());
      if (at_ == start) expected(what);
      return std::string(text_.substr(start, at_ - start));
    }
    std::string text;
    while (at_ < text_.size()) {
      const char next = text_[at_++];
      if (next == '"') return text;
      next == '\\' ? append_utf8(text, escape()) : text.push_back(next);
    }
    refuse(start, "this quote is never closed");
  }

  /// The character that one of JSON's escapes stands for, read from after its backslash.
  char32_t escape() {
    const std::size_t start = at_ - 1;
    if (const std::size_t i = std::string_view("\"\\/bfnrt").find(peek());
        i != std::string_view::npos) {
      ++at_;
      return static_cast<char32_t>("\"\\/\b\f\n\r\t"[i]);
    }
    const auto code_unit = [&](std::string_view lead) -> char32_t {
      const std::string_view digits =
          text_.substr(at_).starts_with(lead) ? text_.substr(at_ + lead.size(), 4) : "";
      std::uint16_t unit = 0;
      if (std::from_chars(digits.data(), digits.data() + digits.size(), unit, 16).ptr -
              digits.data() !=
          4) {
        refuse(start, "this is not one of JSON's escapes; a backslash itself is \\\\");
      }
      at_ += lead.size() + 4;
      return unit;
    };
    const char32_t high = code_unit("u");
    if (is_unicode_scalar(high)) return high;
    const char32_t low = code_unit("\\u");
    if (high >> 10U != 0x36 || low >> 10U != 0x37) refuse(start, "this is no pair of surrogates");
    return 0x10000 + ((high & 0x3FFU) << 10U | (low & 0x3FFU));
  }

  static bool is_one_of(char character, std::string_view some) {
    return some.find(character) != std::string_view::npos;
  }
  [[nodiscard]] char peek() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  void skip_blanks() {
    at_ = std::min(text_.find_first_not_of(expression_blanks, at_), text_.size());
  }

  bool accept(char wanted) {
    skip_blanks();
    if (peek() != wanted) return false;
    ++at_;
    return true;
  }

  void expect(char wanted) {
    if (!accept(wanted)) expected(concat('\'', wanted, '\''));
  }

  [[noreturn]] void expected(std::string_view what) const {
    refuse(at_,
           concat("expected ", what,
                  at_ < text_.size() ? " before " + in_quotes(text_.substr(at_)) : " at the end"));
  }

  [[noreturn]] void refuse(std::size_t offset, std::string_view cause,
                           std::optional<std::string> unknown = {}) const {
    const auto starts_character = [](unsigned char byte) { return (byte & 0xC0U) != 0x80; };
    const auto column = 1 + std::ranges::count_if(text_.substr(0, offset), starts_character);
    throw ExpressionError(printable(concat("expression, column ", column, ": ", cause)), offset,
                          std::move(unknown));
  }

  const Index& index_;
  std::string_view text_;
  const SelectOptions& options_;
  Exploration& exploration_;
  std::map<std::string, Index> views_;  ///< By the text of `via`.
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

/// Tests windows of vertices from `first` on, each twice as wide as the last, until it has `limit`.
std::vector<Vertex> page_of(Term& term, std::uint32_t first, std::uint64_t limit,
                            std::uint32_t bound) {
  std::vector<Vertex> page;
  for (std::uint64_t width = std::min<std::uint64_t>(limit, bound);
       page.size() < limit && first < bound; width *= 2) {
    const auto end = static_cast<std::uint32_t>(std::min<std::uint64_t>(first + width, bound));
    const SpanSet window(nullptr, bound, {{std::exchange(first, end), end}});
    const auto more = term.within(window).in_order(nullptr).vertices(0, limit - page.size());
    page.insert(page.end(), more.begin(), more.end());
  }
  return page;
}

}  // namespace

VertexSet select(const Index& index, std::string_view expression, const SelectOptions& options) {
  Exploration exploration(index.state(), options.on_progress);
  ExpressionParser parser(index, expression, options, exploration);
  const TermPointer term = parser.parse();
  if (options.page.after || options.page.limit < index.vertex_count()) {
    return {index, page_of(*term, first_of(options.page, index), options.page.limit,
                           exploration.vertices())};
  }
  return VertexSet(
      std::make_shared<const VertexSet::State>(index, term->within(exploration.all())));
}

std::string quote(std::string_view name) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text = "\"";
  for (const char character : name) {
    if (const auto code = static_cast<unsigned char>(character); code < 0x20) {
      text += concat("\\u00", digits[code / 16], digits[code % 16]);
    } else {
      text.append(character == '"' || character == '\\' ? "\\" : "").push_back(character);
    }
  }
  return text + '"';
}

}  // namespace reach
