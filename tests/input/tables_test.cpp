// Tables as people keep them: with marks in names, lists in cells, roots, and columns that qualify
// a row.
#include <doctest/doctest.h>

#include <algorithm>

#include "base/fail.hpp"
#include "input/reading.hpp"
#include "input/table/columns.hpp"
#include "support/sandbox.hpp"

namespace reach::test {
namespace {

/// `table` with each of the usual separators in place of its commas.
std::vector<std::string> with_each_separator(const std::string& table) {
  std::vector<std::string> tables;
  for (const char separator : {',', '\t', ';', '|'}) {
    std::ranges::replace(tables.emplace_back(table), ',', separator);
  }
  return tables;
}

InputOptions no_comments() { return with(&InputOptions::comments, false); }
InputOptions no_quotes() { return with(&InputOptions::quotes, false); }

TEST_CASE("a comment that cuts a name short gets a warning") {
  InputOptions options = with(&InputOptions::header, true);
  for (const auto& file : with_each_separator("who,home\nbob,Flat # 9\neve,Flat # 12\n")) {
    options.comments = true;
    check_warns(file, "bob>Flat eve>Flat", "--no-comments", options);
    options.comments = false;
    check_reads(file, "bob>Flat # 9 eve>Flat # 12", options);
  }
  check_reads("1,2 # why\n2,3\n", "1>2 2>3");
  check_reads("source,target,note\na,b,Flat # 9\n", "a>b");
}

TEST_CASE("a comment that has the shape of a row gets a warning") {
  const std::vector<std::array<std::string, 3>> cases{
      {"ticket,source,target\n#1,a,b\n2,b,c\n", "b>c", "a>b b>c"},
      {"source,target\n#news,#sport\nx,y\n", "x>y", "#news>#sport x>y"},
      {"source,target\n% growth,bob\nx,y\n", "x>y", "% growth>bob x>y"},
      {"source,target\nx,y\n# of items,bob\n", "x>y", "x>y # of items>bob"},
      {"#news,x\nx,y\ny,x\n", "x>y y>x", "#news>x x>y y>x"},
      {"# of items,x\nx,y\ny,x\n", "x>y y>x", "# of items>x x>y y>x"}};
  for (const auto& [table, without, whole] : cases) {
    for (const auto& file : with_each_separator(table)) {
      check_warns(file, without, "--no-comments");
      check_reads(file, whole, no_comments());
    }
  }
  check_warns("source target\n#news #sport\nx y\n", "x>y", "--no-comments");
  check_warns("source,target\n#1,#2\n3,4\n", "3>4", "--no-comments");
  check_warns("source,target,note\nx,y\n#news, #sport\n", "x>y", "--no-comments");
}

TEST_CASE("an ordinary comment gets none") {
  for (const char* const file :
       {"# by us, in May\na,b\n# first this, then that\nb,a\n", "# pkg\tneeds\na\tb\nb\ta\n",
        "#child,parent\na,b\nb,a\n", "# note\na b\n## more\nb a\n",
        "#v2,draft\nsource,target\na,b\nb,a\n", "#,source,target\n1,a,b\n2,b,a\n"}) {
    check_reads(file, "a>b b>a");
  }
}

TEST_CASE("quotes that swallow rows get a warning") {
  for (const auto& file :
       with_each_separator("source,target,note\na,b,\"5 inch\nb,c,x\nc,d,said 7\"\nd,e,y\n")) {
    check_warns(file, "a>b d>e", "--no-quotes");
    check_reads(file, "a>b b>c c>d d>e", no_quotes());
  }
  check_warns("source,target,note\n1,2,\"5 inch\n2,3,7\"\n", "1>2", "lines 2 to 3");
  check_reads("source,target,note\na,b,\"Dear all,\nred, green, blue\"\n", "a>b");
  check_reads("source,target\n\"a\nb\",c\n", "a\nb>c");
  check_refused(read("source,target,note\na,b,\"5 inch\nb,c,x\n"), {"--no-quotes"});
  check_refused(read("source\ttarget\tnote\na\tb\t\"5 inch\nb\tc\t7\" disk\n"), {"--no-quotes"});
}

TEST_CASE("a span of time is not taken for the ends") {
  for (const std::string header :
       {"parent,child,from,to", "source_id,target_id,start,end", "employee,manager,from,to"}) {
    for (const char* const row : {"\nfirm,shop,2020-01-01,2021-01-01\n", "\nfirm,shop,5,9\n"}) {
      check_refused(read(header + row), {"--columns"});
      check_reads(header + row, "firm>shop", with(&InputOptions::columns, {{"1", "2"}}));
    }
  }
  check_reads("parent,child,valid_from,valid_to\nfirm,shop,2020,2021\n", "firm>shop");
  check_warns("person,firm,from,to\nann,acme,2019,2021\n", "2019>2021", "--columns");
  check_warns("from,to,parent,child\n1.2.2020,1.3.2020,a,b\n", "1.2.2020>1.3.2020", "--columns");
  check_warns("firm,from,to\na,1577836800,1609459200\n", "1577836800>1609459200", "--columns");
  check_reads("from_name,to_name,from,to\na,b,1,2\n", "1>2");
  check_reads("source,target,from,to\na,b,2020,2021\n", "a>b",
              with(&InputOptions::columns, {{"1", "2"}}));
}

TEST_CASE("a cell may list several vertices") {
  for (const std::string mark : {", ", "|", ";", " ", "\n"}) {
    const std::string file =
        "child,parent\ncafe,\"shop" + mark + "place\"\nshop,firm\nplace,thing\n";
    check_warns(file, "cafe>shop" + mark + "place shop>firm place>thing", "--split");
    check_reads(file, "cafe>shop cafe>place shop>firm place>thing",
                with(&InputOptions::split, mark[0]));
  }
  const InputOptions split = with(&InputOptions::split, '|');
  check_reads("a|b,c|d|\nc,e\n", "a>c a>d b>c b>d c>e", split);
  CHECK(read("source,target\na,|\n", split).vertices == std::set<std::string>{"a"});
  check_warns("id,parent_id\n3,1|2\n2,1\n", "3>1|2 2>1", "--split '|'");
  check_reads("source,target\n\"Lee, A\",Lee\n\"0,1\",\"0,2\"\n", "Lee, A>Lee 0,1>0,2");
  check_refused(read("a b\n", with(&InputOptions::split, '1')), {"cannot separate"});
}

TEST_CASE("in a table of items, edges lead from each to the one that it refers to") {
  for (const std::string header :
       {"id,name,parent_id", "emp_id,name,manager_id", "EmployeeID,LastName,ReportsTo",
        "tax_id,rank,parent_tax_id", "code,title,parent_code", "ID,Name,PARENTID",
        "task,owner,depends_on"}) {
    for (const auto& file : with_each_separator(header + "\n1,root,\n2,web,1\n"))
      check_reads(file, "2>1");
  }
  CHECK(read("id,name,parent_id\n1,root,\n").vertices == std::set<std::string>{"1"});
  check_reads("emp_id,dept_id,manager_id\n1,1,\n2,1,1\n3,2,1\n", "2>1 3>1");
  check_reads("id,name,parent\n1,root,\n2,web,root\n", "web>root");
  check_reads("name,type,id,x,y,parent_id\nweb,a,2,0,0,1\napp,b,3,0,0,1\n", "2>1 3>1");
  check_reads("id,task_id,depends_on_id\n7,2,1\n8,3,2\n", "2>1 3>2");
  check_reads("parent_id,id\n1,2\n", "1>2");
  check_reads("who,age,reports_to\nann,50,\nbob,30,ann\n", "bob>ann");
  CHECK(read("hand arm part_of\n").text() == "hand>arm");
  CHECK(read("app,lib,depends_on\nlib,libc,links\n").text() == "app>lib lib>libc");
  check_reads("edge_id,parent_id,child_id\n9,1,2\n", "1>2");
  check_warns("user_id,friend_id,manager_id\n1,2,9\n1,3,9\n2,3,8\n", "1>2 1>3 2>3",
              "--columns 1,3");
}

TEST_CASE("a reference to no item does not displace the first two columns") {
  check_warns("user_id,friend_id,manager_id\n1,2,9\n2,3,9\n3,4,8\n", "1>2 2>3 3>4",
              "--columns 1,3");
  check_warns("user_id,role_id,manager_id\n1,20,9\n1,21,9\n2,20,8\n", "1>20 1>21 2>20",
              "--columns 1,3");
  check_warns("page_id,link_id,parent_id\n1,2,\n2,3,\n1,3,\n", "1>2 2>3 1>3", "--columns 1,3");
  check_warns("module-core,parent\nmodule-web,module-util\n",
              "module-core>parent module-web>module-util", "--header");
}

TEST_CASE("an item's attributes are not taken for the ends in silence") {
  check_refused(read("id,name,parent_id,valid_from,valid_to\n1,a,,2020-01-01,9999-12-31\n"
                     "2,b,1,2020-02-01,9999-12-31\n"),
                {"dates", "--columns"});
  check_warns("firm,shop,from,to\na,b,2020-01-01,9999-12-31\n", "2020-01-01>9999-12-31",
              "--columns");
  check_warns("span_id,parent_id,start_ns,end_ns\n1,,5,9\n2,1,6,7\n", "5>9 6>7", "--columns 1,2");
  check_warns("id,parent_id,left,right\n1,,1,4\n2,1,2,3\n", "1>4 2>3", "--columns 1,2");
}

TEST_CASE("a parent that is null and no item marks a root") {
  for (const std::string mark : {"", "NULL", "\\N"}) {
    for (const std::string& file : {"employee,reports_to\nann," + mark + "\nbo,ann\n",
                                    "child,parent\nann," + mark + "\nbo,ann\n"}) {
      check_reads(file, "bo>ann");
      CHECK(read(file).vertices.size() == 2);
    }
    check_reads("parent,child\n" + mark + ",ann\nann,bo\n", "ann>bo");
    check_reads("unit,within\nhq," + mark + "\nlab,hq\n", "lab>hq",
                with(&InputOptions::header, true));
  }
  check_warns("id,parent_id\nzero,NULL\nNULL,value\n", "NULL>value zero>NULL", "is an item");
  check_refused(read("id,parent_id\n,1\n"), {":2:", "empty"});
}

TEST_CASE("other marks for a missing end can be given") {
  const char* const file = "employee,reports_to\nann,NA\nbo,ann\n";
  check_warns("id,parent_id\n1,null\n", "1>null", "--null null");
  check_warns(file, "ann>NA bo>ann", "--null NA");
  check_reads(file, "bo>ann", with(&InputOptions::null, {"NA"}));
  check_reads("id,parent_id\n1,0\n2,1\n", "2>1", with(&InputOptions::null, {"0"}));
  const char* const edges = "source,target\na,\n-,b\n-,\nb,c\n";
  check_refused(read(edges), {"--null ''"});
  check_reads(edges, "b>c", with(&InputOptions::null, {"", "-"}));
  CHECK(read(edges, with(&InputOptions::null, {"", "-"})).vertices.size() == 3);
}

TEST_CASE("headers that name a reference or a pair are known") {
  for (const std::string header :
       {"task,depends_on", "upstream,downstream", "employee,manager", "package,dependency",
        "folder,parent", "ancestor,descendant", "concept_id_1,concept_id_2"}) {
    check_reads(header + "\na,b\nb,c\n", "a>b b>c");
  }
  check_reads("task,depends_on\ntask1,task2\ntask,depends_on\n", "task1>task2");
  check_warns("ann,manager\nbo,clerk\n", "ann>manager bo>clerk", "--header");
  check_reads("ann,manager\nbo,manager\n", "ann>manager bo>manager");
  check_refused(read("a depends_on b\nb part_of c\n"), {"--columns"});
}

TEST_CASE("retired rows and mixed relations get a warning that names the filter") {
  const char* const snomed =
      "id\tactive\tsourceId\tdestinationId\ttypeId\n1\t1\t10\t20\t7\n2\t0\t20\t30\t8\n";
  check_warns(snomed, "10>20 20>30", "--where active=1");
  check_reads(snomed, "10>20", with(&InputOptions::where, {{"active", "1"}}));
  check_warns("source,target,is_obsolete\na,b,true\n", "a>b", "--where is_obsolete=false");
  const char* const omop =
      "concept_id_1,concept_id_2,relationship_id,valid_start_date\n1,2,Is "
      "a,19700101\n2,1,Subsumes,19700101\n";
  check_warns(omop, "1>2 2>1", "--where 'relationship_id=Is a'");
  check_reads(omop, "1>2", with(&InputOptions::where, {{"relationship_id", "Is a"}}));
  check_reads("source,target,active,relation\n1,2,1,r\n2,3,1,r\n", "1>2 2>3");
}

TEST_CASE("words that only resemble a header neither swap nor choose columns in silence") {
  check_warns("to_json,from_json\na,b\n", "b>a", "--no-header");
  check_reads("to_json,from_json\na,b\n", "to_json>from_json a>b",
              with(&InputOptions::header, false));
  check_reads("to_json,from_json\na,b\n", "b>a", with(&InputOptions::header, true));
  check_warns("main,from_json,to_json\na,b,c\n", "b>c", "--no-header");
  check_reads("to_station,from_station\n1,2\n", "2>1");
  check_reads("to_station,from_station,minutes\na,b,5\n", "b>a");
}

TEST_CASE("a reference that is read from right to left gets a warning") {
  const char* const file = "parent_id,name,id\n,root,1\n1,web,2\n";
  check_warns(file, "2>1", "--columns 3,1 or --columns 1,3");
  check_reads(file, "1>2", with(&InputOptions::columns, {{"1", "3"}}));
}

TEST_CASE("no filter is advised for a table that has several versions of a row") {
  const char* const file =
      "id,time,active,sourceId,destinationId\n7,20020131,1,3,2\n7,20080131,0,3,2\n8,20080131,1,3,"
      "1\n";
  check_warns(file, "3>2 3>2 3>1", "latest row");
  CHECK(!contains(read(file).warnings(), "--where"));
  check_warns(file, "3>2 3>1", "latest row", with(&InputOptions::where, {{"active", "1"}}));
}

TEST_CASE("a refusal advises only columns that give the right edges") {
  for (const char* const file : {"a pp b c d\nb pp e\ne pp a\n", "b\tpp\te\na\tpd\tb\tc\nd\n"}) {
    check_refused(read(file), {"SIF"});
    CHECK(!contains(read(file).error, "--"));
  }
  check_refused(read("0 a b 4\n1 a c 6\n2 b a 0\n3 b d 1\nx y a b 3\n5 a e 2\n"),
                {"--columns 2,3"});
  check_refused(read("a is_a b\nb is_a c\n"), {"--columns 1,3"});
  check_refused(read("0,a,b\n1,b,c\n"), {"--columns 2,3"});
}

TEST_CASE("a typed table has its columns chosen as a file has") {
  const auto ends = [](const input::Cells& names, const InputOptions& options = {}) {
    const auto [columns, warnings] = input::choose_table_columns("t", names, {}, options);
    return concat(names[columns.from], ">", names[columns.to], warnings.empty() ? "" : "!");
  };
  CHECK(ends({"w", "to_json", "from_json"}) == "from_json>to_json");
  CHECK(ends({"parent_id", "name", "id"}) == "id>parent_id!");
  CHECK(ends({"a", "k", "b"}, with(&InputOptions::where, {{"k", "x"}})) == "a>b");
  CHECK(ends({"k", "a", "b"}, with(&InputOptions::relation, "k")) == "a>b");
  CHECK_THROWS_AS(ends({"a", "b", "c"}), Error);
}

TEST_CASE("tables are read as SQL shells print them") {
  for (const char* const file :
       {" pkg | needs \n-----+-------\n a   | b c\n b c | d\n(2 rows)\n\n",
        "+-----+-------+\n| pkg | needs |\n+-----+-------+\n| a   | b c   |\n| b c | d     |\n"
        "+-----+-------+\n2 rows in set (0.00 sec)\n",
        "+-----+-----+\n| a   | b c |\n| b c | d   |\n+-----+-----+\n",
        " id  | name | parent_id \n-----+------+-----------\n a   | x    | b c\n b c | y    | d\n "
        "d   | z    | \n(3 rows)\n",
        "source|target\na|b c\nb c|d\n(2 rows)\n", "source\ttarget\na\tb c\nb c\td\n(2 rows)\n"}) {
    check_reads(file, "a>b c b c>d");
  }
  check_reads("+---+---+---+\n| x | y | z |\n+---+---+---+\n| a | b | c |\n", "b>c",
              with(&InputOptions::columns, {{"2", "3"}}));
  check_reads("+---+---+\n| 1 | 2 |\n+---+---+\n", "1>2");
  check_reads("source\ttarget\na\tb\n--\t+\n", "a>b -->+");
}

TEST_CASE("an arrow separates names that may hold blanks") {
  check_reads("a -> b\nb -> New York\nNew York->list<int>\nlist<int> -> \"x -> y\"\n",
              "a>b b>New York New York>list<int> list<int>>x -> y");
  check_reads("1->2\n2->3\n", "1>2 2>3");
  check_reads("a\t->\tb\nb\t->\tc d\n", "a>b b>c d");
  check_reads("Lee, A -> Kim, B\nKim, B -> Roe, C\n", "Lee, A>Kim, B Kim, B>Roe, C");
  check_reads("a -> b\nb -> c\n", "a>b b>c", with(&InputOptions::columns, {{"1", "3"}}));
  check_reads("p->x q\nq p->x\n", "p->x>q q>p->x");
  check_reads("f -> g\tb\nb\tf -> g\n", "f -> g>b b>f -> g");
  check_warns("a -> b;\na -> c;\n", "a>b; a>c;", "punctuation");
  check_refused(read("a -> b -> c\n"), {":1:", "3 fields"});
  check_warns("1 -> 2 0.5\n2 -> 3 0.7\n", "1>2 0.5 2>3 0.7", "--columns 1,3");
}

TEST_CASE("what a warning is about may lie far down, on any number of threads") {
  struct Case {
    std::string row;
    std::string advice;
  };
  for (const std::string prefix : {"", "v"}) {
    const auto rows = [&](int first) {
      std::string text;
      for (int i = first; i < first + 70'000; ++i)
        text += concat(prefix, i, ",", prefix, i + 1, ",1,r,x\n");
      return text;
    };
    const std::string above = "source,target,active,relation,note\n" + rows(0);
    const std::string below = rows(70'000);
    const std::string ends = concat(prefix, "1,", prefix, "2");
    std::vector<Case> cases{{ends + ",0,r,x", "line 70002 is read as an edge"},
                            {ends + ",1,rs,x", "--where relation=r"},
                            {concat(ends, ",1,r,\"5\n", ends, ",1,r,7\""), "lines 70002 to 70003"},
                            {concat("a,", prefix, "9000|", prefix, "139000,1,r,x"), "--split"}};
    if (!prefix.empty()) cases.push_back({"#a,b,1,r,x", "line 70002 for a comment"});
    for (const Case& test : cases) {
      const Reading reading =
          read(concat(above, test.row, "\n", below), {}, "input", {.threads = 4});
      INFO(test.row, ": ", reading.warnings(), reading.error);
      CHECK(reading.report.warnings.size() == 1);
      CHECK(contains(reading.warnings(), test.advice));
    }
  }
  std::string items = "id,parent_id\n";
  for (int i = 0; i < 100'000; ++i)
    items += concat("v", i, ",", i % 999 == 0 ? "NULL" : i % 777 == 0 ? "" : "v0", "\n");
  const Reading reading = read(items + "w,v1 # 9\n", {}, "input", {.threads = 4});
  CHECK(reading.vertices.size() == 100'001);
  CHECK(contains(reading.warnings(), "line 100002"));
}

}  // namespace
}  // namespace reach::test
