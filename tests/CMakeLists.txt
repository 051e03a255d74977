# The tests that need only a C and a C++ compiler. tests/run runs these and all the others.

enable_language(CXX)
find_package(Threads REQUIRED)

# derange_test(NAME LIBRARY SOURCE...). Every test is given the golden file.
function(derange_test name library)
  add_executable(derange_test_${name} ${ARGN})
  set_target_properties(derange_test_${name} PROPERTIES C_STANDARD 11 CXX_STANDARD 17)
  target_link_libraries(derange_test_${name} PRIVATE derange::${library} Threads::Threads)
  add_test(NAME ${name} COMMAND derange_test_${name} "${CMAKE_CURRENT_SOURCE_DIR}/golden.txt")
endfunction()

derange_test(golden_shared derange c/golden.c)
derange_test(golden_static static c/golden.c)
derange_test(golden_cpp derange cpp/golden.cpp)
derange_test(interface_cpp derange cpp/interface.cpp)
derange_test(mikawa_tanaka derange c/mikawa_tanaka.c)
if(UNIX)
  derange_test(generators derange c/generators.c)
  derange_test(threads derange c/threads.c)
endif()

# What tests/faults loads: the whole static library, with faults/probe.c between it and libc.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_library(derange_probe MODULE faults/probe.c)
  set_target_properties(derange_probe PROPERTIES C_STANDARD 11)
  target_link_libraries(derange_probe PRIVATE -Wl,--whole-archive derange::static -Wl,--no-whole-archive)
  foreach(name malloc calloc realloc posix_memalign free pthread_create pthread_join)
    target_link_options(derange_probe PRIVATE LINKER:--wrap=${name})
  endforeach()
endif()
