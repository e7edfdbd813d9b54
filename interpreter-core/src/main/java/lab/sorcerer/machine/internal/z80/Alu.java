package lab.sorcerer.machine.internal.z80;

/** The arithmetic and logic unit: every calculation that sets the flags. */
final class Alu {
    static final int CARRY = 0x01;
    static final int SUBTRACT = 0x02;
    /** Parity, or overflow. */
    static final int PARITY = 0x04;

    static final int HALF = 0x10;
    static final int ZERO = 0x40;
    static final int SIGN = 0x80;

    /** The undocumented bits 3 and 5, which mostly copy those of the result. */
    static final int COPIED = 0x28;

    private static final int KEPT = SIGN | ZERO | PARITY;

    private Alu() {}

    static int signAndZero(int value) {
        return value == 0 ? ZERO : value & (SIGN | COPIED);
    }

    static int parity(int value) {
        return (~Integer.bitCount(value) & 1) << 2;
    }

    static int logicFlags(int value) {
        return signAndZero(value) | parity(value);
    }

    /** ADD, ADC, SUB, SBC, AND, XOR, OR or CP, as bits 3 to 5 of the opcode say. */
    static void accumulate(Registers r, int opcode, int value) {
        switch ((opcode >> 3) & 7) {
            case 0 -> r.a = add(r, value, 0);
            case 1 -> r.a = add(r, value, r.f & CARRY);
            case 2 -> r.a = subtract(r, r.a, value, 0);
            case 3 -> r.a = subtract(r, r.a, value, r.f & CARRY);
            case 4 -> logic(r, r.a & value, HALF);
            case 5 -> logic(r, r.a ^ value, 0);
            case 6 -> logic(r, r.a | value, 0);
            default -> {
                subtract(r, r.a, value, 0);
                r.f = (r.f & ~COPIED) | (value & COPIED);
            }
        }
    }

    private static void logic(Registers r, int result, int half) {
        r.a = result;
        r.f = logicFlags(result) | half;
    }

    private static int add(Registers r, int value, int carry) {
        int sum = r.a + value + carry;
        int overflow = (((r.a ^ sum) & (value ^ sum)) >> 5) & PARITY;
        r.f = signAndZero(sum & 0xFF) | ((r.a ^ value ^ sum) & HALF) | overflow | (sum >> 8);
        return sum & 0xFF;
    }

    static int subtract(Registers r, int from, int value, int borrow) {
        int rest = from - value - borrow;
        int overflow = (((from ^ value) & (from ^ rest)) >> 5) & PARITY;
        r.f = signAndZero(rest & 0xFF) | ((from ^ value ^ rest) & HALF) | overflow | SUBTRACT | (rest >>> 31);
        return rest & 0xFF;
    }

    static int increment(Registers r, int value) {
        int result = (value + 1) & 0xFF;
        r.f = (r.f & CARRY) | signAndZero(result) | ((value ^ result) & HALF) | (result == 0x80 ? PARITY : 0);
        return result;
    }

    static int decrement(Registers r, int value) {
        int result = (value - 1) & 0xFF;
        int overflow = value == 0x80 ? PARITY : 0;
        r.f = (r.f & CARRY) | signAndZero(result) | ((value ^ result) & HALF) | overflow | SUBTRACT;
        return result;
    }

    static void addToHl(Registers r, int value) {
        int sum = r.hl() + value;
        r.f = (r.f & KEPT) | (((r.hl() ^ value ^ sum) >> 8) & HALF) | ((sum >> 8) & COPIED) | (sum >> 16);
        r.setHl(sum);
    }

    static void addToHlWithCarry(Registers r, int value) {
        int sum = r.hl() + value + (r.f & CARRY);
        setHlAndFlags(r, value, sum, (r.hl() ^ sum) & (value ^ sum));
    }

