#include <doctest/doctest.h>

#include <algorithm>

#include "base/fail.hpp"
#include "base/random.hpp"
#include "input/reading.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

InputOptions with_columns(const std::string& from, const std::string& to) {
  InputOptions options;
  options.columns = {from, to};
  return options;
}

InputOptions with_header(bool header) {
  InputOptions options;
  options.header = header;
  return options;
}

TEST_CASE("every separator is found") {
  for (const std::string separator : {" ", "\t", ",", ";", "|", "   ", ", ", " ; ", " \t "}) {
    check_reads(concat("a", separator, "b\nb", separator, "c\n"), "a>b b>c");
    check_reads(concat("1", separator, "2\n2", separator, "3\n"), "1>2 2>3");
  }
}

TEST_CASE("a separator within names or weights does not mislead") {
  check_reads("New York\tSan Jose\nSan Jose\tLee, A\n", "New York>San Jose San Jose>Lee, A");
  check_reads("New York,Boston\nBoston,San Jose\n", "New York>Boston Boston>San Jose");
  check_reads("Lee, A;Kim, B\nKim, B;Roe, C\n", "Lee, A>Kim, B Kim, B>Roe, C");
  check_reads("f(a,b) g(c,d)\ng(c,d) h(e,f)\n", "f(a,b)>g(c,d) g(c,d)>h(e,f)");
  check_reads("a|x,b|y\nb|y,c|z\n", "a|x>b|y b|y>c|z");
  check_reads("1 2 0,5\n2 3 1,5\n", "1>2 2>3");
  check_reads("1;2;0,5\n2;3;1,5\n", "1>2 2>3");
  check_reads("1 2\t0.5\n2 3\t0.5\n", "1>2 2>3");
  check_reads("a,b,2020-01-01 10:00\nb,c,2020-01-02 10:00\n", "a>b b>c");
  check_reads("a b {'w': 1, 'c': 'x'}\nb c {}\nc d {'w': 2}\n", "a>b b>c c>d");
  CHECK(contains(read("a;b,c\nd;e,f\n").warnings(), "--delimiter"));
}

TEST_CASE("tabs and spaces may be mixed") {
  check_reads("1\t2\n2\t3\n3 4\n", "1>2 2>3 3>4");
  check_reads("a b\nb c\nc\tNew York\n", "a>b b>c c>New York");
  check_reads("1\t\t2\n2\t\t3\n", "1>2 2>3");
}

TEST_CASE("a delimiter can be given") {
  InputOptions options;
  options.delimiter = ':';
  check_reads("a,1:b 2\nb 2:c\n", "a,1>b 2 b 2>c", options);
}

TEST_CASE("quotes work as in CSV") {
  check_reads("\"Lee, A\",b\nb,\"c \"\"d\"\"\"\n", "Lee, A>b b>c \"d\"");
  check_reads("from,to,note\na,b,\"two\n1,2,lines\"\nb,c,\n", "a>b b>c");
  check_reads("\"New York\" b\nb \"#c\"\n", "New York>b b>#c");
  check_reads("a\t\"Weird Al\" Y\na\t5\" disk\n", "a>\"Weird Al\" Y a>5\" disk");
  check_refused(read("a,b\nb,\"c\nc,d\n"), {":2:", "quote"});
}

TEST_CASE("a hash starts a comment only at the start of a line or as a word of its own") {
  CHECK(read("p#1 p#2\n").text() == "p#1>p#2");
  check_reads("# x y\na #b\n  # z\na c # why\n", "a>#b a>c");
  check_reads("1,2 # one, two\n2,3\n", "1>2 2>3");
  check_reads("from,to,w\na,Apt # 5,x\nApt # 5,b,y\n", "a>Apt # 5 Apt # 5>b");
}

TEST_CASE("a percent sign is data where it is not the file's comment mark") {
  check_reads("# links\na b\n%C3%89ire a\n", "a>b %C3%89ire>a");
  check_reads("# links\na b\n% a\n", "a>b %>a");
  check_reads("%C3%89ire a\na b\n", "%C3%89ire>a a>b");
  check_reads("%1 %2\n%2 %3\n", "%1>%2 %2>%3");
  check_reads("% note\n1 2\n% more\n2 3\n", "1>2 2>3");
  CHECK(contains(read("%a b\n1 2\n").warnings(), "comment"));
}

