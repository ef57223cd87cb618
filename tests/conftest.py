from pathlib import Path

import pytest


def pytest_addoption(parser):
    parser.addoption(
        "--shared",
        default=None,
        help="folder with the IPC tasks (ipc/) and sample proofs (proofs/)",
    )


@pytest.fixture(scope="session")
def shared(request):
    folder = request.config.getoption("--shared")
    if not folder or not Path(folder, "ipc").is_dir():
        pytest.skip("needs the reference data: pass --shared=FOLDER")
    return Path(folder).resolve()
