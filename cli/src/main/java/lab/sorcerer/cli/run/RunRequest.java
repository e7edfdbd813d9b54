package lab.sorcerer.cli.run;

import lab.sorcerer.cli.MachineSetup;
import lab.sorcerer.machine.files.ProgramFile;
import lab.sorcerer.machine.internal.text.Keyword;

/**
 * A program to run.
 *
 * @param file the same as the setup's
 * @param maxStatements {@link Long#MAX_VALUE} for no limit
 */
public record RunRequest(ProgramFile file, MachineSetup setup, long maxStatements, boolean trace) {
    /** What to type to start it. */
    public String startKeys() {
        return setup.startKeys();
    }

    /** Whether it might look for keys without waiting for a line. Only then need keys be typed while it runs. */
    public boolean mayPollKeys() {
        for (byte stored : file.program().bytes()) {
            if ((stored & 0xFF) == Keyword.USR.token() || (stored & 0xFF) == Keyword.INP.token()) {
                return true;
            }
        }
        return !file.blocks().isEmpty();
    }
}
