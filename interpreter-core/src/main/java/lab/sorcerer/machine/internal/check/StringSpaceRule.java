package lab.sorcerer.machine.internal.check;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import lab.sorcerer.machine.internal.check.Facts.Name;
import lab.sorcerer.machine.internal.check.Facts.Store;
import lab.sorcerer.machine.internal.listing.Warnings;

/** Estimates the string space that a program takes, and marks the statement at which it would run out. */
final class StringSpaceRule {
    private static final int LONGEST_STRING = 255;

    /** A guess at how often a loop made with GOTO goes round. */
    private static final int JUMP_ROUNDS = 10;

    private final Map<String, Integer> lengths = new HashMap<>();
    private final Map<String, Integer> held = new HashMap<>();
    private final BitSet loopedLines = new BitSet();
    private final Facts facts;
    private long total;

    private StringSpaceRule(Facts facts) {
        this.facts = facts;
        for (Facts.Jump jump : facts.jumps) {
            if (jump.target() <= jump.span().line().number()) {
                loopedLines.set(jump.target(), jump.span().line().number() + 1);
            }
        }
    }

    static void check(Facts facts, Warnings warnings) {
        StringSpaceRule rule = new StringSpaceRule(facts);
        Store overflowing = null;
        long most = 0;
        for (Store store : facts.stores) {
            most = Math.max(most, rule.peakDuring(store));
            if (overflowing == null && most > facts.stringSpace) {
                overflowing = store;
            }
        }
        if (overflowing != null) {
            long advised = Math.min(30_000, (most * 2 / 1000 + 1) * 1000);
            warnings.add(overflowing
                    .target()
                    .span()
                    .warning("strings are likely to outgrow their " + (int) facts.stringSpace
                            + " bytes here, which is ?OS; start the program with CLEAR " + advised));
        }
    }

    private long peakDuring(Store store) {
        String target = store.target().identity();
        boolean looped = store.rounds() == 1
                && loopedLines.get(store.target().span().line().number());
        int added = store.value().length();
        boolean grows = false;
        for (Name part : store.value().parts()) {
            if (part.identity().equals(target) && !part.array()) {
                grows = true;
            } else {
                added += lengths.getOrDefault(part.identity(), 1);
            }
        }
        int before = lengths.getOrDefault(target, 0);
        long rounds = store.rounds();
        if (looped) {
            // A string that grows in a loop with no count is taken to grow for good.
            rounds = grows ? LONGEST_STRING : JUMP_ROUNDS;
        }
        int length = (int) Math.min(LONGEST_STRING, grows ? before + added * rounds : added);
        lengths.put(target, Math.max(before, length));
        if (store.value().literal()) {
            return total;
        }
        int space = (int) (facts.movingElements.contains(store.target()) ? length * rounds : length);
        total += Math.max(0, space - held.getOrDefault(target, 0));
        held.merge(target, space, Math::max);
        // The old string keeps its space while the new one is made.
        return total + (grows && rounds > 1 ? length - added : 0);
    }
}
