/** A hosted machine's screen, ports, key matrix and cassette decks. Internal. */
@NullMarked
package lab.sorcerer.worker.devices;

import org.jspecify.annotations.NullMarked;
