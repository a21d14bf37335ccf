"""In CI a skipped test is a failure."""
import os

import pytest

# A sanitizer's report must not pass for one of the programs' own exit statuses.
os.environ.setdefault("ASAN_OPTIONS", "exitcode=99")
os.environ.setdefault("UBSAN_OPTIONS", "exitcode=99:print_stacktrace=1")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("CI allows no skipped test.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
