// Every format of edge files. To add one, define its `Format` in a file of this folder, and name it
// here.
#pragma once

#include <array>

#include "input/formats/format.hpp"

namespace reach::input {

extern const Format adjlist_format, dimacs_format, dot_format, edgelist_format, gra_format,
    metis_format, mtx_format, ntriples_format, raw32_format, raw64_format;
extern const Format gml_format, make_format, obo_format, pajek_format, tgf_format;
extern const Format cyclonedx_format, gexf_format, graphml_format, node_link_format,
    obographs_format, spdx_format;

/// In the order in which they are tried: the formats with the surest marks come first, and the
/// last format takes any text.
inline constexpr std::array formats{
    &graphml_format,   &gexf_format,   &cyclonedx_format, &spdx_format, &obographs_format,
    &node_link_format, &raw32_format,  &raw64_format,     &mtx_format,  &gra_format,
    &dot_format,       &gml_format,    &pajek_format,     &obo_format,  &ntriples_format,
    &tgf_format,       &dimacs_format, &adjlist_format,   &make_format, &metis_format,
    &edgelist_format};

}  // namespace reach::input
