/** The Monitor: the machine-level command line behind BYE. */
@NullMarked
package lab.sorcerer.machine.internal.monitor;

import org.jspecify.annotations.NullMarked;
