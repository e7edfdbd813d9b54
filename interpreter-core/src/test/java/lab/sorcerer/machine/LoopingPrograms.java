package lab.sorcerer.machine;

import java.util.Random;

/** Seeded programs that go round and round through every kind of statement that the fast tier compiles. */
final class LoopingPrograms {
    private static final int LINES = 14;

    private final Random dice;

    /** Half of the programs have no strings, PEEK or POKE, which are compiled differently. */
    private final boolean numeric;

    LoopingPrograms(long seed) {
        dice = new Random(seed);
        numeric = dice.nextBoolean();
    }

    String listing() {
        StringBuilder text = new StringBuilder("1 CLEAR 90:DIM M(7),G(3,7),T$(7):A=1:B=2.5:C=-3:S$=\"Q\"\n");
        for (int line = 1; line <= LINES; line++) {
            text.append(line * 10)
                    .append(' ')
                    .append(statement())
                    .append(':')
                    .append(statement())
                    .append('\n');
        }
        return text + "200 GOTO 10\n300 " + simple() + ":RETURN\n310 FOR K=1 TO 3:IF " + number(1)
                + " THEN RETURN\n320 NEXT:RETURN";
    }

    private String statement() {
        return switch (dice.nextInt(14)) {
            case 0 ->
                "FOR I=" + pick("1 TO 4", "3 TO 0 STEP -1", "0 TO 1 STEP .3") + ":" + simple()
                        + pick(":NEXT", ":NEXT I");
            case 1 -> "FOR I=0 TO 2:FOR J=I TO 2:" + simple() + pick(":NEXT J,I", ":NEXT I", ":NEXT:NEXT");
            case 2 -> "GOSUB " + pick("300", "310");
            case 3 -> "ON " + small() + " GOSUB 300,310,300";
            case 4 -> "ON " + small() + " GOTO " + line() + "," + line();
            case 5 -> "IF " + number(2) + " THEN " + line();
            case 6, 7 -> "IF " + number(2) + " THEN " + simple();
            case 8 ->
                "IF RND(1)<.01 THEN " + pick("PRINT A;", "N" + dice.nextInt(9) + "=1", "GOSUB 10", "RETURN", "NEXT");
            default -> simple();
        };
    }

    private String simple() {
        return switch (dice.nextInt(numeric ? 4 : 7)) {
            case 0, 1 -> pick("A", "B", "C") + "=" + number(2);
            case 2 -> "M(" + small() + ")=" + number(2);
            case 3 -> "G(" + dice.nextInt(4) + "," + small() + ")=" + number(1);
            case 4 -> pick("S$", "T$(" + small() + ")") + "=LEFT$(" + string() + "+" + string() + ",4)";
            case 5 -> "POKE " + address() + "," + small() + "+48";
            default -> "A=PEEK(" + address() + ")";
        };
    }

    /** Free memory, the screen, the variables, the current line, and now and then the program itself. */
    private String address() {
        return pick(
                "9",
                "-3000",
                "PEEK(439)+256*PEEK(440)+" + pick("2", "3", "9"),
                "327",
                dice.nextInt(4) == 0 ? "560" : "0");
    }

    private String number(int depth) {
        if (depth == 0) {
            return pick("A", "B", "C", "I", "N3", "1", "2", ".1", "7", "RND(1)", "M(2)", "G(1,I AND 7)");
        }
        String left = number(depth - 1);
        String right = number(depth - 1);
        return switch (dice.nextInt(numeric ? 7 : 9)) {
            case 0, 1, 2 -> left + pick("+", "-", "-", "*", "/3+") + right;
            case 3 -> "(" + left + pick("<", ">", "=", "<=", ">=", "<>", "<=>") + right + ")";
            case 4 -> "(SGN(" + left + ")" + pick(" AND ", " OR ", " AND NOT ") + "(" + right + ">1))";
            case 5 -> pick("INT(", "-ABS(", "SIN(", "COS(", "ATN(", "TAN(", "SGN(") + left + ")";
            case 6 -> pick("SQR(", "LOG(1+", "EXP(-", "2^(-") + "ABS(" + left + "))";
            case 7 -> pick("LEN(", "VAL(", "ASC(\"A\"+") + string() + ")";
            default -> "(" + string() + pick("<", "=", ">=") + string() + ")";
        };
    }

    private String string() {
        return pick(
                "S$",
                "\"12\"",
                "T$(" + small() + ")",
                "STR$(A)",
                "CHR$(49+" + small() + ")",
                "MID$(S$,2,2)",
                "RIGHT$(S$,1)");
    }

    /** From 0 to 7, or very rarely 8. */
    private String small() {
        return pick("RND(1)*8.002", "(I AND 3)", "2", "(SGN(A)+1)");
    }

    private String line() {
        return Integer.toString(10 + 10 * dice.nextInt(LINES));
    }

    private String pick(String... choices) {
        return choices[dice.nextInt(choices.length)];
    }
}
