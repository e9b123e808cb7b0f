// Bills of materials: what they leave unsaid, the syntaxes of SPDX, and builds from several files.
#include <doctest/doctest.h>

#include <algorithm>

#include "base/fail.hpp"
#include "input/reading.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// The edges, in sorted order, of a build from the files of `box` that `arguments` name.
std::string built_edges(Sandbox& box, const std::string& arguments) {
  const auto result = box.run(concat("reach build --strict -o index ", arguments,
                                     " && reach export index edges | tail -n +2 | cut -f 1,2 | ",
                                     "tr '\\t' '>' | LC_ALL=C sort | paste -s -d ' '"));
  return result.out.empty() ? result.err : result.out.substr(0, result.out.size() - 1);
}

std::string cyclonedx(std::string_view components, std::string_view dependencies) {
  return concat(R"({"bomFormat": "CycloneDX", "dependencies": [)", dependencies,
                R"(], "components": [)", components,
                R"(], "metadata": {"component": {"bom-ref": "root", "name": "shop"}}})");
}

std::string grouped(std::string_view ref, std::string_view group, std::string_view name) {
  return concat(R"({"bom-ref": ")", ref, R"(", "group": ")", group, R"(", "name": ")", name,
                R"(", "version": "2"})");
}

std::string depends(std::string_view from, std::string_view to) {
  return concat(R"({"ref": ")", from, R"(", "dependsOn": [")", to, R"("]})");
}

TEST_CASE("CycloneDX gets a warning for a root that reaches nothing, and for unknown references") {
  const std::string two = grouped("a", "", "curl") + "," + grouped("b", "", "ssl");
  check_reads(cyclonedx(two, depends("root", "a")), "root>a");
  check_reads(cyclonedx("", R"({"ref": "root"})"), "");
  check_warns(cyclonedx(two, depends("a", "b")), "a>b", "its root 'root' depends on nothing");
  check_warns(cyclonedx(two, depends("root", "root") + "," + depends("a", "root")),
              "shop>shop curl@2>shop", "its root 'shop' depends on nothing", by_labels());
  check_warns(cyclonedx(two, depends("root", "c")), "root>c",
              "no component declares 1 of the references in its dependencies, such as 'c'");
  check_warns(cyclonedx(two, depends("root", "a") + "," + depends("A", "b")), "root>a A>b", "'A'");
}

TEST_CASE("a BOM-Link gets a warning") {
  const std::string link = "urn:cdx:3e671687-395b-41f5-a30f-a58921a69b79/1#a";
  check_warns(cyclonedx("", depends("root", link)), "root>" + link, "BOM-Link");
  const auto referring = [&](std::string_view type) {
    return cyclonedx(concat(R"({"bom-ref": "a", "externalReferences": [{"url": ")", link,
                            R"(", "type": ")", type, R"("}]})"),
                     depends("root", "a"));
  };
  check_warns(referring("bom"), "root>a", "BOM-Link");
  check_reads(referring("vulnerability-assertion"), "root>a");
}

TEST_CASE("a BOM-Link is told from other references that nothing declares") {
  const std::string others = concat(depends("a", "b"), ",", depends("b", "c"), ",");
  CHECK(contains(read(concat(R"({"bomFormat": "CycloneDX", "dependencies": [)", others,
                             depends("c", "urn:cdx:1/1#x"), "]}"))
                     .warnings(),
                 "BOM-Link"));
  const std::string links = depends("root", "urn:cdx:1/1#x") + "," + depends("root", "urn:cdx:2/1");
  CHECK(!contains(read(cyclonedx("", links)).warnings(), "no component declares"));
  check_reads(cyclonedx(grouped("urn:cdx:2/1", "", "a"), depends("root", "urn:cdx:2/1")),
              "root>urn:cdx:2/1");
}

TEST_CASE("SPDX gets a warning for a reference that nothing declares") {
  const std::string file =
      "SPDXVersion: SPDX-2.3\nPackageName: a\nSPDXID: SPDXRef-a\n"
      "PackageName: b\nSPDXID: SPDXRef-b\nRelationship: SPDXRef-DOCUMENT DESCRIBES SPDXRef-a\n"
      "Relationship: SPDXRef-a DEPENDS_ON ";
  CHECK(read(file + "SPDXRef-b\n").warnings().empty());
  CHECK(contains(read(file + "SPDXRef-B\n").warnings(),
                 "1 of the references in its relationships, such as 'SPDXRef-B'"));
}

