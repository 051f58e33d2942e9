# Internal: a test that fails and says why. Usage: cmake -Dtext=TEXT -P fail.cmake
message(FATAL_ERROR "${text}")
