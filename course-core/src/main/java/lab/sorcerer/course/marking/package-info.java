/** Turns cases into jobs, and what the jobs did into marks. Internal to the platform. */
@NullMarked
package lab.sorcerer.course.marking;

import org.jspecify.annotations.NullMarked;
