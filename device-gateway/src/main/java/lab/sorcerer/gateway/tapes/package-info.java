/** The tape library, and the buttons of the decks. Internal. */
@NullMarked
package lab.sorcerer.gateway.tapes;

import org.jspecify.annotations.NullMarked;
