/** The Z80 processor, which runs machine code one instruction at a time. */
@NullMarked
package lab.sorcerer.machine.internal.z80;

import org.jspecify.annotations.NullMarked;
