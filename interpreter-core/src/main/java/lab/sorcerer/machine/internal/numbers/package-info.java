/** Microsoft's 32-bit binary floats, bit for bit. */
@NullMarked
package lab.sorcerer.machine.internal.numbers;

import org.jspecify.annotations.NullMarked;
