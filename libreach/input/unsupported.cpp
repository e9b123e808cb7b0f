#include "input/unsupported.hpp"

#include <regex.h>

#include <array>

#include "input/formats/columnar.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t head_bytes = 4096;

struct BinaryKind {
  std::size_t offset;
  std::string_view mark;
  std::string_view also;  ///< Somewhere in the head.
  std::string_view advice;
};

constexpr std::string_view workbook = "an Excel workbook (xlsx); save the sheet of edges as CSV";

constexpr auto binary_kinds = std::to_array<BinaryKind>({
    {0, "PK\3\4", "xl/", workbook},
    {0, "PK\3\4", "[Content_Types].xml", workbook},
    {0, "PK\3\4", "opendocument", "an OpenDocument file; save the sheet of edges as CSV"},
    {0, "PK\3\4", "",
     "a zip archive; take the edges out of it, as in: unzip -p FILE MEMBER | reach ... -"},
    {0, "PK\5\6", "", "an empty zip archive"},
    {257, "ustar", "",
     "a tar archive; take the edges out of it, as in: tar -xOf FILE MEMBER | reach ... -"},
    {0, "\xD0\xCF\x11\xE0", "", "an Excel workbook (xls); save the sheet of edges as CSV"},
    {0, "7z\xBC\xAF\x27\x1C", "", "a 7z archive; unpack it first"},
    {0, "Rar!\x1A\x07", "", "a RAR archive; unpack it first"},
    {0, "\x04\x22\x4D\x18", "", "compressed with lz4; try: lz4 -dc FILE | reach ... -"},
    {0, "SQLite format 3\0"sv, "", "an SQLite database; write its edges as CSV"},
    {0, "\x93NUMPY", "", "a NumPy array; write its edges as CSV"},
    {0, "\x89HDF", "", "an HDF5 file; write its edges as CSV"},
});

/// A POSIX extended regular expression.
class PosixRegex {
 public:
  explicit PosixRegex(const std::string& text) {
    if (regcomp(&compiled_, text.c_str(), REG_EXTENDED | REG_NOSUB) != 0) throw std::bad_alloc();
  }
  PosixRegex(const PosixRegex&) = delete;
  PosixRegex& operator=(const PosixRegex&) = delete;
  ~PosixRegex() { regfree(&compiled_); }

  [[nodiscard]] bool occurs_in(const std::string& text) const {
    return regexec(&compiled_, text.c_str(), 0, nullptr, 0) == 0;
  }

 private:
  regex_t compiled_{};
};

/// Both patterns see the head in lower case, without its leading white space.
struct TextKind {
  TextKind(std::string_view what, const std::string& start, const std::string& later = "")
      : advice(what), opening("^(" + start + ")"), also(later) {}

  std::string_view advice;
  PosixRegex opening;
  PosixRegex also;
};

void refuse_any(const InputFile& file, std::string_view head, std::span<const TextKind> kinds) {
  const std::string text =
      lowered(head.substr(std::min(head.find_first_not_of(" \t\n"), head.size()), head_bytes));
  for (const TextKind& kind : kinds) {
    if (!kind.opening.occurs_in(text) || !kind.also.occurs_in(text)) continue;
    file.refuse("this is ", kind.advice);
  }
}

}  // namespace

void refuse_unsupported_bytes(const InputFile& file, BufferedSource& bytes) {
  // Text that only starts with a signature is text, and a pipe of text must not be waited for.
  if (!is_binary(bytes.peek(1).substr(0, head_bytes))) return;
  const std::string_view head = bytes.view().substr(0, head_bytes);
  refuse_columnar(file, bytes.view());
  for (const BinaryKind& kind : binary_kinds) {
    const bool has_mark = head.substr(std::min(kind.offset, head.size())).starts_with(kind.mark);
    if (has_mark && contains(head, kind.also)) file.refuse("this is ", kind.advice);
  }
}

