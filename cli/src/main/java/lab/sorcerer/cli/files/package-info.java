/** The commands that read, convert and check program files and tapes. */
@NullMarked
package lab.sorcerer.cli.files;

import org.jspecify.annotations.NullMarked;
