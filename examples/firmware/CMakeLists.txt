cmake_minimum_required(VERSION 3.21)
project(firmware C)

include(third_party/cester/cester.cmake)
enable_testing()

cester_test(lamp
  SOURCES test/lamp_test.c
  EXPOSE src/lamp.c
  INCLUDE_DIRECTORIES src sdk
  COMPILE_OPTIONS -include ${CMAKE_CURRENT_SOURCE_DIR}/host/core.h)
