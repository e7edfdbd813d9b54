/** Machine code: the Z80 in its socket, and the routines that stand where the ROMs were. */
@NullMarked
package lab.sorcerer.machine.internal.firmware;

import org.jspecify.annotations.NullMarked;
