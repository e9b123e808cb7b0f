#include "input/foreign.hpp"

#include <array>

#include "format/file.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t head_bytes = 4096;

struct Signature {
  std::size_t offset;
  std::string_view mark;
  std::string_view also;  ///< Somewhere in the head.
  std::string_view advice;
};

constexpr std::string_view workbook = "an Excel workbook (xlsx); save the sheet of edges as CSV";

constexpr std::array signatures{
    Signature{0,
              {format::magic.data(), format::magic.size()},
              "",
              "a reach index, not a list of edges; give it to 'reach query', or give the edge file "
              "that it was built from"},
    Signature{0, "PK\3\4", "xl/", workbook},
    Signature{0, "PK\3\4", "[Content_Types].xml", workbook},
    Signature{0, "PK\3\4", "opendocument", "an OpenDocument file; save the sheet of edges as CSV"},
    Signature{0, "PK\3\4", "",
              "a zip archive; take the edges out of it, as in: unzip -p FILE MEMBER | reach ... -"},
    Signature{0, "PK\5\6", "", "an empty zip archive"},
    Signature{257, "ustar", "",
              "a tar archive; take the edges out of it, as in: tar -xOf FILE MEMBER | reach ... -"},
    Signature{0, "PAR1", "",
              "a Parquet file; write its edges as CSV, as in: duckdb -csv -c \"SELECT * FROM "
              "'FILE'\" | reach ... -"},
    Signature{0, "\xD0\xCF\x11\xE0", "", "an Excel workbook (xls); save the sheet of edges as CSV"},
    Signature{0, "7z\xBC\xAF\x27\x1C", "", "a 7z archive; unpack it with: 7z x FILE"},
    Signature{0, "Rar!\x1A\x07", "", "a RAR archive; unpack it with: unrar x FILE"},
    Signature{0, "\x04\x22\x4D\x18", "", "compressed with lz4; try: lz4 -dc FILE | reach ... -"},
    Signature{0, "SQLite format 3\0"sv, "", "an SQLite database; export edges with sqlite3 -csv"},
    Signature{0, "\x93NUMPY", "", "a NumPy array; write it with numpy.savetxt(..., fmt='%d')"},
    Signature{0, "ARROW1", "", "an Arrow file; write its edges as CSV"},
    Signature{0, "\x89HDF", "", "an HDF5 file; write its edges as CSV"},
};

std::string through_networkx(std::string_view kind, std::string_view reader) {
  return concat("a ", kind, " file; write its edges as a list, as in Python: ",
                "networkx.write_edgelist(networkx.", reader,
                "(FILE), 'edges.tsv', delimiter='\\t', data=False)");
}

/// What markup is. `head` is in lower case, and starts with '<'.
std::string markup_kind(std::string_view head) {
  const auto has_tag = [&](std::string_view name) {
    return contains(head, concat("<", name, ">")) || contains(head, concat("<", name, " ")) ||
           contains(head, concat("<", name, "\n"));
  };
  const bool declared = head.starts_with("<?xml") || head.starts_with("<!");
  if (has_tag("graphml")) return through_networkx("GraphML", "read_graphml");
  if (has_tag("gexf")) return through_networkx("GEXF", "read_gexf");
  // A graph of tags may have <html> for a vertex, but has no closing tags or attributes.
  if (contains(head, "<!doctype html") ||
      ((has_tag("html") || has_tag("head") || has_tag("body")) &&
       (declared || contains(head, "</") || contains(head, "=\"")))) {
    return "a web page (HTML), saved in place of the data; download the raw file";
  }
  return declared ? "an XML file; write its edges as a list, two names to a line" : "";
}

bool is_gml(std::string_view head) {
  std::string flat(head);
  std::erase_if(flat, [](char c) { return is_blank(c) || c == '\n'; });
  std::string_view line = first_line(head, "#");
  const std::string_view key = take_word(line);
  return (is_one_of(key, "graph creator version") || key.starts_with("graph[")) &&
         contains(flat, "graph[") && !contains(flat.substr(0, flat.find("graph[")), "{");
}

bool is_json(std::string_view head) {
  const std::size_t inside = head.find_first_not_of("[{ \t\n");
  if (inside == std::string_view::npos || (head[0] != '{' && head[0] != '[')) return false;
  const std::string_view line = first_line(head, "");
  return head[inside] == '"' || line.size() == 1 ||
         (head.starts_with("[[") && contains(line, "],"));
}

std::string text_kind(std::string_view head) {
  if (head.starts_with('<')) return markup_kind(head);
  if (head.starts_with("version https://git-lfs.")) {
    return "a Git LFS pointer, saved in place of the data; fetch the data with: git lfs pull";
  }
  std::string_view line = first_line(head, "%#");
  if (line.starts_with("/annex/objects/")) {
    return "a git-annex pointer, saved in place of the data; fetch the data with: git annex get";
  }
  const std::string_view word = take_word(line);
  if (is_one_of(word, "*vertices *network")) return through_networkx("Pajek", "read_pajek");
  if (is_one_of(word, "@prefix @base") && contains(line, "<")) {
    return "a Turtle file; turn it into N-Triples, as in: rapper -i turtle -o ntriples FILE";
  }
  if (is_gml(head)) return through_networkx("GML", "read_gml");
  if (is_json(head)) return "a JSON file; write its edges as a list, as with jq's @tsv";
  return "";
}

}  // namespace

void refuse_foreign_bytes(const Origin& origin, Window& bytes) {
  // Text that only starts like one of these is text, and a pipe of text must not be waited for.
  if (!is_binary(bytes.peek(1).substr(0, head_bytes))) return;
  const std::string_view head = bytes.view().substr(0, head_bytes);
  for (const Signature& signature : signatures) {
    if (head.substr(std::min(signature.offset, head.size())).starts_with(signature.mark) &&
        contains(head, signature.also)) {
      origin.refuse("this is ", signature.advice);
    }
  }
}

void refuse_foreign_text(const Origin& origin, std::string_view head) {
  head.remove_prefix(std::min(head.find_first_not_of(" \t\n"), head.size()));
  const std::string kind = text_kind(lowered(head.substr(0, head_bytes)));
  if (!kind.empty()) origin.refuse("this is ", kind);
}

}  // namespace reach::input