TEST_CASE("components of different groups never merge") {
  const std::string file =
      cyclonedx(concat(grouped("a", "@acme", "core"), ",", grouped("b", "@other", "core"), ",",
                       grouped("c", "", "core"), ",", grouped("d", "@types", "yaml")),
                concat(depends("root", "a"), ",", depends("b", "c"), ",", depends("b", "d")));
  check_reads(file, "root>a b>c b>d");
  check_reads(file, "shop>@acme/core@2 @other/core@2>core@2 @other/core@2>yaml@2", by_labels());
  CHECK(read(file, by_labels()).vertices.size() == 5);
  CHECK(read(R"({"bomFormat": "CycloneDX", "components": [{"group": "g", "name": "a"},
                 {"group": "h", "name": "a"}, {"group": "h", "name": "b"}]})")
            .vertices == std::set<std::string>{"g/a", "h/a", "b"});

  Sandbox box;
  box.write("acme", cyclonedx(grouped("a", "@acme", "core"), depends("root", "a")));
  box.write("other", cyclonedx(grouped("a", "@other", "core"), depends("root", "a")));
  CHECK(built_edges(box, "acme acme --names labels") == "shop>core@2");
  CHECK(built_edges(box, "acme other --names labels") == "shop>@acme/core@2 shop>@other/core@2");
  CHECK(built_edges(box, "acme --names labels --reverse") == "core@2>shop");
  CHECK(box.run("reach verify index --against acme --names labels --reverse").status == 0);
}

/// A document that describes the package `name`, which depends on `needed`.
std::string spdx_tags(std::string_view name, std::string_view needed) {
  return concat("SPDXVersion: SPDX-2.3\nSPDXID: SPDXRef-DOCUMENT\nDocumentNamespace: urn:", name,
                "\nExternalDocumentRef: DocumentRef-z urn:zip SHA1: 0\nPackageName: ", name,
                "\nSPDXID: SPDXRef-1\nRelationship: SPDXRef-DOCUMENT DESCRIBES SPDXRef-1\n",
                "Relationship: SPDXRef-1 DEPENDS_ON ", needed, "\n");
}

TEST_CASE("SPDX's references to other documents are joined by their namespaces") {
  const std::string app = R"({"spdxVersion": "SPDX-2.3",
    "packages": [{"SPDXID": "SPDXRef-1", "name": "app"}],
    "relationships": [{"spdxElementId": "DocumentRef-z:SPDXRef-1",
                       "relationshipType": "DEPENDENCY_OF", "relatedSpdxElement": "SPDXRef-1"}],
    "externalDocumentRefs": [{"externalDocumentId": "DocumentRef-z", "spdxDocument": "urn:lib"}]})";
  check_warns(app, "app>DocumentRef-z:SPDXRef-1", "(urn:lib#SPDXRef-1)", by_labels());

  Sandbox box;
  box.write("app", app);
  box.write("lib", spdx_tags("lib", "DocumentRef-z:SPDXRef-1"));
  box.write("zip", spdx_tags("zip", "NONE"));
  for (const std::string files : {"app lib zip", "zip lib app"}) {
    CHECK(built_edges(box, files + " --names labels") ==
          "SPDXRef-DOCUMENT>lib SPDXRef-DOCUMENT>zip app>lib lib>zip");
  }
  CHECK(contains(built_edges(box, "app lib --names labels"), "lib: refused under --strict"));
  CHECK(contains(box.run("reach build app lib --names labels -o index").err, "urn:zip#SPDXRef-1"));

  // Through the vertex that all documents share, 'user' would reach 'lib' too.
  box.write("user", spdx_tags("user", "DocumentRef-z:SPDXRef-DOCUMENT"));
  CHECK(box.run("reach build user lib zip --names labels --strict -o index && "
                "reach descendants index user")
            .out == "urn:zip#SPDXRef-DOCUMENT\nzip\n");
}

