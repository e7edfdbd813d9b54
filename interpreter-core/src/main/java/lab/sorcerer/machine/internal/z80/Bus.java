package lab.sorcerer.machine.internal.z80;

/** What the processor is wired to. Addresses and ports are 0 to FFFF, and values 0 to FF. */
public interface Bus {
    int read(int address);

    void write(int address, int value);

    /** The low byte is the port's number; the high byte is whatever the instruction put beside it. */
    int in(int port);

    void out(int port, int value);
}
