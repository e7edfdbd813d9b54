/**
 * The Exidy Sorcerer as a plain library. Start at {@link lab.sorcerer.machine.Machine}.
 *
 * <p>Packages below {@code lab.sorcerer.machine.internal} are not API, and change without notice.
 */
@NullMarked
package lab.sorcerer.machine;

import org.jspecify.annotations.NullMarked;
