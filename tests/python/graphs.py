"""Seeded graphs, and networkx as the plain search."""

import networkx as nx
import numpy as np


def seeded_graph(seed, vertices=60, name=lambda vertex: vertex):
    edges = np.random.default_rng(seed).integers(vertices // 2, 2 * vertices)
    graph = nx.gnm_random_graph(vertices, int(edges), seed=seed, directed=True)
    return nx.relabel_nodes(graph, name)


def all_pairs(graph):
    """Sources, targets and true answers."""
    reached = {vertex: nx.descendants(graph, vertex) | {vertex} for vertex in graph}
    rows = [(a, b, b in reached[a]) for a in graph for b in graph]
    return tuple(map(list, zip(*rows)))


def check(index, graph):
    sources, targets, truth = all_pairs(graph)
    assert len(index) == len(graph)
    assert index.reaches(sources, targets).tolist() == truth
