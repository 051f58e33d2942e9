#[[
cester_test(<suite> SOURCES <file>... [<keyword> <value>...]...)

Adds the executable target <suite>, and a CTest test <suite>.<file>.<case> for each case that the
compiler builds. Commands such as target_link_libraries work on the target afterwards.

  SOURCES <file>...             Test files, helpers and code under test, in C or C++.
  EXPOSE <file>...              More sources, whose static names a test file may use.
  LIBRARIES <item>...           What the suite links against.
  TIMEOUT <seconds>             The limit for each case, or 0 for none. The default is 60.
  SHARDS <count>                Adds the tests <suite>.shard_<i> instead of one for each case.
  ISOLATE                       Declares that no case needs what an earlier one left behind.
  ARGS <word>...                Further words on the command line of each test.
  ENVIRONMENT <name>=<value>... Variables for each test.
  DATA <path>...                Files and folders to show in the current binary folder.
  WORKING_DIRECTORY <folder>    Where tests run. The default is the current binary folder.
  LABELS <label>...             For `ctest -L`.
  DEFINES, INCLUDE_DIRECTORIES, COMPILE_OPTIONS, LINK_OPTIONS <item>...
                                As the target_* commands take them, privately.

ARGS, ENVIRONMENT and WORKING_DIRECTORY take generator expressions.
#]]

if(CMAKE_VERSION VERSION_LESS 3.21)
  message(FATAL_ERROR "cester_test needs CMake 3.21 or later, and this is ${CMAKE_VERSION}.")
endif()
# A build tree has one runtime. So where a sub-project has a copy of its own, the first copy serves both.
if(COMMAND cester_test)
  return()
endif()

# A function keeps the policies that were set where it was defined. This one comes before we set
# ours, so that the target gets those of the project. It reads the variables of cester_test.
function(_cester_add_executable)
  cmake_policy(PUSH)
  foreach(policy IN LISTS new_policies)
    cmake_policy(SET ${policy} NEW)
  endforeach()
  add_executable(${suite} ${arg_SOURCES} ${arg_EXPOSE})
  # A call of target_link_libraries on the suite would tie the caller to its plain or keyword form.
  add_library(${suite}.cester_libraries INTERFACE IMPORTED)
  target_link_libraries(${suite}.cester_libraries INTERFACE ${arg_LIBRARIES})
  get_property(libraries TARGET ${suite}.cester_libraries PROPERTY INTERFACE_LINK_LIBRARIES)
  set_property(TARGET ${suite} APPEND PROPERTY LINK_LIBRARIES "${libraries}")
  cmake_policy(POP)
endfunction()

cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

include("${CMAKE_CURRENT_LIST_DIR}/checks.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/data.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/libraries.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/settings.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/steps.cmake")

# Ninja starts targets in the order of their declaration, with subfolders last. So the runtime is
# declared here if it can be, and then the link does not have to wait for it.
function(_cester_add_runtime)
  set(runtime "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/runtime")
  if(CMAKE_C_COMPILER_LOADED)
    include("${runtime}/CMakeLists.txt")
  else()
    add_subdirectory("${runtime}" "${CMAKE_BINARY_DIR}/cester-runtime" EXCLUDE_FROM_ALL)
  endif()
endfunction()

function(cester_test suite)
  # A test checks these lists against codegen/options/table.ts.
  set(flags ISOLATE)
  set(singles TIMEOUT SHARDS WORKING_DIRECTORY)
  set(lists SOURCES EXPOSE LIBRARIES ARGS ENVIRONMENT DATA LABELS DEFINES INCLUDE_DIRECTORIES
            COMPILE_OPTIONS LINK_OPTIONS)
  set(lists_for_steps EXPOSE ARGS ENVIRONMENT LABELS)
  cmake_parse_arguments(PARSE_ARGV 1 arg "${flags}" "${singles}" "${lists}")
  _cester_check_arguments()
  _cester_check_toolchain()
  _cester_find_node()

  # These words are taken one by one, since a list would mangle `;`, `[` and empty words.
  set(settings "")
  set(keyword "")
  math(EXPR last "${ARGC} - 1")
  foreach(index RANGE 1 ${last})
    set(word "${ARGV${index}}")
    if(word IN_LIST flags OR word IN_LIST singles OR word IN_LIST lists)
      set(keyword "${word}")
      if(keyword IN_LIST flags)
        _cester_setting("${keyword}" ON)
      endif()
    elseif(keyword IN_LIST singles OR keyword IN_LIST lists_for_steps)
      _cester_setting("${keyword}" "${word}")
    endif()
  endforeach()

  if(NOT TARGET cester_runtime)
    _cester_add_runtime()
  endif()

  # The caller may have newer policies than the place that included this file. CMake's own modules
  # read them in this way.
  set(new_policies "")
  foreach(number RANGE 10000 19999)
    string(REGEX REPLACE "^1(....)" "CMP\\1" policy ${number})
    if(NOT POLICY ${policy})
      break()
    endif()
    cmake_policy(GET ${policy} state PARENT_SCOPE)
    if(state STREQUAL "NEW")
      list(APPEND new_policies ${policy})
    endif()
  endforeach()
  list(REMOVE_ITEM arg_LIBRARIES PRIVATE PUBLIC)
  _cester_add_executable()
  target_compile_definitions(${suite} PRIVATE ${arg_DEFINES})
  target_include_directories(${suite} PRIVATE ${arg_INCLUDE_DIRECTORIES})
  target_compile_options(${suite} PRIVATE ${arg_COMPILE_OPTIONS})
  target_link_options(${suite} PRIVATE ${arg_LINK_OPTIONS})
  _cester_add_data(${suite} ${arg_DATA})

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${suite}.ctest")
  set_property(TARGET ${suite} PROPERTY _CESTER_FOLDER "${folder}")
  set_property(TARGET ${suite} PROPERTY _CESTER_COMPILE_INPUTS "${arg_EXPOSE}")
  _cester_write_settings()
  _cester_write_loader()

  # The steps are attached last, so that nothing the project sets on the target can displace them.
  cmake_language(EVAL CODE "
    cmake_language(DEFER DIRECTORY \"\${CMAKE_SOURCE_DIR}\" CALL _cester_attach_steps ${suite})")
endfunction()

cmake_policy(POP)
