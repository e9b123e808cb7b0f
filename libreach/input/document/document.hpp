// Files in XML or JSON. A file's format may show only at its end, so it is found while reading.
#pragma once

#include <span>
#include <string_view>

#include "input/formats/format.hpp"

namespace reach::input {

/// Whether a text that starts with `head` is XML or JSON.
bool is_document(std::string_view head);

/// Reads the text in the `given` format, or if `given` is null in the format that it has. Returns
/// that format.
const Format& read_document(Text& text, const Format* given, const ReadContext& context);

/// As `read_document`, for one syntax and a format among `candidates`.
const Format& read_xml(Text& text, std::span<const Format* const> candidates,
                       const ReadContext& context);
const Format& read_json(Text& text, std::span<const Format* const> candidates,
                        const ReadContext& context);

}  // namespace reach::input
