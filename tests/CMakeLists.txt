# The tests that need only a compiler. tests/run runs these and all the others, and tests/cross
# runs these on other platforms.

find_package(Threads REQUIRED)

# Their time goes to the library, and the C++ ones are slow to compile with more than this.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,GNU>:$<$<CONFIG:Release>:-O1>>)

# derange_test(NAME LIBRARY SOURCE...). Every test is given the golden file.
function(derange_test name library)
  add_executable(derange_test_${name} ${ARGN})
  set_target_properties(derange_test_${name} PROPERTIES C_STANDARD 11 CXX_STANDARD 17)
  target_link_libraries(derange_test_${name} PRIVATE derange::${library} Threads::Threads)
  add_test(NAME ${name} COMMAND derange_test_${name} "${CMAKE_CURRENT_SOURCE_DIR}/golden.txt")
endfunction()

if(derange_build_shared)
  derange_test(golden_shared derange c/golden.c)
endif()
if(derange_build_static)
  derange_test(golden_static static c/golden.c)
endif()
if(CMAKE_CXX_COMPILER)
  derange_test(golden_cpp derange cpp/golden.cpp)
  derange_test(ranged_cpp derange cpp/ranged.cpp)
  derange_test(interface_cpp derange cpp/interface.cpp)
  derange_test(habits_cpp derange cpp/habits.cpp)
  derange_test(ranges_cpp cpp cpp/ranges.cpp)
  derange_test(sharing_cpp cpp cpp/sharing.cpp)
  derange_test(buffers_cpp cpp cpp/buffers.cpp)
endif()
if(cxx_std_20 IN_LIST CMAKE_CXX_COMPILE_FEATURES)
  derange_test(habits_cpp20 derange cpp/habits.cpp)
  derange_test(ranges_cpp20 cpp cpp/ranges.cpp)
  set_target_properties(derange_test_habits_cpp20 derange_test_ranges_cpp20 PROPERTIES CXX_STANDARD 20)
endif()
derange_test(mikawa_tanaka derange c/mikawa_tanaka.c)
derange_test(narrow_sources derange c/narrow_sources.c)
derange_test(interrupts derange c/interrupts.c)
if(UNIX)
  derange_test(generators derange c/generators.c)
endif()
if(CMAKE_USE_PTHREADS_INIT)
  derange_test(threads derange c/threads.c)
endif()

if(DERANGE_BUILD_COMMAND AND (CMAKE_CROSSCOMPILING_EMULATOR OR NOT CMAKE_CROSSCOMPILING))
  set(command ${CMAKE_CROSSCOMPILING_EMULATOR} "${PROJECT_BINARY_DIR}/cli/derange${CMAKE_EXECUTABLE_SUFFIX}")
  add_test(NAME command COMMAND "${CMAKE_COMMAND}" "-DCOMMAND=${command}" -P "${CMAKE_CURRENT_SOURCE_DIR}/command.cmake")
endif()

# Descriptors and stacks, which depend on how the program is linked and started.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # derange_program(NAME shared|static SOURCE...). A static one has the C library linked in too.
  function(derange_program name link)
    add_executable(derange_test_${name} ${ARGN})
    set_target_properties(derange_test_${name} PROPERTIES C_STANDARD 11)
    target_link_libraries(derange_test_${name} PRIVATE derange_${link} Threads::Threads)
    if(link STREQUAL static)
      target_link_options(derange_test_${name} PRIVATE -static)
    endif()
  endfunction()

  # Runs a program under each `ulimit -s`, and with a default stack that it has lowered itself.
  function(derange_stack_tests name)
    foreach(limit 128 8192 unlimited)
      add_test(NAME ${name}_${limit}
               COMMAND sh -c "ulimit -s ${limit} || exit 77; exec \"$@\"" sh
                       ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:derange_test_${name}>)
      set_tests_properties(${name}_${limit} PROPERTIES SKIP_RETURN_CODE 77)
    endforeach()
    add_test(NAME ${name}_lowered COMMAND derange_test_${name} lowered)
  endfunction()

  # Some systems have no static C library, and sanitizers cannot use one.
  include(CheckLinkerFlag)
  check_linker_flag(C -static DERANGE_CAN_LINK_STATIC)
  set(links "")
  if(derange_build_shared)
    list(APPEND links shared)
  endif()
  if(derange_build_static AND DERANGE_CAN_LINK_STATIC)
    list(APPEND links static)
  endif()

  foreach(link IN LISTS links)
    derange_program(descriptors_${link} ${link} c/descriptors.c)
    foreach(source getrandom ENOSYS EPERM)
      add_test(NAME descriptors_${link}_${source} COMMAND derange_test_descriptors_${link} ${source})
      set_tests_properties(descriptors_${link}_${source} PROPERTIES SKIP_RETURN_CODE 77)
    endforeach()
    # The middle sizes nearly fill the default stack, without a limit and with the usual one.
    # On aarch64 a program cannot have more than 16 MiB.
    foreach(kb 1 2030 8170 16000)
      derange_program(stacks_${link}_${kb}kb ${link} c/stacks.c c/thread_locals.c)
      target_compile_definitions(derange_test_stacks_${link}_${kb}kb PRIVATE KB=${kb})
      derange_stack_tests(stacks_${link}_${kb}kb)
    endforeach()
  endforeach()

  # The data may belong to another library.
  if(derange_build_shared)
    add_library(derange_thread_locals SHARED c/thread_locals.c)
    target_compile_definitions(derange_thread_locals PRIVATE KB=8170)
    derange_program(stacks_neighbour shared c/stacks.c)
    target_link_libraries(derange_test_stacks_neighbour PRIVATE derange_thread_locals)
    derange_stack_tests(stacks_neighbour)
  endif()
endif()

# What tests/faults loads: the whole static library, with faults/probe.c between it and libc.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND derange_build_static AND NOT CMAKE_CROSSCOMPILING)
  add_library(derange_probe MODULE faults/probe.c)
  set_target_properties(derange_probe PROPERTIES C_STANDARD 11)
  target_link_libraries(derange_probe PRIVATE -Wl,--whole-archive derange::static -Wl,--no-whole-archive)
  foreach(name malloc calloc realloc posix_memalign free pthread_create pthread_join)
    target_link_options(derange_probe PRIVATE LINKER:--wrap=${name})
  endforeach()
endif()

# Without --all, tests/run builds the target derange_quick_tests and runs the tests labelled quick.
# One pattern leaves out both the programs that are slow to build or to run, and their tests.
set(slow "command|golden_static|stacks|thread_locals|probe")
get_directory_property(quick_tests TESTS)
list(FILTER quick_tests EXCLUDE REGEX "${slow}")
set_tests_properties(${quick_tests} PROPERTIES LABELS quick)

get_directory_property(quick BUILDSYSTEM_TARGETS)
list(FILTER quick EXCLUDE REGEX "${slow}")
if(DERANGE_BUILD_EXAMPLES)
  get_directory_property(examples DIRECTORY ../c-examples BUILDSYSTEM_TARGETS)
  list(APPEND quick ${examples})
endif()
add_custom_target(derange_quick_tests)
add_dependencies(derange_quick_tests ${quick})
