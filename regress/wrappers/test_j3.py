"""A J3 runs in every module that can take it. The script players hold norsim_tsop56_j3."""

import pytest

from wrappers import BFM, assert_passed, build

# In the order of the bench's numbers, with the warnings that it provokes besides that of VPEN.
DEVICES = {"tsop56_j3_pins": ["read-unpowered"] * 6, "flash": [], "device": [], "clocked": []}
DEVICES |= dict.fromkeys(["easybga64_j3_pins", "easybga64_j3_256_pins"], DEVICES["tsop56_j3_pins"])


@pytest.mark.parametrize("module", DEVICES)
def test_every_pin(simulator, module):
    run = build(simulator, "j3_tb.v", BFM).run(f"+device={list(DEVICES).index(module)}")
    assert_passed(run.check(), "protected-sector", *DEVICES[module])
