/** Between a listing as people have it and the lines of a crunched program. */
@NullMarked
package lab.sorcerer.machine.internal.listing;

import org.jspecify.annotations.NullMarked;
