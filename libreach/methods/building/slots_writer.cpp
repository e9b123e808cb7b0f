#include "methods/building/slots_writer.hpp"

namespace reach::labels {

namespace layout = format::common;

SlotsWriter::SlotsWriter(const Job& job) : job_(job) {
  job.file.write(layout::components, job.dag.component_of.read());
  if (!slots_are_vertices(job.file.header())) return;
  components_ = load(job.workspace, job.dag.component_of);
  slots_ = Buffer<Slot>(job.workspace.budget, components_.size());
  for (std::uint32_t i = 0; i < components_.size(); ++i) slots_[raw(components_[i])] = Slot{i};
}

void SlotsWriter::write_records(const RecordTable& records) const {
  job_.workspace.meter.start("writing");
  Writer<std::uint32_t> words(job_.workspace);
  for_each([&](Component component) { words.append(records[component]); });
  job_.file.write(layout::records, words.finish().read());
}

void SlotsWriter::write_intervals(Lists<Interval>& intervals) const {
  job_.workspace.meter.start("writing");
  RowsWriter<Interval> rows(job_.workspace);
  for_each([&](Component component) {
    for (const Interval each : intervals[component]) rows.push(each);
    rows.end_row();
  });
  write_rows(job_.file, layout::intervals, rows.finish());
}

void SlotsWriter::write_edges(Direction way) const {
  job_.workspace.meter.start("writing the condensed graph");
  Writer<Edge<Slot>> edges(job_.workspace);
  {
    auto degrees = job_.dag.neighbours[way].lengths.read();
    auto neighbours = job_.dag.neighbours[way].items.read();
    for (std::uint32_t i = 0; i < job_.dag.components; ++i) {
      for (std::uint32_t left = degrees.take(); left > 0; --left) {
        edges.push({slot(Component{i}), slot(neighbours.take())});
      }
    }
  }
  write_rows(job_.file, way == Direction::forward ? layout::successors : layout::predecessors,
             rows_of(job_.workspace, edges.finish(), job_.dag.components));
}

}  // namespace reach::labels
