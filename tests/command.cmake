# Checks what the command takes from its platform: files, standard streams, arguments and entropy.
# It needs only CMake, so it runs wherever the command does; tests/python has the full tests.
# COMMAND is the program, after its emulator if it has one.
cmake_minimum_required(VERSION 3.21)

set(folder "${CMAKE_CURRENT_BINARY_DIR}/command")
file(REMOVE_RECURSE "${folder}")
file(COPY "${CMAKE_CURRENT_LIST_DIR}/../docs/samples/" DESTINATION "${folder}" NO_SOURCE_PERMISSIONS)

# run(STATUS ARGUMENT...) leaves the output in the file out, and the messages in ${errors}.
function(run expected)
  execute_process(COMMAND ${COMMAND} ${ARGN} WORKING_DIRECTORY "${folder}" RESULT_VARIABLE status
                  INPUT_FILE "${folder}/names.txt" OUTPUT_FILE "${folder}/out" ERROR_VARIABLE errors)
  if(NOT status STREQUAL expected)
    message(FATAL_ERROR "derange ${ARGN}: the status is ${status}, not ${expected}\n${errors}")
  endif()
  set(errors "${errors}" PARENT_SCOPE)
endfunction()

# Compares bytes, since reading text would hide a carriage return.
function(holds name expected)
  file(READ "${folder}/${name}" found HEX)
  string(HEX "${expected}" wanted)
  if(NOT found STREQUAL wanted)
    file(READ "${folder}/${name}" found)
    message(FATAL_ERROR "${name} holds\n${found}and not\n${expected}")
  endif()
endfunction()

# The seeded outputs are those of docs/command.md.
run(0 --seed 1 --notation cycles 10)
holds(out "(1 6 2 3 10 5)(4 7 8 9)\n")

run(0 assign family.csv --apart household --exclude exclude --avoid last-year.csv --seed 1)
holds(out "from,to\nAlder,Fir\nBirch,Cedar\nCedar,Larch\nElm,Alder\nFir,Elm\nLarch,Birch\n")

run(0 assign --shape pairs --seed 1 -o pairs.csv)
holds(pairs.csv "from,to\nAlder,Cedar\nBirch,Alder\nCedar,Birch\nElm,Fir\nFir,Elm\n")

set(lines "Elm\nCedar\nFir\nBirch\nAlder\n")
run(0 lines --seed 1)
holds(out "${lines}")

# A file is replaced by its own lines, but a roster is never replaced by its draw.
file(COPY_FILE "${folder}/names.txt" "${folder}/forêt.txt")
run(0 lines --seed 1 forêt.txt -o forêt.txt)
holds(forêt.txt "${lines}")
run(2 assign forêt.txt -o ./forêt.txt)
holds(forêt.txt "${lines}")

run(1 lines absent.txt)
if(NOT errors MATCHES "absent.txt")
  message(FATAL_ERROR "the missing file is not named: ${errors}")
endif()

run(0 100)
file(READ "${folder}/out" first)
run(0 100)
file(READ "${folder}/out" second)
if(first STREQUAL second)
  message(FATAL_ERROR "two draws without a seed are the same: ${first}")
endif()