TEST_CASE("SPDX is read as tag-value text") {
  const std::string file = seed("spdx/tag-value");
  check_reads(file, "doc>a a>f a>b");
  check_reads(file, "doc>a a>f a>b", as_format("spdx"));
  const Reading reading = read(file, by_labels());
  CHECK(joined(reading.relations, " ") == "DESCRIBES CONTAINS DEPENDS_ON");
  CHECK(joined(reading.vertices, " ") == "./loose.c ./main.c café@1 doc lib part");
  CHECK(reading.report.description.starts_with("SPDX 2, "));

  const std::vector<std::pair<std::string, std::string>> faults{
      {"Relationship: a DEPENDS_ON", ":2: a relationship has"},
      {"Relations", ":2: 'Relations' is not"},
      {"DocumentComment: <text>a", "'</text>'"},
      {"PackageName: a", "'a' above has no SPDXID"},
      {"SPDXID: a\nSPDXID: b", ":3: this is a second SPDXID"},
      {"SPDXVersion: SPDX-2.3", ":2: a second document"}};
  for (const auto& [lines, cause] : faults) {
    check_refused(read(concat("SPDXVersion: SPDX-2.2\n", lines, "\n")), {cause});
  }
  check_warns("SPDXVersion: SPDX-2.2\nRelationship: a CONTAINS b", "a>b", "no line end");
}

TEST_CASE("SPDX is read within the answer of GitHub's API") {
  const std::string file = seed("spdx/kinds");
  check_reads(concat(R"({"sbom": )", file, "}"), read(file).text());
}

TEST_CASE("SPDX 3 has the relations and the directions of SPDX 2") {
  const std::string file = seed("spdx/version-3");
  check_reads(file, "café@1>lib café@1>urn:zip lib>urn:check café@1>main.c urn:doc>café@1",
              by_labels());
  const Reading reading = read(file, as_format("spdx"));
  CHECK(joined(reading.relations, " ") ==
        "DEPENDS_ON DEPENDS_ON TEST_DEPENDENCY_OF GENERATED_FROM DESCRIBES");
  CHECK(joined(reading.vertices, " ") == "urn:app urn:check urn:doc urn:lib urn:main urn:zip");
  CHECK(reading.report.description.starts_with("SPDX 3, "));

  // Each pair states one fact, from 'a' to 'b' in SPDX 3 and from 'b' to 'a' in SPDX 2.
  const std::vector<std::pair<std::string, std::string>> opposites{
      {"generates", "GENERATED_FROM"},
      {"copiedTo", "COPY_OF"},
      {"amendedBy", "AMENDS"},
      {"hasVariant", "VARIANT_OF"},
      {"expandsTo", "EXPANDED_FROM_ARCHIVE"},
      {"hasTest", "TEST_OF"},
      {"ancestorOf", "DESCENDANT_OF"},
      {"contains", "CONTAINED_BY"},
      {"patchedBy", "PATCH_APPLIED"},
      {"modifiedBy", "FILE_MODIFIED"},
      {"hasOptionalDependency", "OPTIONAL_DEPENDENCY_OF"}};
  const auto stating = [](std::string_view kind) {
    return read(concat(R"({"@graph": [{"spdxId": "r", "from": "a", "to": ["b"], )",
                       R"("relationshipType": ")", kind, R"("}]})"));
  };
  for (const auto& [in_3, in_2] : opposites) {
    const std::string kind = in_3;
    INFO(kind);
    const Reading old = read(concat("SPDXVersion: SPDX-2.3\nRelationship: b ", in_2, " a\n"));
    REQUIRE(old.edges.size() == 1);
    CHECK(stating(in_3).edges == old.edges);
    CHECK(stating(in_3).relations == old.relations);
  }
  CHECK(stating("hasInput").text() == "a>b");
  CHECK(stating("hasOutput").text() == "b>a");
  CHECK(stating("doesNotAffect").text() == "");
  check_refused(read(R"({"@graph": [{"spdxId": "a"}, {"element": [{"spdxId": "b"}]}]})"),
                {"each item of 'element'"});
}

TEST_CASE("documents of SPDX 3 are joined by their IRIs") {
  const std::string user = R"({"@graph": [
    {"type": "SpdxDocument", "spdxId": "urn:own", "import": [{"externalSpdxId": "urn:lib"}]},
    {"type": "software_Package", "spdxId": "urn:user", "name": "user"},
    {"spdxId": "urn:r", "from": "urn:user", "relationshipType": "hasStaticLink", "to": ["urn:lib"]}]})";
  check_warns(user, "urn:user>urn:lib", "not given, such as 'urn:lib'");
  Sandbox box;
  box.write("user", user);
  box.write("lib", seed("spdx/version-3"));
  CHECK(contains(built_edges(box, "user lib"), "urn:user>urn:lib"));
  CHECK(built_edges(box, "user lib --names labels").ends_with(" user>lib"));
}

}  // namespace
}  // namespace reach::test
