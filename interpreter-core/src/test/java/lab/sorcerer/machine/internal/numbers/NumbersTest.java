package lab.sorcerer.machine.internal.numbers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Supplier;
import lab.sorcerer.machine.Recordings;
import lab.sorcerer.machine.internal.BasicException;
import lab.sorcerer.machine.internal.memory.Memory;
import lab.sorcerer.machine.internal.text.TextCursor;
import org.junit.jupiter.api.Test;

class NumbersTest {
    private final Memory memory = new Memory(8192, new byte[0]);
    private final RandomNumbers random = new RandomNumbers(memory);

    @Test
    void matchesEveryRecordedOperation() {
        random.switchOn();
        List<String> rows = Recordings.lines("numbers.tsv");
        assertThat(rows).hasSizeGreaterThan(17_000);
        for (String row : rows.subList(1, rows.size())) {
            String[] fields = row.split("\t", -1);
            assertThat(outcome(() -> perform(fields[0], fields[1], fields[2])))
                    .as(row)
                    .isEqualTo(fields[3]);
        }
    }

    @Test
    void theFastOperationsAgreeWithLonghand() {
        Random dice = new Random(1978);
        for (int round = 0; round < 400_000; round++) {
            int exponent = dice.nextInt(4) == 0 ? dice.nextInt(256) : 120 + dice.nextInt(20);
            double left = awkward(dice, exponent);
            double right = awkward(dice, dice.nextInt(4) == 0 ? dice.nextInt(256) : exponent + dice.nextInt(57) - 28);
            assertAgree(Numbers::add, Longhand::add, left, right);
            assertAgree(Numbers::multiply, Longhand::multiply, left, right);
            assertAgree(Numbers::divide, Longhand::divide, left, right);
        }
    }

    @Test
    void theSeriesAgreeWithTheirDefinition() {
        Random dice = new Random(1979);
        Map<Series, Double> largestArguments = Map.of(
                Functions.LOG_SERIES,
                0.03,
                Functions.EXP_SERIES,
                0.7,
                Functions.SIN_SERIES,
                0.0625,
                Functions.ATN_SERIES,
                1.0);
        for (int round = 0; round < 100_000; round++) {
            double x = Math.abs(awkward(dice, 129 - dice.nextInt(dice.nextBoolean() ? 8 : 30)));
            largestArguments.forEach((series, largest) -> {
                if (x <= largest && series.at(x) != series.stepByStep(x)) {
                    fail("a series is wrong at " + hex(x));
                }
            });
        }
    }

    /** Runs of ones and of zeros are where rounding goes wrong. */
    private static double awkward(Random dice, int exponent) {
        int ones = (1 << dice.nextInt(24)) - 1;
        int fraction = switch (dice.nextInt(5)) {
            case 0 -> ones;
            case 1 -> ~ones;
            case 2 -> (dice.nextInt() & ~ones) | dice.nextInt(2);
            case 3 -> 0;
            default -> dice.nextInt();
        };
        return Numbers.unpack(
                Math.max(0, Math.min(255, exponent)) << 24 | dice.nextInt(2) << 23 | (fraction & 0x7FFFFF));
    }

    private static void assertAgree(DoubleBinaryOperator fast, DoubleBinaryOperator slow, double left, double right) {
        long expected = result(slow, left, right);
        if (result(fast, left, right) != expected) {
            assertThat(result(fast, left, right))
                    .as(hex(left) + " and " + hex(right))
                    .isEqualTo(expected);
        }
    }

    /** The bits of the result, which must be a number that can be stored, or else a code for the error. */
    private static long result(DoubleBinaryOperator operation, double left, double right) {
        try {
            return Double.doubleToLongBits(operation.applyAsDouble(left, right) + 0.0);
        } catch (BasicException failure) {
            return failure.error().code().hashCode();
        }
    }

    private static String outcome(Supplier<String> operation) {
        try {
            return operation.get();
        } catch (BasicException failure) {
            return "?" + failure.error().code();
        }
    }

    private String perform(String operation, String left, String right) {
        if (operation.equals("VAL")) {
            memory.writeBytes(0, left.getBytes(ISO_8859_1));
            return hex(NumberReader.read(new TextCursor(memory, 0, left.length())));
        }
        double x = number(left);
        if (operation.equals("STR$")) {
            return NumberWriter.write(x);
        }
        return hex(
                switch (operation) {
                    case "+" -> Numbers.add(x, number(right));
                    case "-" -> Numbers.subtract(x, number(right));
                    case "*" -> Numbers.multiply(x, number(right));
                    case "/" -> Numbers.divide(x, number(right));
                    case "^" -> Functions.power(x, number(right));
                    case "INT" -> Math.floor(x);
                    case "SQR" -> Functions.sqr(x);
                    case "LOG" -> Functions.log(x);
                    case "EXP" -> Functions.exp(x);
                    case "SIN" -> Functions.sin(x);
                    case "COS" -> Functions.cos(x);
                    case "TAN" -> Functions.tan(x);
                    case "ATN" -> Functions.atn(x);
                    case "RND" -> random.next(x);
                    default -> throw new IllegalArgumentException(operation);
                });
    }

    private static double number(String hex) {
        return Numbers.constant(HexFormat.fromHexDigits(hex));
    }

    private static String hex(double value) {
        return HexFormat.of().toHexDigits(Integer.reverseBytes(Numbers.pack(value)));
    }
}
