package lab.sorcerer.machine;

import java.util.Random;

/** Seeded programs that go round and round through every kind of statement that the fast tier compiles. */
final class LoopingPrograms {
    private static final int LINES = 14;

    private final Random dice;

    /** Half of the programs have no strings, PEEK or POKE, and so run for longer without an error. */
    private final boolean numeric;

    LoopingPrograms(long seed) {
        dice = new Random(seed);
        numeric = dice.nextBoolean();
    }

    String listing() {
        StringBuilder text = new StringBuilder("1 CLEAR 90:DIM M(7),G(3,7),H(1,2,7),T$(7):A=1:B=2.5:C=-3:S$=\"Q\"\n")
                .append("2 DEF FNA(X)=X/2+A:DEF FNB(B)=FNA(B+1)*SGN(B)-B:DEF FNC(X)=LEN(S$+STR$(X))+RND(1)\n");
        for (int line = 1; line <= LINES; line++) {
            text.append(line * 10)
                    .append(' ')
                    .append(statement())
                    .append(':')
                    .append(statement())
                    .append('\n');
        }
        return text + "200 GOTO 10\n300 " + simple() + ":RETURN\n310 FOR K=1 TO 3:IF " + number(1)
                + " THEN RETURN\n320 NEXT:RETURN\n400 DATA 1,-2.5,3E2, 4 :REM\n410 PRINT:DATA 7,,1E-3,8,9,10,11,12,X,\"Y,Z\",\"W\"V";
    }

    private String statement() {
        return switch (dice.nextInt(17)) {
            case 0 ->
                "FOR I="
                        + pick(
                                "1 TO 4",
                                "3 TO 0 STEP -1",
                                "0 TO 1 STEP .3",
                                "-2 TO 2.5 STEP 2",
                                "1 TO 1 STEP 0",
                                "4 TO -.5 STEP -2",
                                "1048570 TO 1048580 STEP 3",
                                "0 TO 3 STEP 1+(W AND 3)/2")
                        + ":" + simple() + pick(":NEXT", ":NEXT I");
            case 1 -> "FOR I=0 TO 2:FOR J=I TO 2:" + simple() + pick(":NEXT J,I", ":NEXT I", ":NEXT:NEXT");
            case 2 -> "GOSUB " + pick("300", "310");
            case 3 -> "ON " + small() + " GOSUB 300,310,300";
            case 4 -> "ON " + small() + " GOTO " + line() + "," + line();
            case 5 -> "IF " + number(2) + " THEN " + line();
            case 6, 7 -> "IF " + number(2) + " THEN " + simple();
            case 8 ->
                "IF RND(1)<.01 THEN "
                        + pick(
                                "PRINT A;",
                                "N" + dice.nextInt(9) + "=1",
                                "GOSUB 10",
                                "RETURN",
                                "NEXT",
                                "DEF FNA(C)=C-1",
                                "DEF FNA(X)=FNA(X)",
                                "Q(1)=A",
                                "W=.5",
                                "ON 1 GOTO 7");
            case 9 -> "FOR K=1 TO 3:IF " + number(1) + " THEN " + pick("NEXT", "NEXT K", "GOTO " + line());
            case 10 -> pick("PRINT ", "PRINT ", "LPRINT ") + printed() + pick(";", ",") + printed() + pick("", ";");
            case 11 -> pick("RESTORE:", "RESTORE 410:", "RESTORE:", "") + "READ " + read() + "," + read();
            default -> simple();
        };
    }

    private String printed() {
        return pick(number(1), numeric ? "\"AB\"" : string(), "TAB(" + small() + ")", "SPC(2)", "POS(0)", "CHR$(17)");
    }

    private String read() {
        return pick("A", "C", "M(" + small() + ")", numeric ? "B" : "S$", numeric ? "V" : "T$(1)");
    }

    /** Arithmetic on whole numbers, which now and then outgrows an int, or 24 bits. */
    private String whole(int depth) {
        if (depth == 0) {
            return pick("V", "W", "J", "K", "3", "15", "1000", "999999", "INT(RND(1)*9)", "(V>W)");
        }
        String left = whole(depth - 1);
        return switch (dice.nextInt(6)) {
            case 0 -> pick("-(", "ABS(", "INT(", "SGN(") + left + ")";
            case 1 -> "(" + left + pick(" AND ", " OR ") + "(J" + pick("<K", ">1 AND K=2", "=0 OR V<W") + "))";
            default -> "(" + left + pick("+", "-", "-", "*") + whole(depth - 1) + ")";
        };
    }

    private String simple() {
        if (dice.nextInt(3) == 0) {
            return pick(
                    pick("V=", "W=", "A=", "M(V AND 7)=") + whole(dice.nextInt(3)),
                    "V=" + whole(2) + ":V=V-INT(V/8)*8:M(V)=W",
                    "H(J AND 1,2," + small() + ")=" + number(1),
                    "OUT " + pick("254,", "255,", "9,") + small());
        }
        return switch (dice.nextInt(numeric ? 4 : 7)) {
            case 0, 1 -> pick("A", "B", "C") + "=" + number(2);
            case 2 -> "M(" + small() + ")=" + number(2);
            case 3 -> "G(" + dice.nextInt(4) + "," + small() + ")=" + number(1);
            case 4 -> pick("S$", "T$(" + small() + ")") + "=LEFT$(" + string() + "+" + string() + ",4)";
            case 5 -> "POKE " + address() + "," + small() + pick("+48", "");
            default -> "A=PEEK(" + address() + ")";
        };
    }

    /** Free memory, the screen, the cursor, the stack, the variables, the current line, and now and then the program itself. */
    private String address() {
        return pick(
                "9",
                "-3000",
                "PEEK(439)+256*PEEK(440)+" + pick("2", "3", "9"),
                "327",
                pick("8185", "8186", "8187", "7832", "7828"),
                "PEEK(441)+256*PEEK(442)+" + pick("5", "8"),
                dice.nextInt(4) == 0 ? "560" : "0");
    }

    private String number(int depth) {
        if (depth == 0) {
            return pick(
                    "A",
                    "B",
                    "C",
                    "I",
                    "N3",
                    "1",
                    "2",
                    ".1",
                    "7",
                    "RND(1)",
                    "M(2)",
                    "G(1,I AND 7)",
                    "H(1,2,J AND 7)",
                    "V",
                    "INP(254)",
                    "FRE(0)");
        }
        String left = number(depth - 1);
        String right = number(depth - 1);
        return switch (dice.nextInt(numeric ? 8 : 10)) {
            case 0, 1, 2 -> left + pick("+", "-", "-", "*", "/3+") + right;
            case 3 -> "(" + left + pick("<", ">", "=", "<=", ">=", "<>", "<=>") + right + ")";
            case 4 -> "(SGN(" + left + ")" + pick(" AND ", " OR ", " AND NOT ") + "(" + right + ">1))";
            case 5 -> pick("INT(", "-ABS(", "SIN(", "COS(", "ATN(", "TAN(", "SGN(") + left + ")";
            case 6 -> pick("SQR(", "LOG(1+", "EXP(-", "2^(-") + "ABS(" + left + "))";
            case 7 -> pick("FNA(", "FNB(", numeric ? "FNA(" : "FNC(") + left + ")";
            case 8 -> pick("LEN(", "VAL(", "ASC(\"A\"+") + string() + ")";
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
