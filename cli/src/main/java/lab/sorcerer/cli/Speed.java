package lab.sorcerer.cli;

import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** How fast a machine runs against real time, as a multiple of the original's speed. */
public record Speed(double multiple) {
    public static final Speed PERIOD = new Speed(1);
    public static final Speed MAX = new Speed(Double.POSITIVE_INFINITY);

    private static final double SLOWEST = 0.01;
    private static final double FASTEST = 10_000;

    public boolean isMax() {
        return Double.isInfinite(multiple);
    }

    /** Reads {@code period}, {@code max} or a multiple. */
    public static final class Converter implements ITypeConverter<Speed> {
        @Override
        public Speed convert(String text) {
            String word = text.toLowerCase(Locale.ROOT);
            if (word.equals("period") || word.equals("max")) {
                return word.equals("max") ? MAX : PERIOD;
            }
            double multiple = word.matches("\\d*\\.?\\d+x?") ? Double.parseDouble(word.replace("x", "")) : 0;
            if (multiple < SLOWEST || multiple > FASTEST) {
                throw new TypeConversionException("use period, max, or a multiple from 0.01 to 10000");
            }
            return new Speed(multiple);
        }
    }
}
