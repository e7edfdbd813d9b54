package lab.sorcerer.machine.internal.z80;

/**
 * A Z80, undocumented instructions included. Nothing on a Sorcerer raises interrupts, so none is ever taken.
 *
 * <p>Each method that carries out an instruction returns the cycles that it took.
 */
public final class Z80 {
    /** The operand number that means the byte at HL. */
    private static final int MEMORY = 6;

    private static final int HALT = 0x76;

    private final Bus bus;
    private final Registers r = new Registers();
    private final ExtendedInstructions extended;

    public Z80(Bus bus) {
        this.bus = bus;
        this.extended = new ExtendedInstructions(this, r, bus);
    }

    public Registers registers() {
        return r;
    }

    /**
     * Runs one instruction, one round of a repeating block instruction, or one prefix that another follows, and returns
     * its cycles. After HALT it only idles, until {@link Registers#halted} is cleared.
     */
    public int step() {
        return r.halted ? 4 : execute(fetchOpcode());
    }

    public void push(int value) {
        r.sp = (r.sp - 2) & 0xFFFF;
        writeWord(r.sp, value);
    }

    public int pop() {
        int value = readWord(r.sp);
        r.sp = (r.sp + 2) & 0xFFFF;
        return value;
    }

    private int execute(int opcode) {
        return switch (opcode >> 6) {
            case 0 -> firstQuarter(opcode);
            case 1 -> load(opcode);
            case 2 -> {
                Alu.accumulate(r, opcode, operand(opcode & 7));
                yield (opcode & 7) == MEMORY ? 7 : 4;
            }
            default -> lastQuarter(opcode);
        };
    }

    /** Opcodes 00 to 3F. */
    private int firstQuarter(int opcode) {
        int target = opcode >> 3;
        switch (opcode) {
            case 0x00 -> {}
            case 0x01, 0x11, 0x21, 0x31 -> {
                r.setPair(opcode, fetchWord());
                return 10;
            }
            case 0x02, 0x12 -> {
                bus.write(r.pair(opcode), r.a);
                return 7;
            }
            case 0x0A, 0x1A -> {
                r.a = bus.read(r.pair(opcode));
                return 7;
            }
            case 0x22, 0x2A, 0x32, 0x3A -> {
                return loadDirect(opcode, fetchWord());
            }
            case 0x03, 0x13, 0x23, 0x33 -> {
                r.setPair(opcode, r.pair(opcode) + 1);
                return 6;
            }
            case 0x0B, 0x1B, 0x2B, 0x3B -> {
                r.setPair(opcode, r.pair(opcode) - 1);
                return 6;
            }
            case 0x09, 0x19, 0x29, 0x39 -> {
                Alu.addToHl(r, r.pair(opcode));
                return 11;
            }
            case 0x04, 0x0C, 0x14, 0x1C, 0x24, 0x2C, 0x3C -> r.set(target, Alu.increment(r, r.get(target)));
            case 0x05, 0x0D, 0x15, 0x1D, 0x25, 0x2D, 0x3D -> r.set(target, Alu.decrement(r, r.get(target)));
            case 0x06, 0x0E, 0x16, 0x1E, 0x26, 0x2E, 0x3E -> {
                r.set(target, fetch());
                return 7;
            }
            case 0x34, 0x35, 0x36 -> {
                return changeMemory(opcode, r.hl());
            }
            case 0x07, 0x0F, 0x17, 0x1F -> Alu.rotateAccumulator(r, opcode);
            case 0x08 -> {
                int other = r.af2;
                r.af2 = r.af();
                r.setAf(other);
            }
            case 0x10 -> {
                r.b = (r.b - 1) & 0xFF;
                return 1 + jumpRelative(r.b != 0);
            }
            case 0x18 -> {
                return jumpRelative(true);
            }
            case 0x20, 0x28, 0x30, 0x38 -> {
                return jumpRelative(Alu.holds(r, opcode - 0x20));
            }
            case 0x27 -> Alu.decimalAdjust(r);
            case 0x2F -> Alu.complement(r);
            case 0x37 -> Alu.setCarry(r);
            default -> Alu.complementCarry(r);
        }
        return 4;
    }