TEST_CASE("a name is its text") {
  check_reads("4294967298 5\n2 6\n", "4294967298>5 2>6");
  check_reads("01 5\n1 6\n", "01>5 1>6");
  check_reads("18446744073709551615 18446744073709551616\n-1 +1\n1.5 1e3\n",
              "18446744073709551615>18446744073709551616 -1>+1 1.5>1e3");
}

TEST_CASE("a name that was probably meant otherwise is kept, with a warning") {
  for (const std::string name : {"2.0", "2.000e+00", "2,000", "NaN", "\\N", " 2", "2\xC2\xA0"}) {
    const Reading reading = read("1\t2\n1\t\"" + name + "\"\n");
    CHECK(reading.text() == "1>2 1>" + name);
    CHECK(contains(reading.warnings(), "in line 2"));
  }
}

TEST_CASE("ids of two kinds get a warning") {
  for (const char* const file :
       {"% bip unweighted\n1 1\n", "Person.id|Post.id\n1|1\n", ":START_ID(A),:END_ID(B)\n1,1\n"}) {
    CHECK(contains(read(file).warnings(), "one vertex"));
  }
}

TEST_CASE("the usual headers are known in any case and order") {
  for (const std::string header :
       {"source,target", "FROM,TO", "Src,Dst", "source_id,target_id", "FromNodeId,ToNodeId",
        "\"Source Node\",\"Target Node\"", "node1,node2", "parent,child", "vertex,rank",
        "Person.id,Person.id", "from_station,to_station", ":START_ID(User),:END_ID(User)"}) {
    check_reads(header + "\na,b\nb,c\n", "a>b b>c");
  }
  check_reads("Target Source\na b\n", "b>a");
  check_reads("id,u,v\n10,1,2\n11,2,3\n", "1>2 2>3");
  check_reads("to,from\n1,2\n", "2>1");
  check_reads("id,label,dst,w,x,src\n1,l,b,2,,a\n", "a>b");
  check_reads("# target source\n1 2\n", "2>1");
  check_warns("source,target\n", "", "no edge");
  check_reads("source,target\na,b\nsource,target\nb,c\n", "a>b b>c");
}

TEST_CASE("words over numbers are a header") {
  check_reads("pkg,needs\n1,2\n", "1>2");
  std::string file = "root top\n";
  for (int row = 0; row < 1000; ++row) file += "1 2\n";
  CHECK(contains(read(file + "2 root\n").warnings(), "--no-header"));
  check_reads("pkg,needs,weight\na,b,0.5\n", "a>b");
}

TEST_CASE("names that resemble header words are vertices") {
  check_reads("node1 node2\nnode2 node3\n", "node1>node2 node2>node3");
  check_reads("src/a.c dst/a.c\ndst/a.c b\n", "src/a.c>dst/a.c dst/a.c>b");
  check_reads("a start\nstart end\n", "a>start start>end");
  CHECK(contains(read("start end\nend x\n").warnings(), "--no-header"));
  check_reads("start end\nend x\n", "start>end end>x", with_header(false));
}

TEST_CASE("a first row that nothing links to the others is an edge, with a warning") {
  const Reading reading = read("pkg,needs\na,b\n");
  CHECK(reading.text() == "pkg>needs a>b");
  CHECK(contains(reading.warnings(), "--header"));
  check_reads("pkg,needs\na,b\nb,pkg\n", "pkg>needs a>b b>pkg");
  check_reads("pkg,needs\na,b\n", "a>b", with_header(true));
  check_reads("pkg,needs\na,b\n", "pkg>needs a>b", with_header(false));
  CHECK(contains(read("5 3\n1 2\n2 3\n4 5\n").warnings(), "--header"));
}

TEST_CASE("what spreadsheets add changes nothing") {
  for (const char* const file : {
           "sep=;\nsource;target\na;b\nb;c",
           "Dependencies\n\nsource,target\na,b\nb,c\n",
           "Links from A to B,\n,\nsource,target\na,b\n,\n\nb,c\n,\n",
           "Report, May 2024, final\nsource,target\na,b\nb,c\n",
           "Links from A to B\nsource target\na b\nb c\n",
           ",source,target\n0,a,b\n1,b,c\n",
           ",pkg,needs\n0,a,b\n1,b,c\n",
           "index,pkg,needs\n0,a,b\n1,b,c\n",
           "\"\",\"pkg\",\"needs\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n",
           " source , target \n a , b \n \"b\" ,c\n",
           "a,b,,,,\nb,c,,,,\n",
           "```csv\nsource,target\na,b\nb,c\n```\n",
           "```\na b\nb c\n```\n",
           "source,target,note\na,b\nb,c,x\n",
       }) {
    check_reads(file, "a>b b>c");
  }
  check_reads(",0,1\n0,5,6\n1,6,7\n", "5>6 6>7");
}

