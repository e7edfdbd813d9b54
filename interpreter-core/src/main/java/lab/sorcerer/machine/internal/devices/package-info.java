/** The keyboard, the printer and the ports. */
@NullMarked
package lab.sorcerer.machine.internal.devices;

import org.jspecify.annotations.NullMarked;
