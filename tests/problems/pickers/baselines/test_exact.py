import pytest

import lto
from tests.problems.pickers.builders import solve


def test_a_model_that_is_too_large_is_refused():
    instance = lto.generate("isg4x10", problem="pickers")
    with pytest.raises(lto.InputError, match="method=exact is for up to"):
        solve(instance, "exact")
