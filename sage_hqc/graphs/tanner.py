"""Tanner graphs and protographs as Sage graphs, in the paper's two-row layout."""

from typing import Any

import numpy as np

from ..binary.incidence import Array, Incidence


def two_rows(height: int, length: int, group: int = 1) -> tuple[Array, Array]:
    """Return the abscissas of the variable and check nodes. Copies of a node stand together."""

    def spread(count: int) -> Array:
        nodes = np.arange(count)
        within = (nodes % group - (group - 1) / 2) / group * 0.7
        return (nodes // group + 0.5 + within) * group / max(count, 1)

    return spread(length), spread(height)


def bipartite_graph(shape: tuple[int, int], rows: Array, columns: Array, group: int = 1) -> Any:
    """Return the graph with an edge per (row, column). Columns are 0..N-1; row i is N + i."""
    from sage.graphs.bipartite_graph import BipartiteGraph
    from sage.graphs.graph import Graph

    height, length = shape
    edges = list(zip(columns.tolist(), (rows + length).tolist()))
    # Adding edges to a BipartiteGraph would take quadratic time.
    plain = Graph(length + height, multiedges=len(set(edges)) < len(edges))
    plain.add_edges(edges)
    sides = (range(length), range(length, length + height))
    graph = BipartiteGraph(plain, sides, check=False)
    below, above = two_rows(height, length, group)
    places = [(x, 0.0) for x in below.tolist()] + [(x, 0.4) for x in above.tolist()]
    graph.set_pos(dict(enumerate(places)))
    return graph


def graph_isomorphism(ours: Incidence, theirs: Incidence) -> Array | None:
    """Return the column permutation of an isomorphism between two Tanner graphs, or None."""
    from sage.graphs.graph import Graph

    def marked(ones: Incidence) -> Any:
        # A loop tells a check from a column.
        graph = Graph(ones.length + ones.height, loops=True)
        graph.add_edges(zip(ones.columns.tolist(), (ones.rows() + ones.length).tolist()))
        graph.add_edges((check, check) for check in range(ones.length, ones.length + ones.height))
        return graph

    found, images = marked(ours).is_isomorphic(marked(theirs), certificate=True)
    return np.array([images[column] for column in range(ours.length)], np.int64) if found else None
