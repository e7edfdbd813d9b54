/** Turns crunched text into operations for a stack machine, once, with constants, names and jumps resolved. */
@NullMarked
package lab.sorcerer.machine.internal.decode;

import org.jspecify.annotations.NullMarked;
