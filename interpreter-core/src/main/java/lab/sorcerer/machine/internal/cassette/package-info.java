/** The two cassette units, and the commands that save to them and load from them. */
@NullMarked
package lab.sorcerer.machine.internal.cassette;

import org.jspecify.annotations.NullMarked;
