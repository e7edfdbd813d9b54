/** The attach command: a machine's screen and keyboard in a terminal. */
@NullMarked
package lab.sorcerer.cli.attach;

import org.jspecify.annotations.NullMarked;
