# `cpack`, in the build folder, makes one Debian package of all that `cmake --install` installs.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The reach project")
set(CPACK_PACKAGE_DESCRIPTION
    "Writes one file from a graph's edges, within a memory budget. Any number of
processes then map that file and ask whether a path leads from one vertex to
another. This package has the command, the libraries for C and C++, and the
extensions for SQLite and PostgreSQL.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
                                                GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

# dpkg-shlibdeps finds what the command and the shared libraries load. Named here is what a client
# of the static libraries links: any client Highway, and one that builds the rest.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libhwy-dev)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libboost-iostreams-dev, libexpat1-dev, liblzma-dev, libzstd-dev")
set(CPACK_DEBIAN_PACKAGE_ENHANCES postgresql-${REACH_POSTGRES_MAJOR})
include(CPack)