    static void subtractFromHlWithCarry(Registers r, int value) {
        int rest = r.hl() - value - (r.f & CARRY);
        setHlAndFlags(r, value, rest, (r.hl() ^ value) & (r.hl() ^ rest));
        r.f |= SUBTRACT;
    }

    private static void setHlAndFlags(Registers r, int operand, int result, int overflow) {
        r.f = ((result >> 8) & (SIGN | COPIED))
                | ((result & 0xFFFF) == 0 ? ZERO : 0)
                | (((r.hl() ^ operand ^ result) >> 8) & HALF)
                | ((overflow >> 13) & PARITY)
                | ((result >> 16) & CARRY);
        r.setHl(result);
    }

    /** RLC, RRC, RL, RR, SLA, SRA, SLL or SRL, as bits 3 to 5 of the opcode say. */
    static int shift(Registers r, int opcode, int value) {
        int carry = r.f & CARRY;
        int shifted = switch ((opcode >> 3) & 7) {
            case 0 -> (value << 1) | (value >> 7);
            case 1 -> (value >> 1) | (value << 7);
            case 2 -> (value << 1) | carry;
            case 3 -> (value >> 1) | (carry << 7);
            case 4 -> value << 1;
            case 5 -> (value >> 1) | (value & 0x80);
            case 6 -> (value << 1) | 1;
            default -> value >> 1;
        };
        int result = shifted & 0xFF;
        boolean leftwards = (opcode & 8) == 0;
        r.f = logicFlags(result) | (leftwards ? value >> 7 : value & 1);
        return result;
    }

    /** RLCA, RRCA, RLA or RRA, which leave sign, zero and parity alone. */
    static void rotateAccumulator(Registers r, int opcode) {
        int kept = r.f & KEPT;
        r.a = shift(r, opcode, r.a);
        r.f = kept | (r.f & (COPIED | CARRY));
    }

    /** The instructions behind the CB prefix: shifts, BIT, RES and SET. Returns the operand's new value. */
    static int bitOperation(Registers r, int opcode, int value) {
        int mask = 1 << ((opcode >> 3) & 7);
        return switch (opcode >> 6) {
            case 0 -> shift(r, opcode, value);
            case 1 -> {
                r.f = (r.f & CARRY) | HALF | (logicFlags(value & mask) & KEPT) | (value & COPIED);
                yield value;
            }
            case 2 -> value & ~mask;
            default -> value | mask;
        };
    }

    static void decimalAdjust(Registers r) {
        boolean carry = (r.f & CARRY) != 0 || r.a > 0x99;
        int correction = (carry ? 0x60 : 0) | ((r.f & HALF) != 0 || (r.a & 0x0F) > 9 ? 6 : 0);
        int result = ((r.f & SUBTRACT) == 0 ? r.a + correction : r.a - correction) & 0xFF;
        r.f = logicFlags(result) | ((r.a ^ result) & HALF) | (r.f & SUBTRACT) | (carry ? CARRY : 0);
        r.a = result;
    }

    static void complement(Registers r) {
        r.a ^= 0xFF;
        r.f = (r.f & (KEPT | CARRY)) | (r.a & COPIED) | HALF | SUBTRACT;
    }

    static void setCarry(Registers r) {
        r.f = (r.f & KEPT) | (r.a & COPIED) | CARRY;
    }

    static void complementCarry(Registers r) {
        r.f = (r.f & KEPT) | (r.a & COPIED) | ((r.f & CARRY) == 0 ? CARRY : HALF);
    }

    /** NZ, Z, NC, C, PO, PE, P or M, as bits 3 to 5 of the opcode say. */
    static boolean holds(Registers r, int opcode) {
        int flag = switch ((opcode >> 4) & 3) {
            case 0 -> ZERO;
            case 1 -> CARRY;
            case 2 -> PARITY;
            default -> SIGN;
        };
        return ((r.f & flag) != 0) == ((opcode & 8) != 0);
    }
}
