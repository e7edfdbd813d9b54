/** Reads a course's folder, and checks it. Internal to the platform. */
@NullMarked
package lab.sorcerer.course.folder;

import org.jspecify.annotations.NullMarked;
