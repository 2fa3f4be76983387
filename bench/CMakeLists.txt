# Each NAME.c is the program bench_NAME, which is built only when it is asked for.
file(GLOB programs CONFIGURE_DEPENDS *.c)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${program})
  target_compile_options(bench_${name} PRIVATE ${qrm_warnings})
  target_link_libraries(bench_${name} PRIVATE qrm_core)
endforeach()
