# Defines derange::derange, the shared library, and derange::static.
include("${CMAKE_CURRENT_LIST_DIR}/derange-targets.cmake")
