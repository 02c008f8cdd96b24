/* cortex-m-rt needs this file. It is empty because the vector table in src/vectors.rs names no handlers. */
