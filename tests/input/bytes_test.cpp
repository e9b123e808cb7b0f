#include <doctest/doctest.h>

#include <array>

#include "base/fail.hpp"
#include "input/reading.hpp"
#include "reach/pairs.hpp"
#include "reach/text.hpp"
#include "support/bgzf.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

using namespace std::string_literals;

const std::array compressors{"gzip", "bzip2", "xz -1", "zstd -q"};

TEST_CASE("every encoding and line end gives the same names") {
  const std::string clean = "source,target\nÉire,€5\n€5,naïve\n";
  const char* const edges = "Éire>€5 €5>naïve";
  check_reads("\xEF\xBB\xBF" + clean, edges);
  for (const char* const command :
       {"iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-16BE", "iconv -f UTF-8 -t UTF-16LE",
        "iconv -f UTF-8 -t UTF-32", "iconv -f UTF-8 -t WINDOWS-1252", "tr '\\n' '\\r'",
        "sed 's/$/\\r/'", "head -c -1", "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16 | gzip"}) {
    INFO(command);
    check_reads(filtered(clean, command), edges);
  }
  check_reads(filtered("a 😀\n😀 a\n", "iconv -f UTF-8 -t UTF-16"), "a>😀 😀>a");
  check_reads(
      "1 2\n\xEF\xBB\xBF"
      "2 3\n\x1A",
      "1>2 2>3");
  CHECK(contains(read("a \xE9\n").report.description, "Windows-1252"));
}

TEST_CASE("a given encoding is the one that is read") {
  const auto in = [](const char* name) {
    InputOptions options = with(&InputOptions::encoding, name);
    options.header = false;
    return options;
  };
  const std::string cyrillic = filtered("кот зверь\n", "iconv -f UTF-8 -t WINDOWS-1251");
  check_reads(cyrillic, "кот>зверь", in("windows-1251"));
  CHECK(contains(read(cyrillic).report.description, "Windows-1252 (if not, pass --encoding)"));
  CHECK(contains(read(cyrillic, in("cp1251")).report.description, ", cp1251"));
  // A byte-order mark, shift sequences, a letter that iconv holds back, and compression.
  check_reads(filtered("a é\n", "iconv -f UTF-8 -t UTF-16"), "a>é", in("UTF-16"));
  check_reads(filtered("猫 獣\n", "iconv -f UTF-8 -t ISO-2022-JP"), "猫>獣", in("ISO-2022-JP"));
  check_reads("a b\nb ca", "a>b b>ca", in("windows-1258"));
  check_reads(filtered("猫 獣\n", "iconv -f UTF-8 -t SJIS | gzip"), "猫>獣", in("SJIS"));

  check_refused(read("a b\nb \xE9\n", in("UTF-8")), {"at byte 6", "--encoding"});
  check_refused(read("a \x94", in("SJIS")), {"truncated at byte 2"});
  check_refused(read("a b\n", in("")), {"--encoding names no encoding"});
  check_refused(read("a b\n", in("klingon")), {"no encoding 'klingon'", "run: iconv -l"});
  CHECK(contains(filtered("", "iconv -l"), "WINDOWS-1251"));
}

TEST_CASE("a file of pairs may have a given encoding") {
  Sandbox box;
  box.write("edges", "кот зверь\n");
  REQUIRE(box.run("reach build edges -o index; iconv -f UTF-8 -t CP1251 edges > pairs").status ==
          0);
  PairReader pairs(Index::open(box / "index"), box / "pairs",
                   with(&InputOptions::encoding, "CP1251"));
  const auto rows = pairs.next();
  REQUIRE(rows.size() == 1);
  CHECK((rows[0].from_name == "кот" && rows[0].from && rows[0].to));
}

TEST_CASE("readers and messages agree on what is UTF-8") {
  const auto is_utf8 = [](const std::string& name) {
    return !contains(read("a b\nb " + name).report.description, "Windows-1252");
  };
  for (const std::string name : {"\xC2\xA1", "\xE0\xA0\x80", "\xED\x9F\xBF", "\xF4\x8F\xBF\xBD"}) {
    CHECK((is_utf8(name) && printable(name) == name));
  }
  // Overlong, a surrogate, beyond Unicode, cut short, broken off, and no start.
  for (const std::string name : {"\xC1\xBF", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80",
                                 "\xE2\x82", "\xE2\x82x", "\x80"}) {
    CHECK((!is_utf8(name) && printable(name).starts_with("\\x")));
  }
  CHECK(printable("\x1F ~\x7F\xC2\x9F") == R"(\x1F ~\x7F\xC2\x9F)");
}

