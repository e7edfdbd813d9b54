package lab.sorcerer.machine.debug;

/**
 * Where a statement is, with its line as LIST shows it.
 *
 * @param line {@link Status#NO_LINE} in a typed command
 * @param index how many statements come before it in the line
 */
public record Place(int line, int index, String before, String text, String after) {}
