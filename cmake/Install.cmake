# The install rules. Every installed file finds the others by a relative path, so the tree can move.

include(CMakePackageConfigHelpers)

install(TARGETS ${derange_installed} EXPORT derange INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES include/derange.h include/derange.hpp TYPE INCLUDE)
install(DIRECTORY include/derange TYPE INCLUDE FILES_MATCHING PATTERN "*.hpp")
install(FILES LICENSE-APACHE LICENSE-MIT TYPE DOC)
install(DIRECTORY "${PROJECT_BINARY_DIR}/licenses" TYPE DOC)

set(derange_package "${CMAKE_INSTALL_LIBDIR}/cmake/derange")
install(EXPORT derange NAMESPACE derange:: FILE derange-targets.cmake DESTINATION "${derange_package}")
# Every release serves the C and C++ programs of all earlier ones.
write_basic_package_version_file(derange-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/derange-config.cmake cmake/derange-cpp.cmake
              "${PROJECT_BINARY_DIR}/derange-config-version.cmake"
        DESTINATION "${derange_package}")

# derange_path(OUT FROM TO) is the way from one absolute directory to another.
function(derange_path out from to)
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY "${from}")
  string(REGEX REPLACE "(.)/$" "\\1" to "${to}")
  set(${out} "${to}" PARENT_SCOPE)
endfunction()

derange_path(derange_pc_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
derange_path(derange_pc_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
string(REPLACE " " "\\ " derange_pc_include "${derange_pc_include}")
list(JOIN derange_system_libraries " -l" derange_pc_private)
if(NOT derange_build_shared)
  # Every link is then a static one, whether or not pkg-config is told so.
  set(derange_pc_public " -l${derange_pc_private}")
endif()
configure_file(cmake/derange.pc.in derange.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/derange.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

include(cmake/Manual.cmake)
install(FILES ${derange_manual} DESTINATION "${CMAKE_INSTALL_MANDIR}/man3")
