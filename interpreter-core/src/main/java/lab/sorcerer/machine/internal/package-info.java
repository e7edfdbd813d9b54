/** The parts of the machine, wired together in {@code Computer}. Not API: nothing here or below is kept stable. */
@NullMarked
package lab.sorcerer.machine.internal;

import org.jspecify.annotations.NullMarked;
