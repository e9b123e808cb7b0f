// Make's dependency files, as `gcc -M` writes them: rules "targets: prerequisites", with an edge
// from each target to each prerequisite.
#include <filesystem>

#include "format/names.hpp"
#include "input/formats/format.hpp"
#include "input/nodes/waiting_names.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

constexpr bool is_make_gap(char c) { return is_blank(c) || c == '\n'; }

constexpr bool is_make_special(char c) {
  return is_make_gap(c) || c == '\\' || c == '$' || c == ':' || c == '#' || c == ';';
}

/// Whether `name` is a target such as ".PHONY", whose rule names no dependency.
bool is_special_target(std::string_view name) {
  return name.starts_with('.') &&
         is_one_of(name,
                   ".PHONY .SUFFIXES .PRECIOUS .INTERMEDIATE .NOTINTERMEDIATE .SECONDARY "
                   ".SECONDEXPANSION .DELETE_ON_ERROR .IGNORE .SILENT .NOTPARALLEL .POSIX");
}

/// `line` without its comment or recipe.
std::string_view rule_of(std::string_view line) {
  return line.substr(0, std::min(line.find(" #"), line.find("; ")));
}

/// Where the targets of `rule` end: at the first colons that a blank, a '|' or the end follows;
/// else `npos`.
std::size_t end_of_targets(std::string_view rule) {
  std::size_t colon = std::min({rule.find(": "), rule.find(":\t"), rule.find(":|")});
  if (colon == std::string_view::npos && rule.ends_with(':')) colon = rule.size() - 1;
  return colon == std::string_view::npos ? colon : rule.find_last_not_of(':', colon) + 1;
}

std::string_view file_extension(std::string_view name) {
  return contains(name, ".") ? name.substr(name.rfind('.') + 1) : "";
}

/// Compilers do not escape '=', so "h=i.h" is a file, while "CC=cc" and "MAIN=a.c" are not.
bool sets_variable(std::string_view word) {
  const std::string_view variable = word.substr(0, word.find('='));
  if (variable.size() == word.size() || contains(variable, "/")) return false;
  const std::string_view extension = file_extension(word);
  return extension.empty() || !is_letter(extension[0]) ||
         std::ranges::none_of(variable, [](char c) { return is_letter(c) && !is_upper(c); });
}

/// The length of the name in quotes that starts `text`, with its quotes, or else 0. Compilers for
/// embedded systems quote their paths. GCC does not, but leaves a quote within a name unescaped.
std::size_t quoted_name_length(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  const std::size_t close = text.find_first_of("\"\n", 1);
  if (close == std::string_view::npos || close == 1 || text[close] != '"') return 0;
  return contains(" \t\n:\\", text.substr(close + 1, 1)) ? close + 1 : 0;
}

/// Whether `path` belongs to the system or the compiler, which reaches its own headers by "..".
bool is_system_path(std::string_view path) {
  const bool has_drive = path.size() > 2 && path.substr(1, 2) == ":/";
  if (!path.starts_with('/') && !has_drive) return false;
  const std::string_view top = path.substr(1, path.find('/', 1) - 1);
  const bool is_source = path.starts_with("/usr/src/") || path.starts_with("/usr/local/src/");
  return (is_one_of(top, "usr bin lib lib64 nix Applications Library System") && !is_source) ||
         (has_drive && path.substr(3).starts_with("Program Files")) ||
         contains(path, "/lib/gcc/") || contains(path, "/sysroot/usr/") ||
         contains(lowered(path), "/bin/../include/");
}

class MakeParser {
 public:
  MakeParser(Text& text, const ReadContext& context)
      : text_(text), context_(context), targets_(context.workspace) {}

  void parse() {
    while (peek() != 0) {
      start_ = text_.offset();
      const bool is_recipe = peek() == '\t' && follows_rule_;
      if (!is_recipe) rule();
      skip_line();
    }
    context_.check_last_line(text_);
  }

 private:
  void rule() {
    if (!take_targets()) return;
    follows_rule_ = true;
    bool any = false;
    for (; take_name(false); start_ = text_.offset()) {
      if (name_ == "|") continue;  // Order-only prerequisites count too.
      if (name_.ends_with(':')) {
        refuse("this rule has a second colon, after ", in_quotes(name_), "; for an ",
               "adjacency list, pass ", option("format", "adjlist"));
      }
      targets_.for_each([&](std::string_view target) { context_.edges.add(target, name_); });
      any = true;
    }
    if (!any) targets_.for_each([&](std::string_view name) { context_.edges.add_vertex(name); });
  }

