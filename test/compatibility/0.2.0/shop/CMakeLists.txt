cmake_minimum_required(VERSION 3.21)
project(shop C)

include(third_party/cester/cester.cmake)
enable_testing()

add_library(shop_core STATIC src/carrier.c src/cart.c src/checkout.c src/price.c)
target_include_directories(shop_core PUBLIC src)

file(GLOB tests CONFIGURE_DEPENDS test/*_test.c)
cester_test(shop SOURCES ${tests} LIBRARIES shop_core TIMEOUT 5)
