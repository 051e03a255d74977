add_executable(derange_command main.c options.c print.c)
set_target_properties(derange_command PROPERTIES OUTPUT_NAME derange C_STANDARD 99)
target_link_libraries(derange_command PRIVATE derange::derange)