  /// Moves past the colon. False if the line holds no rule that counts.
  bool take_targets() {
    targets_.clear();
    if (!text_.has_line()) text_.more();
    std::string_view lines = text_.view();
    const std::size_t colon = end_of_targets(rule_of(take_line(lines)));
    targets_end_ = colon == std::string_view::npos ? 0 : text_.offset() + colon;
    while (take_name(true)) {
      // GCC uses this variable to repeat the modules that an earlier rule has named.
      if (is_special_target(name_) || name_ == "CXX_IMPORTS") return false;
      if (targets_.bytes() > Text::longest_line) {
        text_.refuse("the targets of this rule take more than ", format_size(Text::longest_line));
      }
      if (name_ != "&") targets_.add(name_);
    }
    if (peek() != ':') {
      if (targets_.bytes() == 0) return false;
      refuse("this rule has no colon; the file is damaged or truncated, or is a makefile ",
             "with more than rules");
    }
    if (targets_.bytes() == 0) refuse("this rule has no target");
    while (peek() == ':') text_.consume(1);
    if (peek() == '=') refuse_variable();
    return true;
  }

  /// False at the end of the rule, or for a target at the colon.
  bool take_name(bool is_target) {
    skip_gap();
    name_.clear();
    if (peek() == '"') peek(format::max_name_bytes + 2);
    const std::size_t quoted =
        quoted_name_length(text_.view().substr(0, format::max_name_bytes + 3));
    if (quoted > 0) {
      name_ = text_.view().substr(1, quoted - 2);
      text_.consume(quoted);
    } else {
      do {
        take_plain_characters();
      } while (take_special_character(is_target));
    }
    if (name_.size() > format::max_name_bytes) refuse(name_too_long());
    if (quoted == 0 && sets_variable(name_)) refuse_variable();
    check_spelling(quoted > 0);
    return !name_.empty();
  }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    text_.refuse(parts..., "; for a list of edges, pass ", option("format", "edgelist"));
  }

  [[noreturn]] void refuse_variable() const {
    refuse("this line sets a variable; only rules are read, as 'gcc -M' writes them");
  }

  void take_plain_characters() {
    const std::string_view view = text_.view().substr(0, format::max_name_bytes + 1);
    const std::string_view plain(view.begin(),
                                 std::find_if(view.begin(), view.end(), is_make_special));
    name_ += plain;
    text_.consume(plain.size());
  }

  /// False if the name ends here.
  bool take_special_character(bool is_target) {
    const char c = peek();
    if (c == 0 || is_make_gap(c) || c == '#' || name_.size() > format::max_name_bytes) return false;
    if (c == '\\') return take_backslashes();
    const char next = peek(1);
    if (c == ';' && (is_make_gap(next) || name_.empty())) return false;  // A recipe follows.
    const bool is_drive = name_.size() == 1 && is_letter(name_[0]) &&
                          (next == '/' || (next == '\\' && peek(2) != '\n'));
    const bool is_inner = text_.offset() < targets_end_ && next != '=';
    if (c == ':' && is_target && !is_drive && !is_inner) return false;
    if (c == '$' && (next == '(' || next == '{') && !std::exchange(warned_of_variable_, true)) {
      context_.reporter.warn("the variable in line ", text_.line(),
                             " is read as written; put its value in its place");
    }
    name_ += c;
    text_.consume(c == '$' && next == '$' ? 2 : 1);
    return true;
  }

  /// Before a blank, two backslashes stand for one, and an odd last backslash makes the blank part
  /// of the name. Elsewhere only the last backslash can be an escape, so that the paths of Windows
  /// need no escapes.
  bool take_backslashes() {
    std::size_t count = 1;
    while (count <= 2 * format::max_name_bytes + 2 && peek(count) == '\\') ++count;
    const char next = peek(count);
    if (is_make_gap(next)) {
      name_.append(count / 2, '\\');
      text_.consume(count - count % 2);
      if (count % 2 == 0 || next == '\n') return false;
    } else {
      const bool escapes = next == '#' || (next == ':' && !is_make_gap(peek(count + 1)));
      name_.append(count - (escapes ? 1 : 0), '\\');
      text_.consume(count - (escapes ? 1 : 0));
      if (!escapes) return true;
    }
    name_ += next;
    text_.consume(2);
    return true;
  }

  /// Compilers keep the ".." of `#include "../a.h"`, and so give one file several names.
  void check_spelling(bool is_quoted) {
    if (warned_of_detour_ || !(contains(name_, "./") || contains(name_, ".\\"))) return;
    std::string path = name_;
    std::ranges::replace(path, '\\', '/');
    if (!contains(path, "/../") && !contains(path, "/./")) return;
    std::string direct = std::filesystem::path(path).lexically_normal();
    if (direct == path || is_system_path(path)) return;
    const bool is_for_windows = contains(name_, "\\");
    if (is_for_windows) std::ranges::replace(direct, '/', '\\');
    warned_of_detour_ = true;
    // The suggested sed script deletes each "./" and "folder/../" from the paths of a line. It
    // leaves lines with quoted paths as they are.
    constexpr std::string_view advice =
        "; to shorten such paths, pipe the file through: "
        R"(sed -E '/"/b; :a; s,(^ ?|[^\] |/)(\./|\.?[^ /.]([^ /]|\\ )*/\.\./),\1,; ta')";
    context_.reporter.warn(in_quotes(name_), " in line ", text_.line(), " is another vertex than ",
                           in_quotes(direct), is_quoted || is_for_windows ? "" : advice);
  }

  void skip_gap() {
    for (char c = 0; is_blank(c = peek()) || (c == '\\' && peek(1) == '\n');) {
      c == '\\' ? take_continuation() : text_.consume(1);
    }
  }

  /// Moves past what is left of the line, and past its continuation lines.
  void skip_line() {
    for (char c = 0; (c = peek()) != '\n' && c != 0;) {
      c == '\\' && peek(1) == '\n' ? take_continuation() : text_.consume(c == '\\' ? 2 : 1);
    }
    if (peek() == '\n') text_.consume(1, 1);
  }

  /// Moves past a backslash at the end of a line.
  void take_continuation() {
    if (peek(2) == 0) refuse("the file ends after a '\\'; it may be truncated");
    text_.consume(2, 1);
  }

  /// Returns NUL at the end of the text, which has no NUL of its own.
  char peek(std::size_t ahead = 0) { return text_.peek(ahead, start_, "a gap or a comment"); }

  Text& text_;
  const ReadContext& context_;
  WaitingNames targets_;
  std::string name_;
  std::uint64_t start_ = 0;  ///< The offset of the line, or of the end of its last prerequisite.
  std::uint64_t targets_end_ = 0;  ///< Colons before this offset are parts of names.
  bool follows_rule_ = false;
  bool warned_of_variable_ = false;
  bool warned_of_detour_ = false;
};

