/** {@code sorcerer backup} and {@code sorcerer restore}. Not API: the commands and the file's format are. */
@NullMarked
package lab.sorcerer.backup;

import org.jspecify.annotations.NullMarked;
