/** Rebuilds moments of a session's past, away from the live machine. */
@NullMarked
package lab.sorcerer.gateway.history;

import org.jspecify.annotations.NullMarked;
