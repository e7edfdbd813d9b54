package lab.sorcerer.machine.internal.decode;

/**
 * The operations. Each says how many operands it takes and leaves, and about how many cycles the original spent on it.
 *
 * <p>A string operand is the address of its descriptor. The comments name what an instruction carries.
 */
public enum Op {
    /** The value. */
    NUMBER(0, 1, 800),
    /** The text's address and length. */
    LITERAL(0, 1, 900),
    /** The slot. Gives a numeric variable's value. */
    VARIABLE(0, 1, 1300),
    /** The slot. Gives a variable's address, without creating it. */
    FIND(0, 1, 1300),
    /** The slot. Gives a variable's address, creating it if need be. */
    TARGET(0, 1, 1000),
    /** The slot, and the number of subscripts, which it takes. Gives the element's address. */
    ELEMENT(0, 1, 1500),
    /** As {@link #ELEMENT}, to create the array. */
    DIMENSION(0, 0, 1500),
    LOAD(1, 1, 100),
    STORE(2, 0, 400),
    STORE_STRING(2, 0, 800),
    DROP(1, 0, 0),

    TO_BYTE(1, 1, 700),
    TO_POSITIVE(1, 1, 700),
    TO_SIGNED(1, 1, 600),
    NON_ZERO(1, 1, 0),

    ADD(2, 1, 1700),
    SUBTRACT(2, 1, 1800),
    MULTIPLY(2, 1, 5000),
    DIVIDE(2, 1, 7000),
    POWER(2, 1, 85_000),
    NEGATE(1, 1, 400),
    AND(2, 1, 2200),
    OR(2, 1, 2200),
    NOT(1, 1, 1500),
    /** The relation. */
    COMPARE(2, 1, 2200),
    COMPARE_STRINGS(2, 1, 2000),
    JOIN(2, 1, 3000),

    SGN(1, 1, 1200),
    INT(1, 1, 1800),
    ABS(1, 1, 700),
    SQR(1, 1, 82_000),
    RND(1, 1, 7000),
    LOG(1, 1, 34_000),
    EXP(1, 1, 46_000),
    COS(1, 1, 37_000),
    SIN(1, 1, 35_000),
    TAN(1, 1, 77_000),
    ATN(1, 1, 52_000),
    PEEK(1, 1, 1400),
    POS(0, 1, 1400),
    /** The bytes of stack in use. */
    FREE_MEMORY(0, 1, 1400),
    FREE_STRINGS(1, 1, 1600),
    LEN(1, 1, 1700),
    STR(1, 1, 20_000),
    VAL(1, 1, 5000),
    ASC(1, 1, 1700),
    CHR(1, 1, 1400),
    LEFT(2, 1, 2000),
    RIGHT(2, 1, 2000),
    MID(3, 1, 2200),

    /** The bytes of stack that the next expression needs. */
    ROOM(0, 0, 250),
    /** Cycles: the cost of what follows THEN. */
    CHARGE(0, 0, 0),
    /** The error. */
    FAIL(0, 0, 0),
    /** The address of the separator before the next statement. Every way out of a statement carries one. */
    JUMP(0, 0, 0),
    /** Jumps if the operand is 0. */
    UNLESS(1, 0, 200),
    /** The number of ways out that follow; one more follows those, for any other operand. */
    ON(1, 0, 500),
    /** Where to go, and where to come back to. */
    GOSUB(0, 0, 400),
    RETURN(0, 0, 700),
    /** Drops any loop on the variable, whose address it leaves. */
    OPEN_LOOP(1, 1, 600),
    /** Where the body starts. Takes the variable's address, the limit and the step. */
    FOR(3, 0, 700),
    /** Takes the variable's address, or 0 for any. */
    NEXT(1, 0, 1500),
    /** The address of the expression. Takes the addresses of the FN and of its parameter. */
    DEFINE(2, 0, 300),
    /** The bytes of stack in use. Takes the FN's address and the argument. */
    CALL(2, 1, 1200, true),
    /** Ends an FN's expression. */
    RESULT(1, 0, 300),
    STORED_ONLY(0, 0, 60),

    POKE(2, 0, 200),
    /** The bytes of stack in use. */
    USR(1, 0, 700, true),
    USR_RESULT(0, 1, 0),
    /** Takes the port for the IN stub alone. */
    SELECT_IN(1, 0, 50),
    /** Takes the port for both stubs. */
    SELECT_PORT(1, 0, 50),
    /** The bytes of stack in use. */
    IN(0, 0, 0, true),
    IN_RESULT(0, 1, 1300),
    OUT(1, 0, 100, true),
    /** Marks the place that {@link #WAIT} goes back to. */
    POLL(0, 0, 0, true),
    /** Leaves the mask and the bits to invert where they are. */
    WAIT(0, 0, 100),

    /** 1 for the printer, 0 for the screen. */
    PRINT_TO(0, 0, 0),
    PRINT_NUMBER(1, 0, 20_000, true),
    PRINT_STRING(1, 0, 600, true),
    NEXT_ZONE(0, 0, 300, true),
    TAB(1, 0, 300, true),
    SPC(1, 0, 300, true),
    NEW_LINE(0, 0, 200, true),
    NULL(1, 0, 100),

    UNMUTE(0, 0, 20),
    ASK(0, 0, 300, true),
    ASK_IF_SHORT(0, 0, 50, true),
    /** Jumps if the reply was empty. */
    UNLESS_ANSWERED(0, 0, 50),
    END_INPUT(0, 0, 100, true),
    START_READ(0, 0, 100),
    FIND_DATA(0, 0, 200),
    END_READ(0, 0, 100),
    /** 1 for DATA, 0 for a reply. Takes the variable's address. */
    TAKE_NUMBER(1, 0, 3000),
    TAKE_STRING(1, 0, 2000),
    /** The address of the separator before the line. */
    RESTORE(0, 0, 100),

    /** Where CONT would go on. */
    END(0, 0, 200),
    STOP(0, 0, 200),
    CONT(0, 0, 200),
    CLEAR(0, 0, 500),
    /** Takes the size of string space and its top. */
    RESIZE(2, 0, 300),
    STRINGS_TOP(0, 1, 0),
    NEW(0, 0, 600),
    /** The first line's number. */
    LIST(0, 0, 200),
    BYE(0, 0, 100),
    /** The address and length of the rest of the statement. */
    CSAVE(0, 0, 500, true),
    CLOAD(0, 0, 500),
    /** The array's slot, and the unit. */
    SAVE_ARRAY(0, 0, 500, true),
    LOAD_ARRAY(0, 0, 500, true);

    /** What the original pushes to evaluate an FN, beyond the expression that calls it. */
    public static final int CALL_BYTES = 2;

    private final int takes;
    private final int leaves;
    private final int cycles;
    private final boolean pauses;

    Op(int takes, int leaves, int cycles) {
        this(takes, leaves, cycles, false);
    }

    Op(int takes, int leaves, int cycles, boolean pauses) {
        this.takes = takes;
        this.leaves = leaves;
        this.cycles = cycles;
        this.pauses = pauses;
    }

    public int takes() {
        return takes;
    }

    public int leaves() {
        return leaves;
    }

    int cycles() {
        return cycles;
    }

    /**
     * Whether a statement can be left after this operation and taken up later. Snapshots count these points, and keep
     * the operands waiting at them, so both are part of the snapshot format.
     */
    public boolean pauses() {
        return pauses;
    }
}
