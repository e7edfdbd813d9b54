/** Teachers, labs, students, assignments and share links. Internal to the platform. */
@NullMarked
package lab.sorcerer.classroom;

import org.jspecify.annotations.NullMarked;
