package lab.sorcerer.machine.internal.listing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import lab.sorcerer.machine.files.Warning;

/** Collects warnings, up to a number that a person might still read. */
public final class Warnings {
    private static final int LIMIT = 200;

    private final List<Warning> kept = new ArrayList<>();
    private int dropped;

    public void add(Warning warning) {
        addLazily(() -> warning);
    }

    /** For a warning that is costly to word, and may come very often. */
    public void addLazily(Supplier<Warning> warning) {
        if (kept.size() < LIMIT) {
            kept.add(warning.get());
        } else {
            dropped++;
        }
    }

    /** The warnings in the order of the file. */
    public List<Warning> toList() {
        List<Warning> all = new ArrayList<>(kept);
        if (all.size() > 1) {
            all.sort(Comparator.comparingInt(Warning::line).thenComparingInt(Warning::column));
        }
        if (dropped > 0) {
            all.add(Warning.of(dropped + " more warnings are not shown"));
        }
        return List.copyOf(all);
    }
}
