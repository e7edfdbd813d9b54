package lab.sorcerer.machine.internal.text;

import org.jspecify.annotations.Nullable;

/** The reserved words and operators, in the order of their tokens. */
public enum Keyword {
    END("END"),
    FOR("FOR"),
    NEXT("NEXT"),
    DATA("DATA"),
    BYE("BYE"),
    INPUT("INPUT"),
    DIM("DIM"),
    READ("READ"),
    LET("LET"),
    GOTO("GOTO"),
    RUN("RUN"),
    IF("IF"),
    RESTORE("RESTORE"),
    GOSUB("GOSUB"),
    RETURN("RETURN"),
    REM("REM"),
    STOP("STOP"),
    OUT("OUT"),
    ON("ON"),
    NULL("NULL"),
    WAIT("WAIT"),
    DEF("DEF"),
    POKE("POKE"),
    PRINT("PRINT"),
    CONT("CONT"),
    LIST("LIST"),
    CLEAR("CLEAR"),
    CLOAD("CLOAD"),
    CSAVE("CSAVE"),
    NEW("NEW"),
    TAB("TAB("),
    TO("TO"),
    FN("FN"),
    SPC("SPC("),
    THEN("THEN"),
    NOT("NOT"),
    STEP("STEP"),
    PLUS("+"),
    MINUS("-"),
    TIMES("*"),
    DIVIDE("/"),
    POWER("^"),
    AND("AND"),
    OR("OR"),
    GREATER(">"),
    EQUAL("="),
    LESS("<"),
    SGN("SGN"),
    INT("INT"),
    ABS("ABS"),
    USR("USR"),
    FRE("FRE"),
    INP("INP"),
    POS("POS"),
    SQR("SQR"),
    RND("RND"),
    LOG("LOG"),
    EXP("EXP"),
    COS("COS"),
    SIN("SIN"),
    TAN("TAN"),
    ATN("ATN"),
    PEEK("PEEK"),
    LEN("LEN"),
    STR("STR$"),
    VAL("VAL"),
    ASC("ASC"),
    CHR("CHR$"),
    LEFT("LEFT$"),
    RIGHT("RIGHT$"),
    MID("MID$");

    private static final int FIRST_TOKEN = 0x80;
    private static final Keyword[] ALL = values();

    private final String text;

    Keyword(String text) {
        this.text = text;
    }

    /** The byte that stands for it in a crunched line. */
    @SuppressWarnings("EnumOrdinal") // The order is the machine's own, and cannot change.
    public int token() {
        return FIRST_TOKEN + ordinal();
    }

    /** As LIST spells it. */
    public String text() {
        return text;
    }

    /** The keyword that a byte stands for, if any. */
    public static @Nullable Keyword ofToken(int token) {
        int index = token - FIRST_TOKEN;
        return index >= 0 && index < ALL.length ? ALL[index] : null;
    }
}
