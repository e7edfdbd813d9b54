package lab.sorcerer.cli;

import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.files.Tape;
import org.jspecify.annotations.Nullable;

/**
 * How a new machine is to be.
 *
 * @param file what to put in its memory
 * @param stringSpace in bytes, or null for the machine's own 50
 */
public record MachineSetup(
        @Nullable ProgramFile file,
        int ramKb,
        @Nullable Integer stringSpace,
        Speed speed,
        @Nullable Tape tape1,
        @Nullable Tape tape2) {}