/// Whether `part` of a line has nothing that separates the fields of a list. Only the names that a
/// compiler wrote may have punctuation.
bool holds_only_names(std::string_view part, bool is_from_compiler) {
  return trimmed(part).find_first_of(is_from_compiler ? "\t" : "\t,;|\"") ==
             std::string_view::npos &&
         !contains(part, "->") && end_of_targets(part) == std::string_view::npos;
}

/// Replaces each quoted name in `line` by a plain name with the same extension.
void mask_quoted_names(std::string& line) {
  std::string masked;
  for (std::string_view rest = line; !rest.empty();) {
    const bool starts_word = masked.empty() || is_blank(masked.back());
    const std::size_t length = starts_word ? quoted_name_length(rest) : 0;
    if (length == 0) masked += rest[0];
    if (length > 0) masked += concat("x.", file_extension(rest.substr(1, length - 2)));
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  line = std::move(masked);
}

bool names_file(std::string_view names, std::string_view extensions) {
  for (std::string_view name; !(name = take_word(names)).empty();) {
    if (contains(name, ".") && is_one_of(file_extension(name), extensions)) return true;
  }
  return false;
}

/// Lists and their titles have colons too. So all of the head must be rules, and some rule with
/// prerequisites must have a further sign: the file's extension, a continuation line, an object
/// file or a source.
bool recognises_make(const FileHead& head) {
  std::string_view text = head.is_said_to_be_list ? "" : head.text;
  std::size_t sure_rules = 0;
  bool is_from_compiler = false;
  while (!text.empty()) {
    const bool is_indented = text.starts_with('\t');
    std::string line(first_line(take_line(text), "#"));
    const bool is_long = line.ends_with(" \\") || line.ends_with(":\\");
    while (line.ends_with('\\'))
      line.replace(line.size() - 1, 1, concat(" ", trimmed(take_line(text))));
    if (contains(line, "\"")) mask_quoted_names(line);
    if (line.empty() || (sure_rules > 0 && text.empty() && !head.whole)) continue;
    const std::string_view rule =
        is_from_compiler ? rule_of(line) : std::string_view(line).substr(0, line.find(" #"));
    const std::size_t colon = end_of_targets(rule);
    const std::string_view targets = rule.substr(0, colon);
    if (targets.empty() || !holds_only_names(targets, is_from_compiler)) return false;
    if (colon == std::string_view::npos) {
      // Below a rule, the parser skips a recipe, and has its own message for a variable or a
      // truncated rule.
      const bool is_truncated = text.empty() && (sure_rules > 1 || !contains(rule, " "));
      if (sure_rules == 0 || !(is_indented || contains(rule, "=") || is_truncated)) return false;
      continue;
    }
    const std::string_view prerequisites =
        rule.substr(colon + 1 + (rule.substr(colon).starts_with("::") ? 1 : 0));
    std::string_view rest = prerequisites;
    const std::string_view first = take_word(rest);
    if (first.empty()) continue;
    is_from_compiler |= names_file(targets, "o obj lo") && holds_only_names(first, false);
    if (!holds_only_names(prerequisites, is_from_compiler)) return false;
    if (head.has_extension || is_long || is_from_compiler ||
        names_file(prerequisites, "c cc cpp cxx h hh hpp hxx rs")) {
      ++sure_rules;
    }
  }
  return sure_rules > 0;
}

void read_make(Text& text, const ReadContext& context) { MakeParser(text, context).parse(); }

}  // namespace

extern const Format make_format{"make", "Make dependencies", "d dep",
                                "",     recognises_make,     read_make};

}  // namespace reach::input
