#include "input/document/document.hpp"

#include "input/document/reader.hpp"
#include "input/formats/format_list.hpp"
#include "input/strings.hpp"
#include "input/unsupported.hpp"

namespace reach::input {
namespace {

constexpr std::string_view white_space = " \t\n";

std::string_view after_white_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(white_space), text.size()));
}

/// `head` up to the end of its first element's tag.
std::string_view through_first_tag(std::string_view head) {
  for (std::size_t at = head.find('<'); at < head.size() - 1; at = head.find('<', at)) {
    if (is_letter(head[at + 1]))
      return head.substr(0, std::min(head.find('>', at), head.size()) + 1);
    at = head.substr(at).starts_with("<!--") ? head.find("-->", at) : at + 1;
  }
  return head;
}

/// A list of edges may have <names> like these, so a bare tag is not enough.
bool starts_as_xml(std::string_view head) {
  if (!head.starts_with('<')) return false;
  if (head.starts_with("<?xml") || head.starts_with("<!")) return true;
  const std::string_view tag = head.substr(1, head.find('>') - 1);
  const std::string_view name = tag.substr(0, tag.find_first_of(white_space));
  const std::string_view attributes = tag.substr(name.size());
  return is_one_of(name, "graphml gexf") ||
         (contains(attributes, "xmlns") && contains(attributes, "="));
}

bool starts_as_json(std::string_view head) {
  const std::size_t inside = head.find_first_not_of("[{ \t\n");
  if (inside == std::string_view::npos || (head[0] != '{' && head[0] != '[')) return false;
  const std::string_view line = first_line(head, "");
  return head[inside] == '"' || line.size() == 1 ||
         (head.starts_with("[[") && contains(line.substr(0, 4096), "],"));
}

}  // namespace

bool is_document(std::string_view head) {
  return starts_as_xml(after_white_space(head)) || starts_as_json(after_white_space(head));
}

const Format& read_document(Text& text, const Format* given, const ReadContext& context) {
  text.forbid_zero_bytes();
  const std::string_view head = after_white_space(text.view());
  const bool has_tag = head.starts_with('<');
  // A label within the document may well be HTML.
  refuse_placeholder(context.file, has_tag ? through_first_tag(head) : head);

  const bool in_xml = given == nullptr ? has_tag
                                       : !given->document->may_be_json ||
                                             (has_tag && !given->document->xml_root.empty());
  std::vector<const Format*> candidates;
  for (const Format* format : formats) {
    if (format->document == nullptr || (given != nullptr && format != given)) continue;
    if (in_xml ? !format->document->xml_root.empty() : format->document->may_be_json) {
      candidates.push_back(format);
    }
  }
  try {
    return in_xml ? read_xml(text, candidates, context) : read_json(text, candidates, context);
  } catch (const DocumentError& error) {
    context.file.refuse(error.what());  // A reader's `finish` has found a fault, which has no line.
  }
}

}  // namespace reach::input
