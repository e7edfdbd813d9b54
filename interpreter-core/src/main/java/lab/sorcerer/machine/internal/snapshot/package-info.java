/** The snapshot's envelope and its form of memory. Each other part saves and restores itself. */
@NullMarked
package lab.sorcerer.machine.internal.snapshot;

import org.jspecify.annotations.NullMarked;
