package lab.sorcerer.machine;

/** Why {@link Machine#run} returned. */
public enum StopReason {
    /** One more statement would have started. */
    STATEMENTS_SPENT,
    /** The clock reached the end of the slice, or so many events have piled up that they must be taken first. */
    CYCLES_SPENT,
    /** One more byte would have been printed. */
    OUTPUT_SPENT,
    /** A line is wanted, and the key queue is empty. */
    WAITING_FOR_KEYS,
    /** WAIT is watching a port that only the outside can change. */
    WAITING_FOR_PORT,
    /** A read has reached the end of the tape, or there is no tape. */
    WAITING_FOR_TAPE,
    /** RUN/STOP is held down. */
    HELD,
    /** Machine code has run HALT. Only Ctrl-C or a reset goes on from here. */
    HALTED;

    /** Whether running again is pointless until the machine is given some input. */
    public boolean isWait() {
        return this != STATEMENTS_SPENT && this != CYCLES_SPENT && this != OUTPUT_SPENT;
    }
}