    /** Opcodes 40 to 7F. */
    private int load(int opcode) {
        int target = (opcode >> 3) & 7;
        int source = opcode & 7;
        if (target != MEMORY) {
            r.set(target, operand(source));
            return source == MEMORY ? 7 : 4;
        }
        if (opcode == HALT) {
            r.halted = true;
            return 4;
        }
        bus.write(r.hl(), r.get(source));
        return 7;
    }

    /** Opcodes C0 to FF. */
    private int lastQuarter(int opcode) {
        switch (opcode) {
            case 0xC0, 0xC8, 0xD0, 0xD8, 0xE0, 0xE8, 0xF0, 0xF8 -> {
                if (!Alu.holds(r, opcode)) {
                    return 5;
                }
                r.pc = pop();
                return 11;
            }
            case 0xC9 -> r.pc = pop();
            case 0xC1, 0xD1, 0xE1 -> r.setPair(opcode, pop());
            case 0xF1 -> r.setAf(pop());
            case 0xC5, 0xD5, 0xE5, 0xF5 -> {
                push(opcode == 0xF5 ? r.af() : r.pair(opcode));
                return 11;
            }
            case 0xC2, 0xCA, 0xD2, 0xDA, 0xE2, 0xEA, 0xF2, 0xFA -> {
                int address = fetchWord();
                if (Alu.holds(r, opcode)) {
                    r.pc = address;
                }
            }
            case 0xC3 -> r.pc = fetchWord();
            case 0xC4, 0xCC, 0xD4, 0xDC, 0xE4, 0xEC, 0xF4, 0xFC, 0xCD -> {
                int address = fetchWord();
                if (opcode == 0xCD || Alu.holds(r, opcode)) {
                    push(r.pc);
                    r.pc = address;
                    return 17;
                }
            }
            case 0xC6, 0xCE, 0xD6, 0xDE, 0xE6, 0xEE, 0xF6, 0xFE -> {
                Alu.accumulate(r, opcode, fetch());
                return 7;
            }
            case 0xC7, 0xCF, 0xD7, 0xDF, 0xE7, 0xEF, 0xF7, 0xFF -> {
                push(r.pc);
                r.pc = opcode & 0x38;
                return 11;
            }
            case 0xCB -> {
                return bitInstruction(fetchOpcode());
            }
            case 0xED -> {
                return extended.execute(fetchOpcode());
            }
            case 0xDD, 0xFD -> {
                return 4 + indexed(opcode == 0xDD);
            }
            default -> {
                return exchangeOrControl(opcode);
            }
        }
        return 10;
    }

    private int exchangeOrControl(int opcode) {
        int hl = r.hl();
        switch (opcode) {
            case 0xD3 -> {
                bus.out((r.a << 8) | fetch(), r.a);
                return 11;
            }
            case 0xDB -> {
                r.a = bus.in((r.a << 8) | fetch());
                return 11;
            }
            case 0xD9 -> {
                int bc = r.bc();
                int de = r.de();
                r.setBc(r.bc2);
                r.setDe(r.de2);
                r.setHl(r.hl2);
                r.bc2 = bc;
                r.de2 = de;
                r.hl2 = hl;
            }
            case 0xE3 -> {
                r.setHl(readWord(r.sp));
                writeWord(r.sp, hl);
                return 19;
            }
            case 0xE9 -> r.pc = hl;
            case 0xEB -> {
                r.setHl(r.de());
                r.setDe(hl);
            }
            case 0xF9 -> {
                r.sp = hl;
                return 6;
            }
            default -> {
                r.iff1 = opcode == 0xFB;
                r.iff2 = r.iff1;
            }
        }
        return 4;
    }

    private int loadDirect(int opcode, int address) {
        switch (opcode) {
            case 0x22 -> writeWord(address, r.hl());
            case 0x2A -> r.setHl(readWord(address));
            case 0x32 -> bus.write(address, r.a);
            default -> r.a = bus.read(address);
        }
        return opcode < 0x30 ? 16 : 13;
    }

