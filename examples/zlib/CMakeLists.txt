cmake_minimum_required(VERSION 3.21)
project(zlib_tests C)

include(third_party/cester/cester.cmake)
enable_testing()

find_package(ZLIB REQUIRED)

cester_test(zlib
  SOURCES test/compress_test.c test/gzip_io_test.c test/out_of_memory_test.c
  LIBRARIES ZLIB::ZLIB
  TIMEOUT 5)
