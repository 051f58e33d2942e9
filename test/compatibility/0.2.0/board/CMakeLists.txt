cmake_minimum_required(VERSION 3.21)
project(board C)

include(third_party/cester/cester.cmake)
enable_testing()

cester_test(thermostat
  SOURCES test/thermostat_test.c test/led.c src/thermostat.c board/startup.c board/semihosting.c
  INCLUDE_DIRECTORIES src board)
