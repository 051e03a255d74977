# The targets derange::derange (shared) and derange::static.
#
# A raw Rust archive defines thousands of symbols, libm's among them. So it is first linked into
# one relocatable object in which only the exports are global, and both libraries are made of that.

file(READ include/derange.h derange_exports)
string(REGEX MATCHALL "\n[a-z][a-z0-9_ ]+[ *]derange_[a-z0-9_]+\\(" derange_exports "${derange_exports}")
list(TRANSFORM derange_exports REPLACE ".*(derange_[a-z0-9_]+)\\($" "\\1")

set(derange_object "${PROJECT_BINARY_DIR}/derange${CMAKE_C_OUTPUT_EXTENSION}")
list(TRANSFORM derange_exports PREPEND "--undefined=" OUTPUT_VARIABLE derange_roots)
add_custom_command(OUTPUT "${derange_object}"
  COMMAND "${CMAKE_LINKER}" -r --gc-sections ${derange_roots} -o "${derange_object}" "${derange_rust_archive}"
  COMMAND "${CMAKE_OBJCOPY}" --wildcard --keep-global-symbol=derange_* --strip-debug
          --remove-section=.llvmbc --remove-section=.llvmcmd "${derange_object}"
  DEPENDS derange_cargo "${derange_rust_archive}"
  VERBATIM)
add_custom_target(derange_objects DEPENDS "${derange_object}")

add_library(derange_shared SHARED "${derange_object}")
add_library(derange_static STATIC "${derange_object}")
add_library(derange::derange ALIAS derange_shared)
add_library(derange::static ALIAS derange_static)
set_target_properties(derange_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
foreach(library derange_shared derange_static)
  add_dependencies(${library} derange_objects)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME derange LINKER_LANGUAGE C)
  target_include_directories(${library} INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
  target_link_libraries(${library} PRIVATE pthread dl m)
endforeach()
