/** Reads, checks and converts the files that clients send. Internal. */
@NullMarked
package lab.sorcerer.gateway.files;

import org.jspecify.annotations.NullMarked;