    /** INC, DEC or LD with a constant, on a byte of memory. */
    private int changeMemory(int opcode, int address) {
        if (opcode == 0x36) {
            bus.write(address, fetch());
            return 10;
        }
        int value = bus.read(address);
        bus.write(address, opcode == 0x34 ? Alu.increment(r, value) : Alu.decrement(r, value));
        return 11;
    }

    private int jumpRelative(boolean taken) {
        int offset = (byte) fetch();
        if (!taken) {
            return 7;
        }
        r.pc = (r.pc + offset) & 0xFFFF;
        return 12;
    }

    private int bitInstruction(int opcode) {
        int number = opcode & 7;
        if (number == MEMORY) {
            return bitInstructionAt(r.hl(), opcode);
        }
        r.set(number, Alu.bitOperation(r, opcode, r.get(number)));
        return 8;
    }

    private int bitInstructionAt(int address, int opcode) {
        int result = Alu.bitOperation(r, opcode, bus.read(address));
        if (opcode >> 6 == 1) {
            return 12;
        }
        bus.write(address, result);
        // The indexed forms also copy the result to the register that the opcode names.
        r.set(opcode & 7, result);
        return 15;
    }

    /** What follows a DD or FD prefix: the plain instruction, with IX or IY standing in for HL. */
    private int indexed(boolean ix) {
        int opcode = bus.read(r.pc);
        if (opcode == 0xDD || opcode == 0xED || opcode == 0xFD) {
            return 0;
        }
        fetchOpcode();
        int index = ix ? r.ix : r.iy;
        if (opcode == 0xCB || usesMemory(opcode)) {
            return displaced(opcode, (index + (byte) fetch()) & 0xFFFF);
        }
        if (opcode == 0xD9 || opcode == 0xEB) {
            return execute(opcode);
        }
        int hl = r.hl();
        r.setHl(index);
        int cycles = execute(opcode);
        if (ix) {
            r.ix = r.hl();
        } else {
            r.iy = r.hl();
        }
        r.setHl(hl);
        return cycles;
    }

    private static boolean usesMemory(int opcode) {
        return switch (opcode >> 6) {
            case 0 -> opcode >= 0x34 && opcode <= 0x36;
            case 1 -> ((opcode & 7) == MEMORY) != (((opcode >> 3) & 7) == MEMORY);
            case 2 -> (opcode & 7) == MEMORY;
            default -> false;
        };
    }

    /** An instruction on (IX+d) or (IY+d). Here H and L are themselves. */
    private int displaced(int opcode, int address) {
        if (opcode == 0xCB) {
            return 4 + bitInstructionAt(address, fetch());
        }
        if (opcode < 0x40) {
            return changeMemory(opcode, address) + (opcode == 0x36 ? 5 : 8);
        }
        if (opcode >= 0x80) {
            Alu.accumulate(r, opcode, bus.read(address));
        } else if ((opcode & 7) == MEMORY) {
            r.set((opcode >> 3) & 7, bus.read(address));
        } else {
            bus.write(address, r.get(opcode & 7));
        }
        return 15;
    }

    private int operand(int number) {
        return number == MEMORY ? bus.read(r.hl()) : r.get(number);
    }

    private int fetchOpcode() {
        r.r = (r.r & 0x80) | ((r.r + 1) & 0x7F);
        return fetch();
    }

    private int fetch() {
        int value = bus.read(r.pc);
        r.pc = (r.pc + 1) & 0xFFFF;
        return value;
    }

    int fetchWord() {
        int value = readWord(r.pc);
        r.pc = (r.pc + 2) & 0xFFFF;
        return value;
    }

    int readWord(int address) {
        return bus.read(address) | (bus.read((address + 1) & 0xFFFF) << 8);
    }

    void writeWord(int address, int value) {
        bus.write(address, value & 0xFF);
        bus.write((address + 1) & 0xFFFF, (value >> 8) & 0xFF);
    }
}
