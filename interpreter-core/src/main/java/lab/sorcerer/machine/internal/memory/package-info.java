/** The 64K address space, and what lies where in it. */
@NullMarked
package lab.sorcerer.machine.internal.memory;

import org.jspecify.annotations.NullMarked;
