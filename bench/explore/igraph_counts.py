#!/usr/bin/python3
"""Counts descendants and ancestors by igraph's search from each vertex, and times that.

    igraph_counts.py EDGES COUNTS SECONDS

Takes the vertices in a random order until SECONDS are used up, and checks each against COUNTS,
which is the output of `reach export INDEX counts --no-header`. Loading is not timed.
"""
import random
import sys
import time

import igraph

CHUNK = 2000


def main(edges: str, counts: str, seconds: str) -> None:
    with open(counts) as lines:
        rows = [line.split() for line in lines]
    with open(edges) as lines:
        graph = igraph.Graph.TupleList((line.split()[:2] for line in lines), directed=True)
    graph.simplify()
    numbers = {name: number for number, name in enumerate(graph.vs["name"])}
    random.Random(1).shuffle(rows)

    spent, done, wrong = 0.0, 0, abs(len(rows) - len(numbers))
    while done < len(rows) and (done == 0 or spent < float(seconds)):
        some = rows[done:done + CHUNK]
        vertices = [numbers[row[0]] for row in some]
        for column, mode in ((1, "out"), (2, "in")):
            start = time.process_time()
            sizes = graph.neighborhood_size(vertices, order=len(numbers), mode=mode, mindist=1)
            spent += time.process_time() - start
            wrong += sum(size != int(row[column]) for size, row in zip(sizes, some))
        done += len(some)
    print(f"seconds={spent} vertices={done} of={len(rows)} wrong={wrong}")


if __name__ == "__main__":
    main(*sys.argv[1:])
