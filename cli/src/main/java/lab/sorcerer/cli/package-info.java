/** The sorcerer command. Its interface is the command line: no class here or below is API. */
@NullMarked
package lab.sorcerer.cli;

import org.jspecify.annotations.NullMarked;
