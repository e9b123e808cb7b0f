#include "methods/building/slots_writer.hpp"

namespace reach::labels {

namespace common = format::common;

SlotsWriter::SlotsWriter(const Job& job)
    : job_(job), slots_are_vertices_(slots_are_vertices(job.file.header())) {
  job.workspace.meter.start("writing");
  job.file.write(common::components, job.dag.component_of.read());
  if (!slots_are_vertices_) {
    slots_ = counting<Slot>(job.workspace, job.dag.components);
    return;
  }
  std::uint32_t next = 0;
  auto pairs = transformed(job.workspace, job.dag.component_of.read(), [&](Component component) {
    return Edge<std::uint32_t>{raw(component), next++};
  });
  slots_ = rows_of(job.workspace, std::move(pairs), job.dag.components).items.as<Slot>();
}

void SlotsWriter::write_records(const RecordTable& records) const {
  job_.workspace.meter.start("writing");
  Writer<std::uint32_t> words(job_.workspace);
  for_each([&](Component component) { words.append(records[component]); });
  job_.file.write(common::records, words.finish().read());
}

void SlotsWriter::write_records(std::vector<Stream<std::uint32_t>> words) const {
  job_.workspace.meter.start("writing");
  std::vector<Reader<std::uint32_t>> readers;
  readers.reserve(words.size());
  for (Stream<std::uint32_t>& word : words) {
    if (slots_are_vertices_) word = gather(job_.workspace, job_.dag.component_of, table_of(word));
    readers.push_back(std::move(word).read());
  }
  IndexWriter::Section<std::uint32_t> records(job_.file, common::records);
  for (std::uint32_t slot = 0; slot < job_.dag.components; ++slot) {
    for (auto& reader : readers) records.push(reader.take());
  }
  records.finish();
}

void SlotsWriter::write_intervals(Lists<Interval>& intervals) const {
  job_.workspace.meter.start("writing");
  RowsWriter<Interval> rows(job_.workspace);
  for_each([&](Component component) {
    for (const Interval each : intervals[component]) rows.push(each);
    rows.end_row();
  });
  write_rows(job_.file, common::intervals, rows.finish());
}

void SlotsWriter::write_edges(Direction direction) const {
  job_.workspace.meter.start("writing the condensed graph");
  const char* const name =
      direction == Direction::forward ? common::successors : common::predecessors;
  const RowStreams<Component>& rows = job_.dag.neighbours[direction];
  if (!slots_are_vertices_) return write_rows(job_.file, name, rows);
  write_rows(job_.file, name, relabelled(job_.workspace, rows, slots_, job_.dag.components));
}

}  // namespace reach::labels
