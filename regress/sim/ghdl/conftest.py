"""The fixtures that choose GHDL's back end."""

import pytest

from harness.players import GHDL


@pytest.fixture(params=GHDL)
def backend(request):
    return request.param
