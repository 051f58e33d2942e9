# The runtime, compiled once for the whole build tree. It has a folder of its own so that it can
# enable C and drop flags without touching the project's.
if(NOT CMAKE_C_COMPILER_LOADED)
  enable_language(C)
endif()

# Every suite links this one copy, so it must not need the instrumentation of the first one.
# MemorySanitizer is the exception: it works only if all code has it.
set(instrumentation "--coverage|-fprofile-[^ ;>]*|-ftest-coverage|-fcoverage-mapping")
string(APPEND instrumentation "|-fsanitize=(address|undefined|leak|thread)[a-z,-]*")
string(REGEX REPLACE "${instrumentation}" "" CMAKE_C_FLAGS "${CMAKE_C_FLAGS}")
foreach(config IN LISTS CMAKE_CONFIGURATION_TYPES CMAKE_BUILD_TYPE)
  string(TOUPPER "${config}" config)
  string(REGEX REPLACE "${instrumentation}" "" CMAKE_C_FLAGS_${config} "${CMAKE_C_FLAGS_${config}}")
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_${config} OFF)
endforeach()
get_directory_property(options COMPILE_OPTIONS)
string(REGEX REPLACE "${instrumentation}" "" options "${options}")
set_directory_properties(PROPERTIES COMPILE_OPTIONS "${options}" COMPILE_DEFINITIONS "")

cmake_path(SET sources NORMALIZE "${CMAKE_CURRENT_LIST_DIR}/../../../c-runtime")
add_library(cester_runtime STATIC "${sources}/cester.c")
add_library(cester::runtime ALIAS cester_runtime)
target_include_directories(cester_runtime BEFORE PUBLIC "${sources}/include")
# The project's warnings are for its own code.
target_compile_options(cester_runtime PRIVATE -O2 -w $<$<C_COMPILER_ID:GNU,Clang>:-fno-lto>)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Otherwise each forked case would look up the C library's functions again.
  target_compile_options(cester_runtime PRIVATE $<$<C_COMPILER_ID:GNU,Clang>:-fno-plt>)
elseif(CMAKE_SYSTEM_NAME MATCHES "^Generic")
  # Flash is scarcer than time, and --gc-sections can then drop the assertions that are not used.
  target_compile_options(cester_runtime PRIVATE -Os -ffunction-sections -fdata-sections)
endif()
set_target_properties(cester_runtime PROPERTIES
  INTERPROCEDURAL_OPTIMIZATION OFF
  UNITY_BUILD OFF
  EXPORT_COMPILE_COMMANDS OFF
  C_CLANG_TIDY ""
  C_CPPCHECK ""
  C_CPPLINT ""
  C_INCLUDE_WHAT_YOU_USE "")
