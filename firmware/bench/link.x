/* No start-up code: the emulator calls the functions that `.entries` lists, with its RAM at 0. */
SECTIONS {
    .text 0x10000000 : { KEEP(*(.entries)) *(.text .text.* .rodata .rodata.*) }
    .bss 0x20000000 (NOLOAD) : { *(.bss .bss.* COMMON) }
    /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}
