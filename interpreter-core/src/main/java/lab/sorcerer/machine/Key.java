package lab.sorcerer.machine;

/** A key of the matrix that games read through port FE. Holding one types nothing: see {@link Machine#type}. */
public enum Key {
    RUN_STOP(0, 0),
    GRAPHIC(0, 1),
    CONTROL(0, 2),
    SHIFT_LOCK(0, 3),
    SHIFT(0, 4),
    CLEAR(1, 0),
    REPEAT(1, 1),
    SPACE(1, 2),
    TAB(1, 3),
    ESCAPE(1, 4),
    X(2, 0),
    Z(2, 1),
    A(2, 2),
    Q(2, 3),
    DIGIT_1(2, 4),
    C(3, 0),
    D(3, 1),
    S(3, 2),
    W(3, 3),
    DIGIT_2(3, 4),
    F(4, 0),
    R(4, 1),
    E(4, 2),
    DIGIT_4(4, 3),
    DIGIT_3(4, 4),
    B(5, 0),
    V(5, 1),
    G(5, 2),
    T(5, 3),
    DIGIT_5(5, 4),
    M(6, 0),
    N(6, 1),
    H(6, 2),
    Y(6, 3),
    DIGIT_6(6, 4),
    K(7, 0),
    I(7, 1),
    J(7, 2),
    U(7, 3),
    DIGIT_7(7, 4),
    COMMA(8, 0),
    L(8, 1),
    O(8, 2),
    DIGIT_9(8, 3),
    DIGIT_8(8, 4),
    SLASH(9, 0),
    PERIOD(9, 1),
    SEMICOLON(9, 2),
    P(9, 3),
    DIGIT_0(9, 4),
    BACKSLASH(10, 0),
    AT(10, 1),
    RIGHT_BRACKET(10, 2),
    LEFT_BRACKET(10, 3),
    COLON(10, 4),
    RUB(11, 0),
    RETURN(11, 1),
    LINE_FEED(11, 2),
    CARET(11, 3),
    MINUS(11, 4),
    PAD_PLUS(12, 0),
    PAD_TIMES(12, 1),
    PAD_DIVIDE(12, 2),
    PAD_MINUS(12, 3),
    PAD_0(13, 0),
    PAD_1(13, 1),
    PAD_4(13, 2),
    PAD_8(13, 3),
    PAD_7(13, 4),
    PAD_PERIOD(14, 0),
    PAD_2(14, 1),
    PAD_5(14, 2),
    PAD_6(14, 3),
    PAD_9(14, 4),
    PAD_EQUALS(15, 3),
    PAD_3(15, 4);

    private final int line;
    private final int bit;

    Key(int line, int bit) {
        this.line = line;
        this.bit = bit;
    }

    /** The matrix line, 0 to 15, that selects it. */
    public int line() {
        return line;
    }

    /** The bit, 0 to 4, that reads 0 while it is down. */
    public int bit() {
        return bit;
    }
}
