import os
import subprocess

import pytest


@pytest.fixture(scope="session")
def desktop():
    """The environment for a virtual display with a window manager."""
    options = "-displayfd 1 -screen 0 2600x1600x24 -nolisten tcp -noreset"
    with subprocess.Popen(["Xvfb", *options.split()], stdout=subprocess.PIPE, text=True) as server:
        try:
            environment = {**os.environ, "DISPLAY": f":{server.stdout.readline().strip()}"}
            with subprocess.Popen(["openbox"], env=environment) as manager:
                yield environment
                manager.terminate()
        finally:
            server.terminate()
