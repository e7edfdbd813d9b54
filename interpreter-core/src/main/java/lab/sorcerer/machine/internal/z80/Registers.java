package lab.sorcerer.machine.internal.z80;

/** The whole state of the processor between two steps. Whoever sets a field keeps it within its 8 or 16 bits. */
public final class Registers {
    public int a;
    public int f;
    public int b;
    public int c;
    public int d;
    public int e;
    public int h;
    public int l;
    public int ix;
    public int iy;
    public int sp;
    public int pc;
    public int i;
    public int r;
    public int af2;
    public int bc2;
    public int de2;
    public int hl2;
    public int interruptMode;
    public boolean iff1;
    public boolean iff2;
    public boolean halted;

    public int af() {
        return (a << 8) | f;
    }

    public void setAf(int value) {
        a = (value >> 8) & 0xFF;
        f = value & 0xFF;
    }

    public int bc() {
        return (b << 8) | c;
    }

    public void setBc(int value) {
        b = (value >> 8) & 0xFF;
        c = value & 0xFF;
    }

    public int de() {
        return (d << 8) | e;
    }

    public void setDe(int value) {
        d = (value >> 8) & 0xFF;
        e = value & 0xFF;
    }

    public int hl() {
        return (h << 8) | l;
    }

    public void setHl(int value) {
        h = (value >> 8) & 0xFF;
        l = value & 0xFF;
    }

    /** BC, DE, HL or SP, as bits 4 and 5 of an opcode number them. */
    int pair(int opcode) {
        return switch ((opcode >> 4) & 3) {
            case 0 -> bc();
            case 1 -> de();
            case 2 -> hl();
            default -> sp;
        };
    }

    void setPair(int opcode, int value) {
        switch ((opcode >> 4) & 3) {
            case 0 -> setBc(value);
            case 1 -> setDe(value);
            case 2 -> setHl(value);
            default -> sp = value & 0xFFFF;
        }
    }

    /** B, C, D, E, H, L or A, as an opcode numbers them. Number 6 is no register, and reads as 0. */
    int get(int number) {
        return switch (number) {
            case 0 -> b;
            case 1 -> c;
            case 2 -> d;
            case 3 -> e;
            case 4 -> h;
            case 5 -> l;
            case 7 -> a;
            default -> 0;
        };
    }

    /** Setting number 6 does nothing. */
    void set(int number, int value) {
        switch (number) {
            case 0 -> b = value;
            case 1 -> c = value;
            case 2 -> d = value;
            case 3 -> e = value;
            case 4 -> h = value;
            case 5 -> l = value;
            case 7 -> a = value;
            default -> {}
        }
    }
}
