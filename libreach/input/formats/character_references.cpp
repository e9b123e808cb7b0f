#include "input/formats/character_references.hpp"

#include "base/utf8.hpp"
#include "input/strings.hpp"

namespace reach::input {
namespace {

/// Zero if `name` is not known.
char32_t named_character(std::string_view name) {
  if (name.starts_with("#x") || name.starts_with("#X"))
    return numbered_character(name.substr(2), 16);
  if (name.starts_with('#')) return numbered_character(name.substr(1), 10);
  std::string_view of_xml = "quot amp lt gt apos";
  for (const char32_t code : {U'"', U'&', U'<', U'>', U'\''}) {
    if (take_word(of_xml) == name) return code;
  }
  std::string_view of_latin_1 =
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
      "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 "
      "iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml "
      "Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave "
      "Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil "
      "egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde "
      "ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ";
  for (char32_t code = 0xA0; code <= 0xFF; ++code) {
    if (take_word(of_latin_1) == name) return code;
  }
  return 0;
}

}  // namespace

void resolve_character_references(std::string& text) {
  if (!contains(text, "&")) return;
  constexpr std::size_t longest_reference = 12;
  std::string resolved;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t end = rest[0] == '&' ? rest.substr(0, longest_reference).find(';') : 0;
    const bool is_reference = end > 1 && end != std::string_view::npos;
    const char32_t code = is_reference ? named_character(rest.substr(1, end - 1)) : 0;
    code == 0 ? resolved.push_back(rest[0]) : append_utf8(resolved, code);
    rest.remove_prefix(code == 0 ? 1 : end + 1);
  }
  text = std::move(resolved);
}

}  // namespace reach::input
