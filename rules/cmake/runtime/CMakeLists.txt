# Internal: the runtime, compiled once for the whole build tree. A project that has not enabled C
# adds this as a subfolder, which can enable it without affecting the project.
if(NOT CMAKE_C_COMPILER_LOADED)
  enable_language(C)
endif()

cmake_path(SET sources NORMALIZE "${CMAKE_CURRENT_LIST_DIR}/../../../c-runtime")
add_library(cester_runtime STATIC EXCLUDE_FROM_ALL "${sources}/cester.c")
set_target_properties(cester_runtime PROPERTIES
  INTERPROCEDURAL_OPTIMIZATION OFF
  ARCHIVE_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/cester-runtime"
  UNITY_BUILD OFF
  EXPORT_COMPILE_COMMANDS OFF
  C_CLANG_TIDY ""
  C_CPPCHECK ""
  C_CPPLINT ""
  C_INCLUDE_WHAT_YOU_USE "")

# The step chooses the flags, as codegen/compile/runtime-flags.ts says.
_cester_step(cmake-compile program step)
_cester_system(system)
get_property(own TARGET cester_runtime PROPERTY C_COMPILER_LAUNCHER)
set_property(TARGET cester_runtime PROPERTY C_COMPILER_LAUNCHER ${step} runtime ${system} ${own} --)
_cester_recompile_with_step(cester_runtime "${program}")

# This is what a helper library links. A shared library must not get a runtime of its own, whose
# failures no case would see, so it leaves our names undefined and finds them in the suite.
add_library(cester_headers INTERFACE)
add_library(cester::runtime ALIAS cester_headers)
target_include_directories(cester_headers INTERFACE "${sources}/include")
set(is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
target_link_libraries(cester_headers INTERFACE "$<${is_program}:cester_runtime>")
if(APPLE)
  target_link_options(cester_headers INTERFACE
                      "$<$<NOT:${is_program}>:LINKER:-undefined,dynamic_lookup>")
endif()