TEST_CASE("characters and line ends that straddle blocks stay whole") {
  std::string file;
  for (int row = 0; row < 120'000; ++row) file += "€é 😀\r\n\n";
  for (const std::string& bytes : {file, filtered(file, "iconv -f UTF-8 -t UTF-16")}) {
    const Reading reading = read(bytes);
    CHECK(reading.vertices == std::set<std::string>{"€é", "😀"});
    CHECK(reading.edges.size() == 120'000);
  }
  check_refused(read(file + "x\n"), {":240001:"});
}

TEST_CASE("binary data and broken UTF-16 are refused") {
  check_refused(read("\1\0\0\0\2\0\0\0"s), {"binary", "--format raw32"});
  check_refused(read("1 2\n\0\0\0\0"s), {"binary"});
  check_refused(read("\xFF\xFE"
                     "a\0 \0b"s),
                {"UTF-16", "truncated"});
}

TEST_CASE("compressed members may be joined, and may be empty") {
  for (const char* const compressor : compressors) {
    INFO(compressor);
    const std::string empty = filtered("", compressor);
    check_reads(filtered("1 2\n2 ", compressor) + empty + filtered("3\n", compressor), "1>2 2>3");
    check_warns(empty, "", "no edge");
  }
  check_reads(filtered("1 2\n", "gzip | zstd -q"), "1>2");
  check_reads("\x50\x2A\x4D\x18\1\0\0\0x"s + filtered("1 2\n", "zstd -q"), "1>2");
}

TEST_CASE("gzip is held to the length in its trailer, and may have an empty extra field") {
  const std::string member = filtered("1 2\n", "gzip");
  std::string wrong = member;
  ++wrong[wrong.size() - 4];
  for (const std::string& file : {wrong, wrong + member, member + wrong}) {
    check_refused(read(file), {"damaged", "length"});
  }
  std::string extra = member;
  extra[3] = 4;
  check_reads(extra.insert(10, 2, '\0'), "1>2");
}

TEST_CASE("blocks of xz and members of BGZF read alike on any number of threads, whole or not") {
  std::string text;
  for (int row = 0; row < 150'000; ++row) text += concat(row * 7, " ", row, "\n");
  const std::vector<std::string> edges = read(text).edges;
  for (const std::string& file : {as_bgzf(text), filtered(text, "xz -0 -T2 --block-size=100000")}) {
    std::string changed = file;
    changed[file.size() / 4 * 3] ^= 0x10;
    for (const unsigned threads : {1U, 4U}) {
      const Setting setting{std::size_t{48} << 20U, threads};
      CHECK(bool(read(file, {}, "input", setting).edges == edges));
      const char* const other = file[0] == '\x1F' ? "gzip" : "xz -T2 --lzma2=preset=0,dict=24M";
      CHECK(read(file + filtered("1 2\n", other), {}, "input", setting).edges.size() == 150'001);
      check_refused(read(changed, {}, "input", setting), {"damaged"});
      check_refused(read(file.substr(0, file.size() - 99), {}, "input", setting), {"truncated"});
    }
  }
}

TEST_CASE("a bad line is reported before a fault in the block that is read ahead") {
  std::string text;
  for (int row = 0; row < 300'000; ++row) text += row == 150'000 ? "7\n" : "10 20\n";
  const std::string file = filtered(text, "gzip");
  check_refused(read(file.substr(0, file.size() - 9)), {":150001:"});
}

TEST_CASE("Ctrl-Z stays in a name that ends in it") {
  check_reads("a\tb\x1A\nb\x1A\t\x1A\n\x1A\t\"c\n\x1A\"\n\x1A", "a>b\x1A b\x1A>\x1A \x1A>c\n\x1A");
}

TEST_CASE("a compressed file that is cut anywhere is refused") {
  for (const auto& kind :
       {std::pair{"gzip", "e.gz"}, {"bzip2", "e.bz2"}, {"xz -1", "e.xz"}, {"zstd -q", "e.zst"}}) {
    const std::string name = kind.second;
    const std::string member = filtered("1 2\n2 3\n3 4\n", kind.first);
    const std::string file = member + member;
    for (std::size_t length = 0; length < file.size(); ++length) {
      if (length == member.size()) continue;
      INFO(name, " cut at ", length);
      check_refused(read(file.substr(0, length), {}, name), {name, "truncated"});
    }
  }
}

TEST_CASE("a compressed file with a changed byte is refused as damaged, or reads the same") {
  std::string text;
  for (int row = 0; row < 30; ++row) text += std::to_string(row * row) + " 7\n";
  const std::string edges = read(text).text();
  for (const char* const compressor : compressors) {
    const std::string file = filtered(text, compressor);
    for (std::size_t at = 10; at < file.size(); ++at) {
      INFO(std::string(compressor), " changed at ", at);
      std::string changed = file;
      changed[at] ^= 0x10;
      const Reading reading = read(changed);
      if (reading.text() != edges) check_refused(reading, {"fetch the file again"});
    }
    check_refused(read(file + "trailing junk, and more of it\n"), {"fetch the file again"});
  }
}

TEST_CASE("text that only begins like a compressed file or an archive is text") {
  for (const std::string name : {"BZh", "BZh91AY&SY", "PK", "PAR1", "7z", "graph", "<html>"}) {
    check_reads(name + " a\na b\n", name + ">a a>b");
  }
  check_reads("(\xB5/\xFD a\na b\n", "(µ/ý>a a>b");
  check_reads("1 2\n", "1>2", {}, "unpacked.gz");
}

TEST_CASE("a long window is charged as it fills, and names the memory that it needs") {
  check_reads(filtered("1 2\n", "zstd -q --long=30"), "1>2");
  check_reads(filtered("1 2\n", "xz --lzma2=dict=128M,mf=hc3"), "1>2");
  for (const char* const compressor : {"zstd -q --long=25", "xz --lzma2=preset=0,dict=32M"}) {
    const std::string file =
        filtered("", "yes '#"s + std::string(999, '-') + "' | head -n 30000 | " + compressor);
    check_refused(read(file), {"window", "--memory 112M"});
    CHECK(read(file, {}, "input", {.bytes = std::size_t{98} << 20U}).error.empty());
  }
}

TEST_CASE("a few bytes that declare a window of 2 GiB are refused for what they are") {
  check_refused(read("\x28\xB5\x2F\xFD\0\xA8\x7E\0\x65\0\0"s), {"zstd data is damaged"});
}

TEST_CASE("a file of another kind is refused by name") {
  const std::vector<std::pair<std::string, std::string>> files{
      {"\n<!DOCTYPE html>\n<html lang=\"en\">\n", "web page"},
      {"<html><head><title>404</title></head></html>", "web page"},
      {"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n", "Git LFS"},
      {"PK\3\4\x14\0edges.csv"s, "zip"},
      {"PK\3\4\x14\0[Content_Types].xml"s, "xlsx"},
      {"PAR1\x15\4\x15"s, "Parquet"},
      {filtered("1 2\n", "cat > e; tar -cz e"), "tar"},
      {"<?xml version=\"1.0\"?>\n<project xmlns=\"x\">", "XML"},
      {"{\"rows\": []}", "JSON"},
      {"@prefix a: <http://a/> .\n", "Turtle"},
      {"404: Not Found", "web server's error"},
      {"404 page not found\n", "web server's error"},
  };
  for (const auto& file : files) check_refused(read(file.first), {"this is", file.second});
  check_refused(read(files[2].first, as_format("raw32")), {"Git LFS"});
  check_reads("*vertices a\na b\n", "*vertices>a a>b", as_format("edgelist"));
}

TEST_CASE("a file that cannot be read is refused with the reason") {
  const Sandbox box;
  check_refused(read_file(box / "missing"), {"missing", "No such file"});
  check_refused(read_file(box.folder()), {"directory"});
}

}  // namespace
}  // namespace reach::test
