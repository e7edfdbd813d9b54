package lab.sorcerer.worker.devices;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import lab.sorcerer.machine.Deck;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.files.Tape;
import lab.sorcerer.machine.files.TapeFile;
import lab.sorcerer.proto.internal.v1.DeckCommand;
import lab.sorcerer.proto.internal.v1.DeckLabel;
import lab.sorcerer.proto.v1.AttachResponse;
import lab.sorcerer.proto.v1.Decks;
import lab.sorcerer.storage.TapeTable;
import lab.sorcerer.support.Ids;
import lab.sorcerer.support.Refusals;
import lab.sorcerer.support.machines.Cassettes;
import lab.sorcerer.support.machines.Pace;

/** The two decks, and the library's tapes that they hold copies of. Nothing that was on a tape in a deck is lost. */
final class TapeDecks {
    private static final long NOT_SHOWN = -1;

    private final String sessionId;
    private final Machine machine;
    private final Consumer<AttachResponse> viewers;
    private final List<Slot> slots = List.of(new Slot(1), new Slot(2));
    private final List<TapeTable.Recording> recordings = new ArrayList<>();
    private final Pace pace;

    private static final class Slot {
        final int unit;
        DeckLabel label = DeckLabel.getDefaultInstance();
        int unstoredBytes;
        long shown = NOT_SHOWN;

        Slot(int unit) {
            this.unit = unit;
        }
    }

    TapeDecks(String sessionId, Machine machine, List<DeckLabel> labels, Consumer<AttachResponse> viewers, long now) {
        this.sessionId = sessionId;
        this.machine = machine;
        this.viewers = viewers;
        pace = new Pace(Pace.TOP_RATE, now);
        for (int index = 0; index < labels.size(); index++) {
            slots.get(index).label = labels.get(index);
        }
    }

    void operate(DeckCommand command) {
        Slot slot = slots.get(command.getUnit() - 1);
        Deck deck = machine.deck(slot.unit);
        switch (command.getActionCase()) {
            case WIND_TO -> deck.wind(command.getWindTo());
            case INSERT -> {
                putAway(slot);
                deck.insert(command.getInsert().toByteArray());
                slot.label = command.getLabel();
            }
            case EJECT -> putAway(slot);
            case ACTION_NOT_SET -> throw Refusals.invalid("this worker does not know that deck command");
        }
    }

    void recorded(int unit, int bytes) {
        slots.get(unit - 1).unstoredBytes += bytes;
    }

    List<TapeTable.Recording> takeRecordings() {
        for (Slot slot : slots) {
            if (slot.unstoredBytes > 0) {
                store(slot);
            }
        }
        List<TapeTable.Recording> taken = List.copyOf(recordings);
        recordings.clear();
        return taken;
    }

    List<DeckLabel> labels() {
        return List.of(slots.get(0).label, slots.get(1).label);
    }

    private void putAway(Slot slot) {
        Deck deck = machine.deck(slot.unit);
        if (slot.unstoredBytes > 0 || (slot.label.getTapeId().isEmpty() && deck.length() > 0)) {
            store(slot);
        }
        deck.eject();
        slot.label = DeckLabel.getDefaultInstance();
        slot.shown = NOT_SHOWN;
    }

    private void store(Slot slot) {
        byte[] image = machine.deck(slot.unit).image();
        if (slot.label.getTapeId().isEmpty()) {
            String name = slot.label.getName().isEmpty() ? nameFor(image) : slot.label.getName();
            slot.label =
                    DeckLabel.newBuilder().setTapeId(Ids.random()).setName(name).build();
            slot.shown = NOT_SHOWN;
        }
        String id = slot.label.getTapeId();
        String spareId = Ids.forRequest(sessionId, "tape " + slot.unit, id);
        recordings.add(
                new TapeTable.Recording(id, spareId, slot.label.getName(), image, image.length - slot.unstoredBytes));
        slot.unstoredBytes = 0;
    }

    private static String nameFor(byte[] image) {
        return Tape.of(image).files().stream()
                .map(TapeFile::name)
                .filter(name -> !name.isBlank())
                .findFirst()
                .orElse("Data");
    }

    void showEverything() {
        slots.get(0).shown = NOT_SHOWN;
    }

    long show(long now, boolean last) {
        if (isShown(slots.get(0)) && isShown(slots.get(1))) {
            return SessionDevices.NEVER;
        }
        long wait = pace.nanosToWait(now);
        if (wait > 0 && !last) {
            return wait;
        }
        pace.count(now);
        Decks.Builder decks = Decks.newBuilder();
        for (Slot slot : slots) {
            slot.shown = state(slot);
            decks.addDecks(Cassettes.deck(machine, slot.unit, slot.label));
        }
        viewers.accept(AttachResponse.newBuilder().setDecks(decks).build());
        return SessionDevices.NEVER;
    }

    private boolean isShown(Slot slot) {
        return slot.shown == state(slot);
    }

    /** All that can change by itself, in one number, since this is asked after every slice. */
    private long state(Slot slot) {
        Deck deck = machine.deck(slot.unit);
        return (long) deck.length() << 32
                | (long) deck.position() << 2
                | (deck.hasTape() ? 2 : 0)
                | (deck.motorOn() ? 1 : 0);
    }
}
