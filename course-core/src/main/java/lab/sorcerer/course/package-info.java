/** Courses, as plain values. Internal to the platform. */
@NullMarked
package lab.sorcerer.course;

import org.jspecify.annotations.NullMarked;
