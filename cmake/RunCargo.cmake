# Included at build time by BuildLibrary.cmake and BuildCommand.cmake. Adds to the packager's flags
# those that keep the paths of this build out of what it makes.

include("${CMAKE_CURRENT_LIST_DIR}/AskCargo.cmake")

if(FLAGS AND NOT DEFINED ENV{RUSTFLAGS})
  set(ENV{RUSTFLAGS} "${FLAGS}")
endif()
if(MACOS)
  set(ENV{MACOSX_DEPLOYMENT_TARGET} "${MACOS}")
endif()
derange_ask_cargo("${CARGO}" "${SOURCE}" "${BINARY}" "${TRIPLE}")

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
string(ASCII 31 separator)
list(JOIN remaps "${separator}" flags)
if(NOT cargo_flags STREQUAL "")
  string(APPEND flags "${separator}${cargo_flags}")
endif()
set(ENV{CARGO_ENCODED_RUSTFLAGS} "${flags}")

# Make's job server does not reach through CMake, and cargo warns if it is still advertised.
unset(ENV{MAKEFLAGS})
unset(ENV{MFLAGS})
if(TRIPLE)
  set(target --target "${TRIPLE}")
endif()

# derange_compile(OUT LICENSES ARGUMENT...) runs `cargo rustc`, copies what it made to the file OUT,
# and gathers the licences of what it compiled in the folder LICENSES.
function(derange_compile out licenses)
  execute_process(
    COMMAND "${CARGO}" rustc --locked --release --target-dir "${BINARY}/cargo" ${target}
            --message-format json-render-diagnostics ${ARGN}
    WORKING_DIRECTORY "${SOURCE}" OUTPUT_VARIABLE report
    COMMAND_ERROR_IS_FATAL ANY)

  # The last artifact is the one that was asked for. Its folder depends on cargo's configuration.
  string(FIND "${report}" "{\"reason\":\"compiler-artifact\"" start REVERSE)
  string(SUBSTRING "${report}" ${start} -1 artifact)
  string(REGEX MATCH "^[^\n]*" artifact "${artifact}")
  string(JSON artifact GET "${artifact}" filenames 0)
  file(COPY_FILE "${artifact}" "${out}" ONLY_IF_DIFFERENT)

  file(REMOVE_RECURSE "${licenses}")
  string(REGEX MATCHALL "\"manifest_path\":\"[^\"]*\"" manifests "${report}")
  foreach(manifest IN LISTS manifests)
    string(JSON manifest GET "{${manifest}}" manifest_path)
    file(TO_CMAKE_PATH "${manifest}" manifest)
    file(STRINGS "${manifest}" name REGEX "^name = " LIMIT_COUNT 1)
    string(REGEX REPLACE "name = \"(.*)\"" "\\1" name "${name}")
    if(NOT name MATCHES "^derange-")
      cmake_path(GET manifest PARENT_PATH crate)
      file(GLOB notices "${crate}/LICEN[CS]E*" "${crate}/licen[cs]e*" "${crate}/COPY*")
      if(NOT notices)
        # A crate that packs no text of its licence still names it in its manifest.
        set(notices "${crate}/Cargo.toml")
      endif()
      file(COPY ${notices} DESTINATION "${licenses}/${name}" NO_SOURCE_PERMISSIONS)
    endif()
  endforeach()
  file(WRITE "${licenses}/rust/NOTICE"
    "This software contains parts of the Rust standard library, copyright the Rust Project\n"
    "Contributors, under the MIT licence or the Apache License 2.0. The Rust toolchain lists\n"
    "every holder in share/doc/rust/COPYRIGHT-library.html.\n")
endfunction()
