# Internal: routes a suite's compiler and linker through our steps. The target keeps the user's own
# sources, so compile_commands.json and IDEs see the files as they are written.

function(_cester_program name result)
  cmake_path(SET program NORMALIZE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../../dist/${name}.cjs")
  if(NOT EXISTS "${program}")
    _cester_fail("`${program}` is missing. Check that git does not ignore its folder, and run \
`npx cester init` again.")
  endif()
  set(${result} "${program}" PARENT_SCOPE)
endfunction()

# Gives the program of a step, and the command that runs it.
function(_cester_step name program_result command_result)
  _cester_program(${name} program)
  get_property(node GLOBAL PROPERTY _CESTER_NODE)
  if(CMAKE_HOST_UNIX)
    list(PREPEND node /bin/sh "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/node.sh")
  endif()
  set(${program_result} "${program}" PARENT_SCOPE)
  set(${command_result} ${node} "${program}" PARENT_SCOPE)
endfunction()

# A launcher is a list, which a bracket or semicolon in a path would break. So those are
# percent-encoded.
function(_cester_encode_path path result)
  string(REPLACE "%" "%25" path "${path}")
  string(REPLACE "[" "%5B" path "${path}")
  string(REPLACE "]" "%5D" path "${path}")
  string(REPLACE ";" "%3B" path "${path}")
  set(${result} "${path}" PARENT_SCOPE)
endfunction()

# Gives one of the systems of codegen/compile/target.ts.
function(_cester_system result)
  if(WIN32 OR CYGWIN)
    set(${result} windows PARENT_SCOPE)
  elseif(APPLE)
    set(${result} macos PARENT_SCOPE)
  elseif(CMAKE_SYSTEM_NAME MATCHES "^Generic")
    set(${result} bare PARENT_SCOPE)
  else()
    set(${result} elf PARENT_SCOPE)
  endif()
endfunction()

# An object cannot depend on its launcher, so a definition changes whenever the compile step does,
# or an option that the step reads.
function(_cester_recompile_with_step target program)
  file(MD5 "${program}" digest)
  get_property(inputs TARGET ${target} PROPERTY _CESTER_COMPILE_INPUTS)
  string(MD5 digest "${digest}${inputs}")
  string(SUBSTRING "${digest}" 0 8 digest)
  target_compile_definitions(${target} PRIVATE CESTER__STEP=0x${digest})
  get_property(watched DIRECTORY PROPERTY CMAKE_CONFIGURE_DEPENDS)
  if(NOT program IN_LIST watched)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${program}")
  endif()
endfunction()

function(_cester_attach_steps suite)
  get_target_property(directory ${suite} SOURCE_DIR)
  get_target_property(folder ${suite} _CESTER_FOLDER)
  _cester_step(cmake-compile compile_program compile_step)
  _cester_step(cmake-link link_program link_step)
  _cester_check_languages("${directory}")
  _cester_check_testing("${directory}")

  # This folder comes first, so that an old copy of libcester's header cannot win.
  get_target_property(headers cester_headers INTERFACE_INCLUDE_DIRECTORIES)
  target_include_directories(${suite} BEFORE PRIVATE "${headers}")
  set_property(TARGET ${suite} APPEND PROPERTY LINK_LIBRARIES cester_runtime)
  # Each test file must stay a translation unit, since it owns its fixtures and mocks.
  set_property(TARGET ${suite} PROPERTY UNITY_BUILD OFF)

  _cester_system(system)
  _cester_encode_path("${folder}" encoded)
  foreach(language C CXX)
    get_directory_property(id DIRECTORY "${directory}" DEFINITION CMAKE_${language}_COMPILER_ID)
    get_directory_property(version DIRECTORY "${directory}"
                           DEFINITION CMAKE_${language}_COMPILER_VERSION)
    get_property(own TARGET ${suite} PROPERTY ${language}_COMPILER_LAUNCHER)
    set_property(TARGET ${suite} PROPERTY ${language}_COMPILER_LAUNCHER
                 ${compile_step} source "${encoded}" ${system} "${id}:${version}" ${own})
    get_property(own TARGET ${suite} PROPERTY ${language}_LINKER_LAUNCHER)
    set_property(TARGET ${suite} PROPERTY ${language}_LINKER_LAUNCHER
                 ${link_step} "${encoded}" ${own} --cester-linker)
  endforeach()

  # A linker launcher cannot hold a generator expression before CMake 3.27, but an option can.
  _cester_variant(variant)
  target_link_options(${suite} PRIVATE "--cester-variant=${variant}")
  set_property(TARGET ${suite} APPEND PROPERTY LINK_DEPENDS
               "${link_program}" "${folder}/${variant}/settings")
  _cester_recompile_with_step(${suite} "${compile_program}")
  if(CMAKE_HOST_UNIX)
    _cester_watch_libraries(${suite} "${folder}")
  endif()
endfunction()
