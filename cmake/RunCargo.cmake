# Run at build time by Cargo.cmake. Adds to the packager's flags those that keep the paths of
# this build out of the library.
cmake_minimum_required(VERSION 3.21)

string(ASCII 31 separator)
if(DEFINED ENV{CARGO_ENCODED_RUSTFLAGS})
  string(REPLACE "${separator}" ";" flags "$ENV{CARGO_ENCODED_RUSTFLAGS}")
else()
  if(DEFINED ENV{RUSTFLAGS})
    set(FLAGS "$ENV{RUSTFLAGS}")
  endif()
  string(REGEX MATCHALL "[^ \t]+" flags "${FLAGS}")
endif()

if(DEFINED ENV{CARGO_HOME})
  set(cargo_home "$ENV{CARGO_HOME}")
elseif(CMAKE_HOST_WIN32)
  set(cargo_home "$ENV{USERPROFILE}/.cargo")
else()
  set(cargo_home "$ENV{HOME}/.cargo")
endif()

# The last match wins, so the most specific come last, and the packager's after ours.
file(REAL_PATH "${SOURCE}" real_source)
set(remaps "${real_source}=." "${SOURCE}=." "${BINARY}=build" "${cargo_home}=cargo")
list(TRANSFORM remaps PREPEND "--remap-path-prefix=")
list(PREPEND flags ${remaps})
list(JOIN flags "${separator}" flags)
set(ENV{CARGO_ENCODED_RUSTFLAGS} "${flags}")

# Make's job server does not reach through CMake, and cargo warns if it is still advertised.
unset(ENV{MAKEFLAGS})
unset(ENV{MFLAGS})
if(TRIPLE)
  set(target --target "${TRIPLE}")
endif()
execute_process(
  COMMAND "${CARGO}" rustc --locked --release --package derange-ffi --lib --crate-type staticlib
          --features private-runtime --target-dir "${BINARY}/cargo" ${target}
  WORKING_DIRECTORY "${SOURCE}"
  COMMAND_ERROR_IS_FATAL ANY)
