package lab.sorcerer.machine;

/**
 * A variable or an array, for showing to a person.
 *
 * @param name such as {@code A}, {@code N$} or, with its bounds, {@code G(3,4)}
 * @param value a number as PRINT writes it, a string in quotes, or an array's first elements
 */
public record Variable(String name, String value) {}
