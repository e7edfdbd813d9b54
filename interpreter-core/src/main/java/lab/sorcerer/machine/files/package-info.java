/** Program files in every form, tapes, and the checker. Start at {@link lab.sorcerer.machine.files.ProgramFile}. */
@NullMarked
package lab.sorcerer.machine.files;

import org.jspecify.annotations.NullMarked;
