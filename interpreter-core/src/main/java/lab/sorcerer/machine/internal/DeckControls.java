package lab.sorcerer.machine.internal;

import lab.sorcerer.machine.Deck;
import lab.sorcerer.machine.internal.cassette.Cassette;
import lab.sorcerer.proto.internal.v1.InputKind;

/** The buttons of one cassette unit. */
public record DeckControls(Cassette cassette, Computer computer, int unit) implements Deck {
    @Override
    public void insert(byte[] image) {
        cassette.insert(image);
        computer.observer().input(InputKind.INPUT_KIND_INSERT, unit, image);
    }

    @Override
    public void eject() {
        cassette.eject();
        computer.observer().input(InputKind.INPUT_KIND_EJECT, unit);
    }

    @Override
    public boolean hasTape() {
        return cassette.hasTape();
    }

    @Override
    public byte[] image() {
        return cassette.image();
    }

    @Override
    public int length() {
        return cassette.length();
    }

    @Override
    public int position() {
        return cassette.position();
    }

    @Override
    public void wind(int position) {
        cassette.wind(position);
        computer.observer().input(InputKind.INPUT_KIND_WIND, 2 * cassette.position() + unit - 1);
    }

    @Override
    public boolean motorOn() {
        return computer.ports.motorIsOn(unit);
    }
}
