/** What goes into the markbook, and the file that comes out. */
@NullMarked
package lab.sorcerer.classroom.markbook;

import org.jspecify.annotations.NullMarked;
