"""Each test gets a lab of its own. When one fails, the logs of its processes are shown."""
import os

import pytest

pytest.register_assert_rewrite("kit")

from kit.lab import Lab  # noqa: E402


@pytest.fixture
def lab():
    if os.geteuid() != 0:
        pytest.skip("network namespaces need root")
    with Lab() as made:
        yield made
        print(made.logs())
