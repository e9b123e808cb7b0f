import re
import shutil
from pathlib import Path

import pytest

from routes import BUILD, VERSION, sh


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's dpkg-dev")
def test_the_package_has_everything_and_depends_on_all_that_it_loads():
    sh(f"cpack --config '{BUILD}/CPackConfig.cmake' -B .")
    (package,) = Path().glob(f"reach_{VERSION}_*.deb")
    sh(f"dpkg-deb --raw-extract {package} root")
    for file in ("bin/reach", "include/reach/reach.h", "lib/**/libreach.so.1", "lib/**/reach.pc",
                 "lib/**/reachConfig.cmake", "share/man/man1/reach.1.gz",
                 "include/reach/build.h", "lib/**/libreach-c-builder.so.1",
                 "lib/**/reach-c-builder.pc", "share/bash-completion/completions/reach",
                 "lib/reach/reach_sqlite.so"):
        assert list(Path("root/usr").glob(file)), file
    if (BUILD / "postgres/reach.so").exists():
        for kind, file in (("pkglibdir", "reach.so"), ("sharedir", "extension/reach.control"),
                           ("sharedir", "extension/reach--1.1.sql"),
                           ("sharedir", "extension/reach--1.1--1.2.sql")):
            sh(f"test -f root$('{BUILD}/postgres/pg_config' --{kind})/{file}")
    assert sh("root/usr/bin/reach --version").startswith(f"reach {VERSION} ")
    assert "ldconfig" in sh("cat root/DEBIAN/*")

    depends = {item.split()[0] for item in sh(f"dpkg-deb -f {package} Depends").split(",")}
    dynamic = sh("readelf -d root/usr/bin/reach $(find root -name libreach.so.1)")
    assert "RUNPATH" not in dynamic
    dynamic += sh("readelf -d $(find root -name libreach-c-builder.so.1)")
    assert re.findall(r"runpath: \[(.*)\]", dynamic) == ["$ORIGIN"]
    owners = {sh(f"dpkg-query -S '*-linux-gnu/{library}'").split(":")[0]
              for library in re.findall(r"Shared library: \[(.*)\]", dynamic)
              if library != "libreach.so.1"}
    assert depends == owners | {"libhwy-dev"}
