#pragma once

#include <string>

namespace reach::input {

/// Replaces `&#233;`, `&#xE9;`, `&eacute;` and other such references by UTF-8. The entities of XML
/// and Latin-1 are known; any other text stays as it is.
void resolve_character_references(std::string& text);

}  // namespace reach::input
