# For REACH_STANDALONE: sets `codecs` to Debian's static archives of what reach::builder links. The
# command and the modules then load nothing but the C and C++ runtimes.
#
# Debian compiles the archives for executables, so their code expects every variable to lie in its
# own file. Boost's names variables of the C++ library, which is therefore linked in too. bzip2's
# names the C library's three streams, and is given copies of them.
foreach(name boost_iostreams z bz2 zstd lzma expat)
  find_library(REACH_ARCHIVE_${name} lib${name}.a REQUIRED)
endforeach()

set(bzip2 ${CMAKE_CURRENT_BINARY_DIR}/libbz2.a)
execute_process(
  COMMAND ${CMAKE_OBJCOPY} --preserve-dates --redefine-sym stdin=reach_stdin
          --redefine-sym stdout=reach_stdout --redefine-sym stderr=reach_stderr
          ${REACH_ARCHIVE_bz2} ${bzip2} COMMAND_ERROR_IS_FATAL ANY)
file(CONFIGURE OUTPUT streams.cpp CONTENT [[
#include <cstdio>
std::FILE *reach_stdin = stdin, *reach_stdout = stdout, *reach_stderr = stderr;
]])
add_library(reach_streams STATIC ${CMAKE_CURRENT_BINARY_DIR}/streams.cpp)

set(codecs ${REACH_ARCHIVE_boost_iostreams} ${REACH_ARCHIVE_z} ${bzip2} reach_streams
           ${REACH_ARCHIVE_zstd} ${REACH_ARCHIVE_lzma} ${REACH_ARCHIVE_expat} -static-libstdc++)
