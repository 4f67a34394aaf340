import random
from math import comb

import pytest
import reference
from reference import net
from sage.graphs.graph import Graph
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_hqc import (
    CheckMatrixCode,
    HierarchicalQuasiCyclicCode,
    KautzSingletonCode,
    parameter_table,
)


def graph_of(H):
    return Graph([(j, H.ncols() + i) for i, j in H.nonzero_positions()])


def cycles(graph, length):
    def closings(path):
        if len(path) == length:
            return graph.has_edge(path[-1], path[0])
        return sum(closings([*path, v]) for v in graph[path[-1]] if v > path[0] and v not in path)

    return sum(closings([start]) for start in graph) // 2


def random_code(seed):
    chance = random.Random(seed)
    if seed % 3 == 0:
        return KautzSingletonCode(reference.random_source(chance, (2, 3), 9))
    if seed % 3 == 1:
        return CheckMatrixCode(
            reference.random_checks(chance, 9, 12, chance.choice([0.12, 0.2, 0.3]))
        )
    degrees = chance.choice([(5,), (2, 3), (13,)])
    return HierarchicalQuasiCyclicCode(
        reference.random_polynomials(chance, (2, 3), degrees, chance.randint(1, 2)), degrees
    )


@pytest.mark.parametrize("seed", range(45))
def test_girth_and_cycles_agree_with_the_graph(seed):
    B = random_code(seed)
    graph = graph_of(B.parity_check_matrix())
    assert B.tanner_graph().edges(sort=True) == graph.edges(sort=True)
    assert B.girth() == graph.girth()
    for length in (3, 4, 6, 8) if graph.size() > 50 else (2, 4, 6, 8, 10):
        assert B.cycle_count(length) == (cycles(graph, length) if length > 2 else 0)


@pytest.mark.parametrize(("q", "n"), [(3, 2), (4, 5), (7, 4), (9, 6), (37, 3)])
def test_theorems_for_mds_sources_agree_with_the_search(q, n):
    B = net(q, n)
    bare = CheckMatrixCode(
        B.parity_check_matrix().matrix_from_columns(random.Random(0).sample(range(q**2), q**2))
    )
    assert B.girth() == bare.girth()
    assert B.cycle_count(6) == bare.cycle_count(6) == comb(n, 3) * q**2 * (q - 1)


def test_a_long_cycle():
    x = PolynomialRing(GF(2), "x").gen()
    assert HierarchicalQuasiCyclicCode([[1 + x]], 50000).girth() == 100000


def test_the_protograph_has_multiple_edges():
    x = PolynomialRing(GF(2), "x").gen()
    graph = HierarchicalQuasiCyclicCode([[1 + x**2, x, 0], [1, x**3, x**2]], 4).protograph()
    assert graph.adjacency_matrix(vertices=list(range(5)))[3:, :3] == matrix([[2, 1, 0], [1, 1, 1]])


def test_the_picture_of_h_shows_h_and_its_levels(tmp_path):
    B = net(4, 3)
    picture = B.plot()
    assert (picture[0].xy_data_array == reference.array(B.parity_check_matrix())).all()
    widths = {}
    for line in picture[1:]:
        if line.xdata[0] == line.xdata[1]:
            widths[line.xdata[0] + 0.5] = line.options()["thickness"]
    assert widths[1] < widths[2] < widths[4] == widths[8]
    pictures = [
        picture,
        B.plot("protograph"),
        B.plot("tanner"),
        net(32, 3).plot(),
        parameter_table([5, 7]).plot(),
    ]
    for number, each in enumerate(pictures):
        each.save(str(tmp_path / f"{number}.png"))
        assert (tmp_path / f"{number}.png").read_bytes().startswith(b"\x89PNG")
