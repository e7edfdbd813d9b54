package lab.sorcerer.machine;

/** A cassette unit. Recording adds to the end of the tape, so it never destroys what is there. */
public interface Deck {
    /** The most that a tape holds: over two hours at 1200 baud. Recording past it is an FC error. */
    int CAPACITY = 1 << 20;

    /**
     * Puts in a {@code .tape} image, rewound, in place of any other.
     *
     * @throws IllegalArgumentException if it is longer than {@link #CAPACITY}
     */
    void insert(byte[] image);

    /** Takes the tape out. Recording with no tape in the unit starts a blank one. */
    void eject();

    boolean hasTape();

    /** The whole tape; empty if there is none. */
    byte[] image();

    int length();

    /** How many bytes lie before the next one to be read. */
    int position();

    /** Winds to a position, or as near to it as the tape goes. 0 rewinds. */
    void wind(int position);

    boolean motorOn();
}
