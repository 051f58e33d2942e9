# A toolchain file for a Cortex-M3, with newlib-nano. QEMU's MPS2 board runs the tests.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
# A program cannot link without the board's start-up code.
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m3 -mthumb --specs=nano.specs")
set(CMAKE_EXE_LINKER_FLAGS_INIT
    "--specs=nosys.specs -nostartfiles -Wl,--gc-sections -T \"${CMAKE_CURRENT_LIST_DIR}/board/mps2.ld\"")
set(CMAKE_CROSSCOMPILING_EMULATOR sh "${CMAKE_CURRENT_LIST_DIR}/board/qemu.sh")
