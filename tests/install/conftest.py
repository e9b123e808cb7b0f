import shutil

import pytest

from routes import BUILD, SOURCE, sh


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """The build, installed and then moved."""
    folder = tmp_path_factory.mktemp("installed")
    sh(f"cmake --install '{BUILD}' --prefix {folder}/first")
    return (folder / "first").rename(folder / "prefix")


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """A git repository of the product as it is now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("CMakeLists.txt", "pyproject.toml", ".gitignore"):
        shutil.copy(SOURCE / name, folder)
    for name in ("format", "libreach", "tools"):
        shutil.copytree(SOURCE / name, folder / name)
    sh(f"cd {folder}; git init -qb main; git add .; "
       "git -c user.name=test -c user.email=test@example.invalid commit -qm test",
       GIT_CONFIG_GLOBAL="/dev/null")
    return folder
