# Gives `cester_test` to a project that brings in this checkout with FetchContent or
# add_subdirectory. Nothing is built until a suite is declared.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.21)
  project(cester_build LANGUAGES NONE)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/rules/cmake/cester_test.cmake")
