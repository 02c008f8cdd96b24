MEMORY {
    FLASH  : ORIGIN = 0x08000000, LENGTH = 124K
    /* The last four pages, which `ticklab image` fills. */
    CONFIG : ORIGIN = 0x0801F000, LENGTH = 4K
    /* The chip has 20K. QEMU's STM32F100 has 8K, and must run the very same image. */
    RAM    : ORIGIN = 0x20000000, LENGTH = 8K
}

CONFIG_SECTOR = ORIGIN(CONFIG);

/* The rest of the table of interrupts, and then the code. */
SECTIONS {
    .high_vectors : { KEEP(*(.high_vectors)); } > FLASH
} INSERT AFTER .vector_table;
_stext = ORIGIN(FLASH) + 0x100;
ASSERT(ADDR(.high_vectors) == ORIGIN(FLASH) + 4 * (16 + 32), "the table has a gap");
