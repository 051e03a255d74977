# Turns derange.h into the page derange(3), with a link to it for each function.
# ${derange_manual} lists the files.

function(derange_write_manual)
  file(READ include/derange.h header)
  string(REPLACE "\r" "" header "${header}")
  string(REGEX MATCH "What holds for every function:\n \\*\n(.*)\n \\*/\n\n#ifndef" rules "${header}")
  string(REPLACE " * - " ".IP \\(bu 2\n" rules "${CMAKE_MATCH_1}")
  string(REPLACE " *   " "" rules "${rules}")

  # One character for each end of a comment lets a regular expression say "up to the next".
  string(ASCII 2 open)
  string(ASCII 3 close)
  string(REPLACE "/**\n" "${open}" body "${header}")
  string(REPLACE " */\n" "${close}" body "${body}")
  string(REGEX MATCH "${open}.*" body "${body}")
  string(REGEX REPLACE "#ifdef __cplusplus[^#]*#endif[^\n]*\n|#endif[^${open}]*" "" body "${body}")
  string(REGEX REPLACE "([\n${open}]) \\* ?" "\\1" body "${body}")
  string(REGEX REPLACE ",\n +" ", " body "${body}")
  string(REGEX REPLACE "${open}([^${close}]*)${close}([^\n]*)\n+" ".PP\n\\\\fB\\2\\\\fP\n.RS\n\\1.RE\n" body "${body}")
  string(REPLACE "\n\n" "\n.PP\n" body "${body}")
  configure_file(cmake/derange.3.in man/derange.3 @ONLY)
endfunction()

derange_write_manual()
set(derange_manual "${PROJECT_BINARY_DIR}/man/derange.3")
foreach(derange_export IN LISTS derange_exports)
  file(CONFIGURE OUTPUT man/${derange_export}.3 CONTENT ".so man3/derange.3\n")
  list(APPEND derange_manual "${PROJECT_BINARY_DIR}/man/${derange_export}.3")
endforeach()
