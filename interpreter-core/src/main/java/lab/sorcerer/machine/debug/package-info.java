/** Looks into a machine, and stops it between statements. Internal: it may change in any release. */
@NullMarked
package lab.sorcerer.machine.debug;

import org.jspecify.annotations.NullMarked;