TEST_CASE("columns are chosen by name or by number") {
  check_reads("x,y,z\na,b,c\n", "c>a", with_columns("z", "X"));
  check_reads("q,a,r,b,s\n", "a>b", [] {
    InputOptions options = with_columns("2", "4");
    options.header = false;
    return options;
  }());
  check_reads("1 2 3\n2 4\n", "2>1 4>2", with_columns("2", "1"));
  check_refused(read("x,y\na,b\n", with_columns("x", "w")), {"'w'", "x, y"});
  check_refused(read("a,b\n", with_columns("1", "3")), {"no column 3"});
}

TEST_CASE("a table that does not say where its ends are is refused") {
  check_refused(read("2B,410,AER,2965,KZN\n2B,410,ASF,2966,KZN\n"),
                {"2B,410,AER,2965,KZN", "--columns"});
  check_refused(read("a\tis_a\tb\nb\tis_a\tc\n"), {"--columns"});
  check_refused(read("0,a,b\n1,b,c\n"), {"--columns"});
  check_refused(read("My edges\npkg,needs\na,b\n"), {":1:", "--header"});
  check_reads("a\tb\tis_a\nb\tc\tis_a\n", "a>b b>c");
  check_reads("head,relation,tail\na,r,b\n", "a>b");
}

TEST_CASE("first columns that may not be the ends get a warning") {
  CHECK(contains(read("0.5,1,2\n0.7,2,3\n").warnings(), "--columns 2,3"));
  CHECK(contains(read("2024-01-01 1 2\n2024-01-01 2 3\n").warnings(), "--columns 2,3"));
  CHECK(contains(read("a b c\nb c d\n").warnings(), "--format adjlist"));
  CHECK(contains(read("0,5,6\n1,6,7\n2,7,8\n3,5,9\n4,9,8\n").warnings(), "--columns"));
}

TEST_CASE("numbers that could be successors as well as weights get a warning") {
  for (const char* const file :
       {"1 2 3\n2 3 4\n3 4 1\n", "7,900,41,5000\n9,12,7000,33\n8,4000,2,61\n"}) {
    CHECK(contains(read(file).warnings(), "--format adjlist"));
    CHECK(read(file, with_columns("1", "2")).warnings().empty());
  }
  check_reads("1 2 3\n1 3 4\n", "1>2 1>3");
  check_reads("1 2 1\n2 3 1\n", "1>2 2>3");
  check_reads("1 2 2\n2 3 1\n", "1>2 2>3");
  check_reads("1 2 1700000000\n2 3 1700000009\n", "1>2 2>3");
  check_reads("% asym positive\n1 2 3\n2 3 4\n", "1>2 2>3");
}

TEST_CASE("the description says when columns were ignored on a guess") {
  CHECK(read("1 2 1\n2 3 1\n").report.description ==
        "edge list, separated by blanks, no header, columns 1 and 2, the rest ignored (see "
        "--columns and --format adjlist)");
  CHECK(!contains(read("1 2\n2 3\n").report.description, "ignored"));
  CHECK(!contains(read("1 2 1\n", with_columns("1", "2")).report.description, "ignored"));
}

TEST_CASE("a relation between the ends gets a warning") {
  for (const char* const file :
       {"a => b\nc => d\n", "a,likes,b\nc,likes,d\n", "1\tr\t2\n2\ts\t3\n"}) {
    CHECK(contains(read(file).warnings(), "--columns 1,3"));
  }
  check_reads("a,lib,1.5\nb,lib,2.5\n", "a>lib b>lib");
}

TEST_CASE("punctuation that clings to one column gets a warning") {
  CHECK(contains(read("1: 2\n1: 3\n").warnings(), "--format adjlist"));
  for (const char* const file : {"(1, 2)\n(1, 3)\n", "[a,b]\n[a,c]\n", "a\tb,\na\tc,\n"}) {
    CHECK(contains(read(file).warnings(), "punctuation"));
  }
  check_reads("(a)\t(b)\n(b)\tc\n", "(a)>(b) (b)>c");
}

TEST_CASE("a comment that may be a row gets a warning") {
  CHECK(contains(read("from,to\nb,#a\n#a,b\n").warnings(), "line 3 for a comment"));
  check_reads("1 2\n#2 3\n", "1>2");
}

