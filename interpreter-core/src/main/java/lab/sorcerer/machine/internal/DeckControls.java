package lab.sorcerer.machine.internal;

import lab.sorcerer.machine.Deck;
import lab.sorcerer.machine.internal.cassette.Cassette;
import lab.sorcerer.machine.internal.devices.Ports;

/** The buttons of one cassette unit. */
public record DeckControls(Cassette cassette, Ports ports, int unit) implements Deck {
    @Override
    public void insert(byte[] image) {
        cassette.insert(image);
    }

    @Override
    public void eject() {
        cassette.eject();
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
    }

    @Override
    public boolean motorOn() {
        return ports.motorIsOn(unit);
    }
}
