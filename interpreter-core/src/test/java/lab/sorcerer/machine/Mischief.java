package lab.sorcerer.machine;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Random;

/** Seeded ways of spoiling a machine: the same seed always does the same things. */
final class Mischief {
    private static final List<Program> PROGRAMS = Recordings.cases()
            .filter(recorded -> recorded.get("job").has("program"))
            .limit(120)
            .map(recorded -> Student.program(new String(Recordings.decode(recorded.at("/job/program")), ISO_8859_1)))
            .toList();

    private static final List<String> LINES = List.of(
            "RUN",
            "RUN",
            "RUN",
            "CONT",
            "GOTO 50",
            "LIST",
            "LLIST",
            "X=USR(0)",
            "55 PRINT FRE(\"\")",
            "60",
            "CLEAR 200",
            "NEXT",
            "RETURN",
            "DIM Z(9,9),Z$(20)",
            "READ A$,A",
            "CSAVE X",
            "CSAVE*1 G",
            "CLOAD*1 G",
            "CLOAD",
            "BYE",
            "DU 0 20",
            "GO 0",
            "PP",
            "WAIT 254,32",
            "OUT 255,INP(9)",
            "NULL 3",
            "5 INPUT A$,A",
            "999 GOTO 50",
            "FOR I=1 TO 50:POKE 256+RND(1)*900,RND(1)*256:NEXT:RUN",
            "256 POKE 469+RND(1)*1500,RND(1)*256");

    private final Random dice;

    Mischief(long seed) {
        dice = new Random(seed);
    }

    Machine machine() {
        Machine machine = Machine.switchOn(dice.nextBoolean() ? 8 : 48);
        machine.load(PROGRAMS.get(dice.nextInt(PROGRAMS.size())));
        return machine;
    }

    void meddle(Machine machine) {
        int top = machine.ramKb() * 1024;
        switch (dice.nextInt(12)) {
            case 0 -> poke(machine, 0x100, 0xD5);
            case 1 -> poke(machine, 0x1B3, 12);
            case 2 -> poke(machine, 0x145, 6);
            case 3, 4 -> poke(machine, Program.ADDRESS, machine.program().size() + 200);
            case 5 -> poke(machine, top - 0x200, 0x200);
            case 6 -> plantMachineCode(machine);
            case 7 -> machine.pressBreak();
            case 8 -> machine.deck(1).wind(0);
            default -> {}
        }
        machine.type(LINES.get(dice.nextInt(LINES.size())) + "\r");
    }

    private void poke(Machine machine, int from, int range) {
        machine.write(from + dice.nextInt(range), bytes(1 + dice.nextInt(2)));
    }

    private void plantMachineCode(Machine machine) {
        machine.write(0, bytes(200));
        machine.write(260, new byte[2]);
        machine.type("X=USR(0)\r");
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        dice.nextBytes(bytes);
        return bytes;
    }
}
