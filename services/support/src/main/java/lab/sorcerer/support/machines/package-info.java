/** Between the machine's own types and those of the API. Internal to the platform. */
@NullMarked
package lab.sorcerer.support.machines;

import org.jspecify.annotations.NullMarked;
