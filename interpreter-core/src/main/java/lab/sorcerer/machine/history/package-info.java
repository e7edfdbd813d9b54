/** Records what a machine is given, and replays it. Internal: it may change in any release. */
@NullMarked
package lab.sorcerer.machine.history;

import org.jspecify.annotations.NullMarked;
