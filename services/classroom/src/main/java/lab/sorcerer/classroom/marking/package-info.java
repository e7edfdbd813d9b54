/** Writes marks out. Internal to the platform. */
@NullMarked
package lab.sorcerer.classroom.marking;

import org.jspecify.annotations.NullMarked;
