import pytest

import lto
from tests.problems.totes.builders import solve


def test_a_large_instance_is_refused():
    with pytest.raises(lto.InputError, match="up to 40 totes"):
        solve(lto.generate("III-2", problem="totes"), "exact")