TEST_CASE("the rule under a header is no edge, nor is the header in another case") {
  check_reads("| from | to |\n|:---|---|\n| a | b |\n", "a>b");
  check_reads("src  dst\n---  ---\n1    2\n", "1>2");
  check_reads(" src | dst\n-----+-----\n 1 | 2\n 2 | 3\n", "1>2 2>3");
  check_reads("source,target\na,b\nSource,Target\nb,c\n", "a>b b>c");
}

TEST_CASE("rows of other lengths are refused, naming the format that has them") {
  check_refused(read("1 2 3\n2 4\n5\n"), {":2:", "--format adjlist"});
  check_refused(read("1 2\n2 3 4\n"), {":2:", "--format adjlist"});
  check_refused(read("2 1\n1\n"), {":2:", "1 field"});
  check_refused(read("source,target\nLee, A,b\n"), {":2:", "3 fields"});
  check_refused(read("New York,Boston\nbad line\nSan Jose,Austin\n"), {":2:"});
}

TEST_CASE("a bad line is refused with its number, or skipped and counted") {
  check_refused(read("a,\nb,c\n"), {":1:", "empty", "--skip-bad-lines"});
  check_refused(read("# x\r\n\r\n1\t2\r\n\t3\r\n"), {":4:", "empty"});
  InputOptions options;
  options.skip_bad_lines = true;
  const Reading reading = read("a,\nb,c\nc\nc,d\nc,d,e\n", options);
  CHECK(reading.text() == "b>c c>d");
  CHECK(reading.report.skipped_lines == 3);
  CHECK(contains(reading.warnings(), "skipped 3"));
}

TEST_CASE("a name may have 64 KiB and no more") {
  const std::string name(65536, 'x');
  CHECK(read(name + " " + name + "\n").vertices.size() == 1);
  check_refused(read("a b\na " + name + "x\n"), {":2:", "64 KiB"});
  check_refused(read(std::string(9 << 20, 'x')), {":1:", "64 KiB"});
  check_refused(read("a " + name + "x\n", as_format("adjlist")), {":1:", "64 KiB"});
  check_refused(read("digraph { " + name + "x }"), {":1:", "64 KiB"});
  check_reads("from,to,note\na,b," + std::string(3 << 20, 'n') + "\nb,c,\n", "a>b b>c");
}

TEST_CASE("where keeps the rows with one of the values in each column") {
  InputOptions options;
  options.where = {{"kind", "is_a"}, {"kind", "part_of"}, {"4", "1"}};
  const char* const file = "x,y,kind,ok\na,b,is_a,1\nb,,has,1\nc,d,part_of,1\nd,e,is_a,0\n";
  check_reads(file, "a>b c>d", options);
  options.where = {{"kind", "isa"}};
  CHECK(contains(read(file, options).warnings(), "no row"));
}

TEST_CASE("edges go the ways that the options and the file say") {
  InputOptions options;
  options.reverse = true;
  check_reads("1 2\n2 a\n", "2>1 a>2", options);
  options.undirected = true;
  check_reads("1 2\n2 2\n", "2>1 1>2 2>2", options);
  check_reads("% sym unweighted\n1 2\n", "1>2 2>1");
  check_reads("% asym positive\n1 2 5 99\n", "1>2");
  check_reads("Source,Target,Type\n1,2,Undirected\n2,3,Directed\n", "1>2 2>1 2>3");
}

TEST_CASE("the counts in KONECT's and SNAP's comments are held to") {
  CHECK(read("% asym unweighted\n% 1 4 4\n1 2\n").vertices.size() == 4);
  check_refused(read("% asym unweighted\n% 2 4 4\n1 2\n"), {"declares 2", "truncated"});
  check_refused(read("# Nodes: 3 Edges: 2\n1 2\n"), {"declares 2", "--skip-bad-lines"});
}

TEST_CASE("a file with no rows is an empty graph, with a warning") {
  for (const char* const file : {"", "\n", "# nothing\n", "\xEF\xBB\xBF", "id,name,parent_id\n",
                                 " a | b\n---+---\n(0 rows)\n", "digraph {}"})
    check_warns(file, "", "no edge");
}

TEST_CASE("the description gives the format, the separator, the header and the columns") {
  CHECK(read("w;Target;Source\n1;a;b\n").report.description ==
        "edge list, separated by semicolons, header, columns 3 ('Source') and 2 ('Target')");
}

TEST_CASE("messages show control characters as text") {
  const std::string error = read("a b\n\x1B[2J\n").error;
  CHECK(contains(error, "\\x1B[2J"));
  CHECK(!contains(error, "\x1B"));
}

