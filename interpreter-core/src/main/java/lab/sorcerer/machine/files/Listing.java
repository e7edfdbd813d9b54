package lab.sorcerer.machine.files;

import java.util.ArrayList;
import java.util.List;
import lab.sorcerer.machine.Program;
import lab.sorcerer.machine.internal.listing.ListingWriter;
import lab.sorcerer.machine.internal.listing.StoredLines;

/** Writes a program as text that {@link ProgramFile#read} turns back into the same bytes. */
public final class Listing {
    private Listing() {}

    /**
     * The listing, with {@code \n} after each line and no other control character. Graphics appear as Unicode, and a byte
     * that would not read back as itself as an escape such as {@code {$0C}}.
     */
    public static String write(Program program) {
        return ListingWriter.write(StoredLines.parse(program.bytes()));
    }

    /** Why this program's listing would not read back to the same bytes. Empty for all but odd or damaged programs. */
    public static List<Warning> warnings(Program program) {
        StoredLines stored = StoredLines.parse(program.bytes());
        List<Warning> warnings = new ArrayList<>();
        if (!stored.ascending()) {
            warnings.add(Warning.of("the program's lines are out of order; reading this listing back will sort them"));
        }
        if (!stored.complete()) {
            warnings.add(Warning.of("the program's end is damaged; only its whole lines are listed"));
        }
        return warnings;
    }
}
