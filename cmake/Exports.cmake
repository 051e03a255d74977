# The functions that the header declares, ${derange_exports}, and how each linker is told of them.

file(READ include/derange.h derange_exports)
string(REGEX MATCHALL "\n[a-z][a-z0-9_ ]+[ *]derange_[a-z0-9_]+\\(" derange_exports "${derange_exports}")
list(TRANSFORM derange_exports REPLACE ".*(derange_[a-z0-9_]+)\\($" "\\1")

# Makes a shared library take those functions from an archive, and export nothing else.
function(derange_export_from library)
  if(WIN32)
    list(JOIN derange_exports "\n" names)
    file(CONFIGURE OUTPUT derange.def CONTENT "EXPORTS\n${names}\n")
    target_sources(${library} PRIVATE "${PROJECT_BINARY_DIR}/derange.def")
    if(NOT derange_msvc_abi)
      target_link_options(${library} PRIVATE LINKER:--gc-sections)
    endif()
  elseif(APPLE)
    list(TRANSFORM derange_exports REPLACE "(.+)" "LINKER:-u,_\\1,-exported_symbol,_\\1" OUTPUT_VARIABLE options)
    target_link_options(${library} PRIVATE ${options} LINKER:-dead_strip)
  else()
    # A symbol keeps its version for good. Whatever no earlier release lists is of 2.0.
    set(added ${derange_exports})
    foreach(minor 0 1 2)
      file(STRINGS cmake/exports-1.${minor}.txt released)
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/exports-1.${minor}.txt)
      list(REMOVE_ITEM added ${released})
      string(REGEX REPLACE "([^;]+);?" "    \\1;\n" released_${minor} "${released}")
    endforeach()
    string(REGEX REPLACE "([^;]+);?" "    \\1;\n" added "${added}")
    file(CONFIGURE OUTPUT derange.map @ONLY CONTENT [[
DERANGE_1.0 {
  global:
@released_0@  local: *;
};
DERANGE_1.1 {
@released_1@} DERANGE_1.0;
DERANGE_1.2 {
@released_2@} DERANGE_1.1;
DERANGE_2.0 {
@added@} DERANGE_1.2;
]])
    list(TRANSFORM derange_exports PREPEND "LINKER:--undefined=" OUTPUT_VARIABLE options)
    target_link_options(${library} PRIVATE ${options} "LINKER:--version-script=${PROJECT_BINARY_DIR}/derange.map"
                        LINKER:--gc-sections,--as-needed,-z,noexecstack)
    set_property(TARGET ${library} APPEND PROPERTY LINK_DEPENDS "${PROJECT_BINARY_DIR}/derange.map")
  endif()
endfunction()
