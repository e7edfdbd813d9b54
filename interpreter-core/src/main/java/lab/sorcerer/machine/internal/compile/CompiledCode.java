package lab.sorcerer.machine.internal.compile;

/** A {@link Region} as JVM bytecode. It has no state, so machines that run the same program share it. */
interface CompiledCode {
    /**
     * Runs from one of the region's statements for as long as it can.
     *
     * @return what {@link HotCode#run} returns
     */
    int run(Activation activation, int address);
}