TEST_CASE("the fast path gives the rows that were written, in order, on any number of threads") {
  for (const std::string separator : {" ", ","}) {
    Random random(separator.size() + separator[0]);
    const auto number = [&] { return std::to_string(random.next() >> random.below(64)); };
    std::string file;
    std::vector<std::string> edges;
    for (int row = 0; row < 90'000; ++row) {
      const std::uint64_t oddity = row < 400 ? 99 : random.below(3000);
      const std::string from = (oddity == 0 ? "0" : "") + number();
      const std::string to = oddity == 1 ? "root" : number();
      std::string third = "0.5";
      if (oddity == 2) {  // Pieces start within this field, where they look like rows.
        third = "\"";
        for (int i = 0; i < 2000; ++i)
          third.append("\n1").append(separator).append("2").append(separator).append("3");
        third += '"';
      }
      if (oddity == 3) file += "# note\n\n";
      file.append(from).append(separator).append(to).append(separator).append(third) += '\n';
      edges.emplace_back(from).append(">").append(to);
    }
    for (const unsigned threads : {1U, 5U}) {
      CHECK(bool(read(file, {}, "input", {.threads = threads}).edges == edges));
    }
    const auto line = std::count(file.begin(), file.end(), '\n') + 1;
    check_refused(read(file + "7\n"), {":" + std::to_string(line) + ":"});
  }
}

TEST_CASE("rows of names give the same edges, warnings and errors on any number of threads") {
  Random random(7);
  std::string file = "type,target,kind,source,note\n";
  std::vector<std::string> edges;
  std::uint64_t kept = 0;
  const auto next_line = [&] { return std::count(file.begin(), file.end(), '\n') + 1; };
  std::string odd_place;
  constexpr int rows = 80'000;
  for (int row = 0; row < rows; ++row) {
    const std::uint64_t oddity = row < 400 ? 99 : random.below(2000);
    std::string from = concat("pkg ", random.below(1000));
    const std::string to = row == 50'000 ? "NaN" : concat("lib, ", random.below(1000));
    std::string written = from;
    std::string note;
    if (oddity == 0) {
      written = concat('"', from, R"(""")");
      from += '"';
    }
    if (oddity == 1) note = R"("a ""b""")";
    if (oddity == 2) {  // Pieces start within this field, where they look like rows.
      note = "\"";
      for (int i = 0; i < 2000; ++i) note += "\nDirected,x,is_a,y,";
      note += '"';
    }
    if (oddity == 3) file += "# note\n\ntype,target,kind,source,note\n";
    if (row == 50'000) odd_place = concat("'NaN' in line ", next_line(), " ");
    const bool both_ways = random.below(4) == 0;
    const bool wanted = random.below(4) > 0;
    file += concat(both_ways ? "Undirected" : "Directed", ",\"", to, "\",", wanted ? "is_a" : "has",
                   ",", written, ",", note, "\n");
    if (!wanted) continue;
    ++kept;
    edges.push_back(concat(from, ">", to));
    if (both_ways) edges.push_back(concat(to, ">", from));
  }
  InputOptions options;
  options.where = {{"kind", "is_a"}};
  const std::string faulty = concat(file, "Directed,,is_a,a,\n", file);
  for (const unsigned threads : {1U, 5U}) {
    const Setting setting{std::size_t{8} << 20U, threads};
    const Reading reading = read(file, options, "input", setting);
    CHECK(bool(reading.edges == edges));
    CHECK(contains(reading.warnings(), odd_place));
    CHECK(contains(reading.report.description, concat("kept ", kept, " of ", rows, " rows")));
    check_refused(read(faulty, options, "input", setting),
                  {concat(":", next_line(), ":"), "empty"});
  }
}

TEST_CASE("a percent sign within a block of names goes by the comments above it") {
  std::string rows;
  for (int row = 0; row < 20'000; ++row) rows += "alpha beta\n";
  const Reading reading = read(concat(rows, "% one\n", rows, "# x\n", rows, "% two\n", rows));
  REQUIRE(reading.edges.size() == 80'001);
  CHECK(reading.edges[60'000] == "%>two");
}

TEST_CASE("the shortest rows overflow the fast path's pieces and are still all read") {
  std::string file;
  for (int row = 0; row < 400'000; ++row) file += "1 2\n";
  const Reading reading = read(file + "7 root");
  CHECK(reading.edges.size() == 400'001);
  CHECK(reading.edges.back() == "7>root");
}

}  // namespace
}  // namespace reach::test
