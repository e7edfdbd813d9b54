package lab.sorcerer.machine.internal.decode;

/** The type of an expression, which its text alone decides. */
enum ValueType {
    NUMBER,
    STRING
}
