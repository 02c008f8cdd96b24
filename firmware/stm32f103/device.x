/* The table of interrupts is in src/vectors.rs, and names none. */
