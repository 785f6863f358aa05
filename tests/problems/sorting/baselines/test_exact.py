import pytest

import lto
from tests.problems.sorting.builders import generated, solve


@pytest.mark.parametrize("method", ["exact", "dec-exact"])
def test_a_large_wave_is_refused(method):
    with pytest.raises(lto.InputError, match=f"method={method} is for small waves"):
        solve(generated("abc-300"), method)
