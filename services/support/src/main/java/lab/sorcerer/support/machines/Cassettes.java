package lab.sorcerer.support.machines;

import com.google.protobuf.ByteString;
import lab.sorcerer.machine.Machine;
import lab.sorcerer.machine.files.Tape;
import lab.sorcerer.proto.internal.v1.DeckLabel;
import lab.sorcerer.proto.v1.Deck;
import lab.sorcerer.proto.v1.TapeContent;

/** Describes decks and tapes as the API does. */
public final class Cassettes {
    private Cassettes() {}

    public static Deck deck(Machine machine, int unit, DeckLabel label) {
        var deck = machine.deck(unit);
        return Deck.newBuilder()
                .setUnit(unit)
                .setHasTape(deck.hasTape())
                .setTapeId(label.getTapeId())
                .setTapeName(label.getName())
                .setLength(deck.length())
                .setPosition(deck.position())
                .setMotorOn(deck.motorOn())
                .build();
    }

    public static TapeContent content(Tape tape) {
        TapeContent.Builder content = TapeContent.newBuilder().setImage(ByteString.copyFrom(tape.image()));
        tape.files()
                .forEach(file -> content.addFilesBuilder()
                        .setName(file.name())
                        .setBasic(file.isBasic())
                        .setLength(file.length())
                        .setDamage(file.isWhole() ? "" : file.condition()));
        return content.build();
    }
}
