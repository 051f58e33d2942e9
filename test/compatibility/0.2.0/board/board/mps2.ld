MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 4M
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

STACK_SIZE = 16K;
ENTRY(board_reset)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    *(.text .text.* .rodata .rodata.*)
  } > FLASH

  /* The cases. The linker marks the ends of a section only if it keeps this name. */
  cester_records : { KEEP(*(cester_records)) } > FLASH

  .ARM.exidx : { *(.ARM.exidx*) } > FLASH
  .init_array : {
    board_constructors = .;
    KEEP(*(SORT(.init_array.*) .init_array))
    board_constructors_end = .;
  } > FLASH

  /* First, so that an overflow leaves RAM and spoils nothing. */
  .stack (NOLOAD) : {
    . += STACK_SIZE;
    board_stack_top = .;
    . += 2K;
    board_fault_stack_top = .;
  } > RAM

  .data : {
    board_data = .;
    *(.data .data.*)
    board_data_end = .;
  } > RAM AT > FLASH
  board_data_image = LOADADDR(.data);

  .bss (NOLOAD) : {
    board_bss = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(8);
    board_bss_end = .;
  } > RAM
  board_ram_end = ORIGIN(RAM) + LENGTH(RAM);
}
