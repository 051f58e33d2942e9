# Internal: the files in <suite>.ctest/ that are written at configure time, for the build steps
# (see codegen/cmake/settings.ts) and for ctest. These read the variables of cester_test.

# Control characters separate the fields, so the text between them needs no quoting.
function(_cester_setting key value)
  string(ASCII 31 unit)
  string(ASCII 30 record)
  set(settings "${settings}${key}${unit}${value}${record}" PARENT_SCOPE)
endfunction()

# Each configuration of a multi-config generator has a binary, and so a folder, of its own.
function(_cester_variant result)
  get_property(multi GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(multi)
    set(${result} "$<UPPER_CASE:$<CONFIG>>" PARENT_SCOPE)
  else()
    set(${result} "default" PARENT_SCOPE)
  endif()
endfunction()

function(_cester_write_settings)
  _cester_setting(SUITE "${suite}")
  _cester_setting(BINARY "$<TARGET_FILE:${suite}>")
  foreach(variable SOURCE_DIR CURRENT_SOURCE_DIR CURRENT_BINARY_DIR SYSTEM_NAME CROSSCOMPILING
                   HOST_UNIX)
    if(CMAKE_${variable})
      _cester_setting(${variable} "${CMAKE_${variable}}")
    endif()
  endforeach()

  # add_test(NAME) would apply these two, but a script that ctest includes cannot use that form.
  set(prefixes "")
  if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.29)
    list(APPEND prefixes TEST_LAUNCHER)
  endif()
  if(CMAKE_CROSSCOMPILING OR NOT CMP0158 IN_LIST new_policies)
    list(APPEND prefixes CROSSCOMPILING_EMULATOR)
  endif()
  set(prefix "")
  foreach(property IN LISTS prefixes)
    set(value "$<GENEX_EVAL:$<TARGET_PROPERTY:${suite},${property}>>")
    _cester_setting(${property} "${value}")
    string(APPEND prefix "${value}")
  endforeach()
  # These two properties are set once the whole project has been read.
  _cester_setting(UNCOMPILED "$<GENEX_EVAL:$<TARGET_PROPERTY:${suite},_CESTER_UNCOMPILED>>")
  string(APPEND settings "$<GENEX_EVAL:$<TARGET_PROPERTY:${suite},_CESTER_LIBRARIES>>")

  _cester_variant(variant)
  file(GENERATE OUTPUT "${folder}/${variant}/settings" CONTENT "${settings}" TARGET ${suite})
  # The stand-in for a missing binary is a shell script, which an emulator could not run.
  if(CMAKE_HOST_UNIX)
    file(GENERATE OUTPUT "${folder}/${variant}/stand-in"
         CONTENT "$<$<STREQUAL:${prefix},>:$<TARGET_FILE:${suite}>>" TARGET ${suite})
  endif()
endfunction()

function(_cester_write_loader)
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/ctest.cmake")
  get_property(multi GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  # A quoted list arrives as one argument with its separators escaped.
  string(REPLACE "\\;" ";" labels "${arg_LABELS}")
  foreach(value script folder labels CMAKE_COMMAND)
    string(REGEX REPLACE "[\\\"$]" "\\\\\\0" quoted_${value} "${${value}}")
  endforeach()

  # A lone bracket in the folder would swallow the rest of a list, so the file's name pairs it up.
  string(REGEX REPLACE "[^[]" "" opening "${folder}")
  string(REGEX REPLACE "[^]]" "" closing "${folder}")
  string(REPLACE "[" "]" after "${opening}")
  string(REPLACE "]" "[" before "${closing}")
  set(loader "${folder}/load${before}${after}.cmake")
  file(WRITE "${loader}"
    "include(\"${quoted_script}\")\n"
    "_cester_load(${suite} \"${quoted_folder}\" \"${multi}\" \"${quoted_labels}\" "
    "\"${quoted_CMAKE_COMMAND}\")\n")
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES "${loader}")
endfunction()
