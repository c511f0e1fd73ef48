// How source is laid out, by the formatter and the disassembler alike.

/** The column of the rows in a program that has labels. */
export const ROW_MARGIN = 8;
export const BLOCK_INDENT = 2;
