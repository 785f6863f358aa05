from experiments.pods.model_size import papers_formulation
from lto.problems.pods.indexed import IndexedInstance
from tests.problems.pods.builders import warehouse


def test_the_papers_model_of_one_pick():
    instance = warehouse({"P": {"a": 1}}, {"O": {"a": 1}}, periods=1)

    size = papers_formulation(IndexedInstance(instance))

    # One x, v, f, g and z, and four arcs.
    assert size.variables == 5 + 4
    # (2) to (4), two nodes, a bin, four intersections, and (9) to (14).
    assert size.constraints == 3 + 2 + 1 + 4 + 6
