install(TARGETS derange_shared derange_static)
install(FILES include/derange.h TYPE INCLUDE)
