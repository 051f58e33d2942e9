# Internal: routes a suite's compiler and linker through our steps. The target keeps the user's own
# sources, so compile_commands.json and IDEs see the files as they are written.

function(_cester_attach_steps suite)
  get_target_property(directory ${suite} SOURCE_DIR)
  get_target_property(folder ${suite} _CESTER_FOLDER)
  get_property(node GLOBAL PROPERTY _CESTER_NODE)
  if(CMAKE_HOST_UNIX)
    list(PREPEND node /bin/sh "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/node.sh")
  endif()
  cmake_path(SET root NORMALIZE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../../")
  set(compile_step "${root}dist/cmake-compile.cjs")
  set(link_step "${root}dist/cmake-link.cjs")
  if(NOT EXISTS "${compile_step}" OR NOT EXISTS "${link_step}")
    _cester_fail("`${root}dist` is incomplete. Check that git does not ignore it, and run \
`npx cester init` again.")
  endif()
  _cester_check_languages("${directory}")
  _cester_check_testing("${directory}")

  # First, so that an old copy of libcester's header cannot win.
  target_include_directories(${suite} BEFORE PRIVATE "${root}c-runtime/include")
  set_property(TARGET ${suite} APPEND PROPERTY LINK_LIBRARIES cester_runtime)
  # Each test file must stay a translation unit, since it owns its fixtures and mocks.
  set_property(TARGET ${suite} PROPERTY UNITY_BUILD OFF)

  if(WIN32 OR CYGWIN OR APPLE OR CMAKE_SYSTEM_NAME MATCHES "^Generic")
    set(target other)
  else()
    set(target elf)
  endif()
  foreach(language C CXX)
    get_property(own TARGET ${suite} PROPERTY ${language}_COMPILER_LAUNCHER)
    set_property(TARGET ${suite} PROPERTY ${language}_COMPILER_LAUNCHER
                 ${node} "${compile_step}" "${folder}" --target=${target} -- ${own})
    get_property(own TARGET ${suite} PROPERTY ${language}_LINKER_LAUNCHER)
    set_property(TARGET ${suite} PROPERTY ${language}_LINKER_LAUNCHER
                 ${node} "${link_step}" "${folder}" ${own} --cester-linker)
  endforeach()

  # A linker launcher cannot hold a generator expression before CMake 3.27, but an option can.
  _cester_variant(variant)
  target_link_options(${suite} PRIVATE "--cester-variant=${variant}")
  set_property(TARGET ${suite} APPEND PROPERTY LINK_DEPENDS
               "${link_step}" "${folder}/${variant}/settings")

  # Objects cannot depend on a launcher, so a new compile step shows as a new definition.
  file(MD5 "${compile_step}" digest)
  string(SUBSTRING "${digest}" 0 8 digest)
  target_compile_definitions(${suite} PRIVATE CESTER__STEP=0x${digest})
  get_property(watched DIRECTORY PROPERTY CMAKE_CONFIGURE_DEPENDS)
  if(NOT compile_step IN_LIST watched)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${compile_step}")
  endif()
endfunction()
