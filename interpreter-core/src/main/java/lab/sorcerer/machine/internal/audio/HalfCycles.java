package lab.sorcerer.machine.internal.audio;

/** Measures the time between a wave's zero crossings, whatever its level, polarity or offset, and in spite of hiss. */
final class HalfCycles {
    private static final double HUM_HERTZ = 120;
    private static final double LEVEL_SECONDS = 0.005;

    /** A crossing counts once the wave has gone this share of its mean level beyond zero. */
    private static final double HYSTERESIS = 0.25;

    private final double samplesPerUnit;
    private final double offsetGain;
    private final double levelGain;

    private final int[] window;
    private int windowAt;
    private int windowSum;

    private double offset;
    private double level;
    private double previous;
    private boolean high;
    private long now;
    private double crossing;
    private double lastCounted;

    /** Half cycles of the tone for 1s, {@code highTone}, are the unit of measure. */
    HalfCycles(int rate, int highTone) {
        samplesPerUnit = rate / (2.0 * highTone);
        window = new int[Math.max(1, (int) (samplesPerUnit * 0.85))];
        offsetGain = 1 - StrictMath.exp(-2 * Math.PI * HUM_HERTZ / rate);
        levelGain = 1 / (LEVEL_SECONDS * rate);
    }

    /** Takes a sample. Returns the length in units of the half cycle that it completes, or else 0. */
    double accept(int sample) {
        windowSum += sample - window[windowAt];
        window[windowAt] = sample;
        windowAt = windowAt + 1 == window.length ? 0 : windowAt + 1;
        // The small constants keep silence from decaying into subnormal numbers, which are slow.
        double value = windowSum + 1e-3 - offset;
        offset += value * offsetGain;
        level += (Math.abs(value) + 1e-3 - level) * levelGain;
        now++;
        if ((value > 0) != (previous > 0)) {
            crossing = now - value / (value - previous);
        }
        previous = value;
        if ((high ? -value : value) <= level * HYSTERESIS) {
            return 0;
        }
        high = !high;
        double length = crossing - lastCounted;
        lastCounted = crossing;
        return length / samplesPerUnit;
    }
}
