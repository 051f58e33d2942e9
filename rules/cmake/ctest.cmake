# Internal: read by ctest at each start. Loads the tests that the link step listed for one suite.

# ctest sets no policies, and the old ones would expand @words@ in the user's arguments.
cmake_policy(VERSION 3.21)

# ctest walks every test for each property that it sets, and only its JSON listing shows a test's
# place. So where the system shows ctest's command line, other runs are spared that cost.
function(_cester_wants_places result)
  set(${result} TRUE PARENT_SCOPE)
  if(EXISTS /proc/self/cmdline)
    file(STRINGS /proc/self/cmdline words)
    if(words MATCHES "ctest" AND NOT words MATCHES "--show-only|--preset")
      set(${result} FALSE PARENT_SCOPE)
    endif()
  endif()
endfunction()

# Gives the path of the binary, if a stand-in may take its place, and puts one there if need be.
function(_cester_stand_in result)
  set(${result} "" PARENT_SCOPE)
  if(NOT EXISTS "${folder}/${variant}/stand-in")
    return()
  endif()
  file(READ "${folder}/${variant}/stand-in" binary)
  if(NOT binary STREQUAL "" AND NOT EXISTS "${binary}")
    execute_process(COMMAND /bin/sh "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/stand-in.sh" "${binary}"
                    RESULT_VARIABLE status ERROR_QUIET)
    if(status EQUAL 0)
      file(REMOVE "${folder}/${variant}/built")
    endif()
  endif()
  set(${result} "${binary}" PARENT_SCOPE)
endfunction()

function(_cester_load suite folder multi cester_labels cmake)
  set(variant default)
  set(hint "")
  if(multi)
    string(TOUPPER "${CTEST_CONFIGURATION_TYPE}" variant)
    set(hint " Give ctest the configuration that was built, as in `-C Debug`.")
  endif()

  set(cester_binary "")
  if(EXISTS "${folder}/${variant}/tests.cmake")
    include("${folder}/${variant}/tests.cmake")
    _cester_wants_places(wanted)
    if(wanted)
      include("${folder}/${variant}/places.cmake")
    endif()
  endif()

  if(EXISTS "${cester_binary}" AND EXISTS "${folder}/${variant}/built")
    return()
  endif()
  # This test runs a program, because JUnit reports show a missing program as skipped.
  _cester_stand_in(binary)
  if(EXISTS "${binary}")
    add_test("${suite}.NOT_BUILT" "${binary}" --cester-list)
  else()
    add_test("${suite}.NOT_BUILT" "${cmake}" -E echo
             "error: the suite ${suite} is not built, or its last build failed.${hint}")
  endif()
  # The test fails whatever its program does, since a build that was killed may have left a real binary.
  set_tests_properties("${suite}.NOT_BUILT" PROPERTIES LABELS "${cester_labels}"
                       FAIL_REGULAR_EXPRESSION "^")
endfunction()
