package lab.sorcerer.machine.internal.z80;

import static lab.sorcerer.machine.internal.z80.Alu.CARRY;
import static lab.sorcerer.machine.internal.z80.Alu.HALF;
import static lab.sorcerer.machine.internal.z80.Alu.PARITY;
import static lab.sorcerer.machine.internal.z80.Alu.SIGN;
import static lab.sorcerer.machine.internal.z80.Alu.SUBTRACT;
import static lab.sorcerer.machine.internal.z80.Alu.ZERO;

/** The instructions behind the ED prefix. The cycles returned include the prefix's. */
final class ExtendedInstructions {
    private final Z80 processor;
    private final Registers r;
    private final Bus bus;

    ExtendedInstructions(Z80 processor, Registers registers, Bus bus) {
        this.processor = processor;
        this.r = registers;
        this.bus = bus;
    }

    int execute(int opcode) {
        if ((opcode & 0xE4) == 0xA0) {
            return blockRound(opcode);
        }
        // The unassigned opcodes do nothing.
        return opcode >> 6 == 1 ? single(opcode) : 8;
    }

    private int single(int opcode) {
        int number = (opcode >> 3) & 7;
        boolean secondOfPair = (opcode & 8) != 0;
        return switch (opcode & 7) {
            case 0 -> {
                int value = bus.in(r.bc());
                r.f = (r.f & CARRY) | Alu.logicFlags(value);
                r.set(number, value);
                yield 12;
            }
            case 1 -> {
                bus.out(r.bc(), r.get(number));
                yield 12;
            }
            case 2 -> {
                if (secondOfPair) {
                    Alu.addToHlWithCarry(r, r.pair(opcode));
                } else {
                    Alu.subtractFromHlWithCarry(r, r.pair(opcode));
                }
                yield 15;
            }
            case 3 -> {
                int address = processor.fetchWord();
                if (secondOfPair) {
                    r.setPair(opcode, processor.readWord(address));
                } else {
                    processor.writeWord(address, r.pair(opcode));
                }
                yield 20;
            }
            case 4 -> {
                r.a = Alu.subtract(r, 0, r.a, 0);
                yield 8;
            }
            case 5 -> {
                r.iff1 = r.iff2;
                r.pc = processor.pop();
                yield 14;
            }
            case 6 -> {
                r.interruptMode = Math.max(0, (number & 3) - 1);
                yield 8;
            }
            default -> special(number);
        };
    }

    /** Moves to and from I and R, then RRD and RLD. */
    private int special(int number) {
        switch (number) {
            case 0 -> r.i = r.a;
            case 1 -> r.r = r.a;
            case 2, 3 -> {
                r.a = number == 2 ? r.i : r.r;
                r.f = (r.f & CARRY) | Alu.signAndZero(r.a) | (r.iff2 ? PARITY : 0);
            }
            case 4, 5 -> {
                rotateDigits(number == 5);
                return 18;
            }
            default -> {
                return 8;
            }
        }
        return 9;
    }

    private void rotateDigits(boolean leftwards) {
        int value = bus.read(r.hl());
        int digit = r.a & 0x0F;
        bus.write(r.hl(), leftwards ? ((value << 4) & 0xF0) | digit : (digit << 4) | (value >> 4));
        r.a = (r.a & 0xF0) | (leftwards ? value >> 4 : value & 0x0F);
        r.f = (r.f & CARRY) | Alu.logicFlags(r.a);
    }

    /** One round of LDI, CPI, INI, OUTI or their kin. One that repeats leaves the program counter on itself. */
    private int blockRound(int opcode) {
        int direction = (opcode & 8) == 0 ? 1 : -1;
        int address = r.hl();
        r.setHl(address + direction);
        boolean more = switch (opcode & 3) {
            case 0 -> copy(address, direction);
            case 1 -> compare(address);
            case 2 -> input(address, direction);
            default -> output(address);
        };
        if (more && (opcode & 0x10) != 0) {
            r.pc = (r.pc - 2) & 0xFFFF;
            return 21;
        }
        return 16;
    }

    private boolean copy(int address, int direction) {
        int value = bus.read(address);
        bus.write(r.de(), value);
        r.setDe(r.de() + direction);
        r.setBc(r.bc() - 1);
        r.f = (r.f & (SIGN | ZERO | CARRY)) | countFlags(r.a + value);
        return r.bc() != 0;
    }

    private boolean compare(int address) {
        int carry = r.f & CARRY;
        int rest = Alu.subtract(r, r.a, bus.read(address), 0);
        r.setBc(r.bc() - 1);
        r.f = carry | (r.f & (SIGN | ZERO | HALF | SUBTRACT)) | countFlags(rest - ((r.f & HALF) >> 4));
        return r.bc() != 0 && rest != 0;
    }

    /** Parity says that BC has not run out; bits 3 and 5 come from bits 3 and 1 of an inner sum. */
    private int countFlags(int sum) {
        return (r.bc() != 0 ? PARITY : 0) | (sum & 0x08) | ((sum << 4) & 0x20);
    }

    private boolean input(int address, int direction) {
        int value = bus.in(r.bc());
        bus.write(address, value);
        r.b = (r.b - 1) & 0xFF;
        return transferred(value, (r.c + direction) & 0xFF);
    }

    private boolean output(int address) {
        int value = bus.read(address);
        r.b = (r.b - 1) & 0xFF;
        bus.out(r.bc(), value);
        return transferred(value, r.l);
    }

    private boolean transferred(int value, int addend) {
        int sum = value + addend;
        r.f = Alu.signAndZero(r.b)
                | ((value >> 6) & SUBTRACT)
                | (sum > 0xFF ? HALF | CARRY : 0)
                | Alu.parity((sum & 7) ^ r.b);
        return r.b != 0;
    }
}
