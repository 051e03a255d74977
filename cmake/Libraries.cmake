# The targets derange::derange and derange::static, made of the Rust archive.

include(cmake/Exports.cmake)

set(derange_build_shared TRUE)
set(derange_build_static TRUE)
if(BUILD_SHARED_LIBS)
  set(derange_build_static FALSE)
elseif(DEFINED BUILD_SHARED_LIBS)
  set(derange_build_shared FALSE)
endif()

# What Rust's standard library and the libc crate link.
if(WIN32)
  set(derange_system_libraries kernel32 ntdll userenv ws2_32 dbghelp)
elseif(APPLE)
  set(derange_system_libraries iconv)
else()
  set(derange_system_libraries pthread ${CMAKE_DL_LIBS} m)
endif()

# derange_library(NAME SHARED|STATIC SOURCE...). With no SOURCE it has an empty one, as CMake needs.
function(derange_library name kind)
  if(NOT ARGN)
    set(ARGN "${PROJECT_BINARY_DIR}/empty.c")
    file(CONFIGURE OUTPUT empty.c CONTENT "typedef int derange_empty;\n")
    set_source_files_properties("${ARGN}" PROPERTIES OBJECT_DEPENDS "${derange_rust_archive}")
  endif()
  add_library(${name} ${kind} ${ARGN})
  add_dependencies(${name} derange_cargo)
  set_target_properties(${name} PROPERTIES OUTPUT_NAME derange LINKER_LANGUAGE C INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_options(${name} PRIVATE ${derange_no_lto})
  target_include_directories(${name} INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  if(kind STREQUAL SHARED)
    target_link_libraries(${name} PRIVATE "${derange_rust_archive}")
  endif()
  target_link_libraries(${name} PRIVATE ${derange_system_libraries})
endfunction()

# derange_member(NAME SYMBOL...) adds NAME.o, in which only those are global. Each member has
# derange_last_error, whose message they share: it is weak where it was not asked for.
function(derange_member name)
  set(object "${PROJECT_BINARY_DIR}/${name}.o")
  derange_hiding_commands(hide "${derange_prelinker}" "${derange_rust_archive}" "${object}"
                          ${ARGN} derange_last_error)
  if(NOT derange_last_error IN_LIST ARGN)
    list(APPEND hide_edit --weaken-symbol=derange_last_error)
  endif()
  add_custom_command(OUTPUT "${object}" COMMAND ${hide_link} COMMAND ${hide_edit}
    DEPENDS "${derange_rust_archive}" "${PROJECT_SOURCE_DIR}/include/derange.h" VERBATIM)
  set(${name} "${object}" PARENT_SCOPE)
endfunction()

if(derange_prelinker)
  # A static link takes whole members, so what needs no big integer has a member of its own.
  set(derange_basics "^derange_(strerror|last_error|version|rng_.*|random|random64|array.*|cyclic|permutation|batch|check|to_.*|from_.*|.*lazy_.*)$")
  set(derange_first ${derange_exports})
  list(FILTER derange_first INCLUDE REGEX "${derange_basics}")
  set(derange_rest ${derange_exports})
  list(REMOVE_ITEM derange_rest ${derange_first})
  derange_member(derange_basic ${derange_first})
  derange_member(derange_other ${derange_rest})
  derange_library(derange_static STATIC "${derange_basic}" "${derange_other}")
else()
  if(derange_build_static)
    message(STATUS "derange: these tools cannot hide symbols, so the static library keeps all of Rust's. "
                   "It works, but may clash with another Rust library in the same program.")
  endif()
  derange_library(derange_static STATIC)
  add_custom_command(TARGET derange_static POST_BUILD
    COMMAND "${CMAKE_COMMAND}" -E copy "${derange_rust_archive}" "$<TARGET_FILE:derange_static>" VERBATIM)
endif()
add_library(derange::static ALIAS derange_static)
set_target_properties(derange_static PROPERTIES EXPORT_NAME static)

if(derange_build_shared)
  derange_library(derange_shared SHARED)
  derange_export_from(derange_shared)
  target_link_options(derange_shared PRIVATE ${derange_no_lto})
  # The C ABI only grows, so the soname does not follow the release.
  set_target_properties(derange_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
  if(derange_msvc_abi)
    # The DLL's import library is derange.lib.
    set_target_properties(derange_static PROPERTIES OUTPUT_NAME derange_static)
  endif()
  set(derange_installed derange_shared)
else()
  add_library(derange_default INTERFACE)
  target_link_libraries(derange_default INTERFACE derange_static)
  set(derange_installed derange_default)
endif()
add_library(derange::derange ALIAS ${derange_installed})
set_target_properties(${derange_installed} PROPERTIES EXPORT_NAME derange)

if(derange_build_static)
  list(APPEND derange_installed derange_static)
else()
  # A project that includes this one may still link it by name.
  set_target_properties(derange_static PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