void refuse_placeholder(const InputFile& file, std::string_view head) {
  constexpr auto page = "a web page (HTML), saved in place of the data; download the raw file";
  static const std::array<TextKind, 5> kinds{{
      {page, "<[?]xml|<!", "<!doctype html|<(html|head|body)[> \n]"},
      // A graph of tags may have <html> for a vertex, but has no closing tags or attributes.
      {page, "(<.*)?<(html|head|body)[> \n]", "</|=\""},
      {"a web server's error, saved in place of the data; check the address",
       "((404:?|404 page) not found|400: invalid request)[ \t]*\n?$"},
      {"a Git LFS pointer, saved in place of the data; fetch the file with Git LFS",
       "version https://git-lfs[.]"},
      {"a git-annex pointer, saved in place of the data; fetch the file with git-annex",
       "/annex/objects/"},
  }};
  refuse_any(file, head, kinds);
}

void refuse_unsupported_text(const InputFile& file, std::string_view head) {
  refuse_placeholder(file, head);
  static const std::string gap = "[ \t]+";
  static const std::string line_end = "[ \t]*\n";
  static const std::string comments = "([ \t\n]|#[^\n]*\n)*";
  static const std::string maven_log = "(\\[info][ \t]+)?";
  static const std::string artifact = "([^ \t\n:]*:){3}";
  // A diagram may stand below a block of settings, or in a fence of Markdown.
  static const std::string above_diagram = "(---\n.*\n---\n)?([ \t\n]|[%`-][^\n]*\n)*";
  static const std::string iri = "<[^> \t\n]*>";
  static const std::string terms = "(" + iri + "|[^<#\n])*";
  constexpr auto turtle =
      "a Turtle file; turn it into N-Triples, as in: rapper -i turtle -o ntriples FILE";
  static const std::array<TextKind, 8> kinds{{
      {"a lock file such as Cargo.lock; make a CycloneDX bill of materials of the project",
       comments + "(version = |\\[\\[package]]\n)", "\\[\\[package]]\nname = "},
      {"Maven's dependency tree as text; have Maven write the tree as TGF",
       ".*\\[info] scanning for projects[.]{3}\n|" + maven_log + artifact + "[^\n]*\n[ \t]*" +
           maven_log + "[+\\]-" + gap + artifact},
      {"a Mermaid diagram; if each link is a '-->' between two words, run: sed -E -n "
       R"('s/^\s*(\w+)\s*-->\s*(\w+).*/\1\t\2/p' FILE | reach build - --no-header -o INDEX)",
       above_diagram + "(class|state|er|sequence|requirement)diagram(-v2)?" + line_end,
       "--|[.][.]|->>|[{]\n"},
      // "graph" starts a DOT file too, in which a brace follows.
      {"a Mermaid flowchart; if each link is a '-->' between single nodes, run: sed -E "
       R"('s/%%.*|"[^"]*"|\[[^]]*\]+|\([^)]*\)+|\{[^}]*\}+|\|[^|]*\||-- [^>]* |;//g' FILE | )"
       R"(awk -F '--+>' '{for (i = 1; i < NF; i++) print $i "\t" $(i + 1)}' | )"
       "reach build - --no-header -o INDEX",
       above_diagram + "(graph|flowchart)(" + gap + "(tb|td|bt|lr|rl)[; \t\n]|" + line_end +
           ")[ \t\n]*[^{ \t\n]",
       "--|==>|[.]->"},
      {turtle,
       comments + "(@(prefix|base)" + gap + "[^\n]*|prefix" + gap + "[^ \t\n]*:" + gap + ")<"},
      // A first statement that N-Triples forbids: with the verb "a", or the subject on its own
      // line.
      {turtle, comments + iri + "(" + gap + "a|" + line_end + comments + "(a|" + iri + "))" + gap +
                   terms + "[.;,[]" + line_end},
      // A first statement that goes on in the next line, or that has several objects.
      {turtle, comments + iri + gap + iri + gap + "(" + terms + "[;,[]|" + iri + " ?[,;]" + terms +
                   "[.])" + line_end},
      // In OWL's functional syntax, or in Manchester syntax.
      {"an OWL ontology; convert it to OBO or to OBO Graphs",
       comments + "(ontology([(]|: )|prefix[(][^\n]*=[^\n]*|prefix: [^\n]*: )<"},
  }};
  refuse_any(file, head, kinds);
}

}  // namespace reach::input
