MEMORY {
    BOOT2  : ORIGIN = 0x10000000, LENGTH = 256
    FLASH  : ORIGIN = 0x10000100, LENGTH = 256K - 256
    /* One erase sector, which `ticklab image` fills. */
    CONFIG : ORIGIN = 0x10040000, LENGTH = 4K
    /* The last 8K of RAM are left out, because the boot ROM overwrites them after a reset. */
    RAM    : ORIGIN = 0x20000000, LENGTH = 256K
}

CONFIG_SECTOR = ORIGIN(CONFIG);

SECTIONS {
    .boot2 ORIGIN(BOOT2) : { KEEP(*(.boot2)); } > BOOT2
} INSERT BEFORE .text;
